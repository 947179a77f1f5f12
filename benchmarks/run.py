"""Time tmodrel beside SageMath and an earlier release, check that they agree, and print tables.

    python benchmarks/run.py --sage PYTHON --earlier PYTHON [SECTION ...]

Each PYTHON is the interpreter of an environment that has that: see docs/performance.md.
"""

import argparse
import json
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow.compute as pc
import pyarrow.parquet as pq

import drinfeld_arithmetic
import families
import prime_sweeps
import tmodrel
import workloads
from measuring import (
    HERE,
    RUN,
    TMODREL,
    WARM_UP,
    Measured,
    baseline,
    check_agreement,
    measure,
    print_table,
    saved,
    solve_lines,
)

Rows = Iterator[list[str]]

_RUN_SECONDS = 45


class Bench(NamedTuple):
    """The interpreters to compare with, and a folder to work in."""

    sage: str
    earlier: str
    work: Path

    def sweep(
        self,
        spec: workloads.Spec,
        cores: int = 1,
        python: str = sys.executable,
        patience: float = inf,
    ) -> tuple[Measured, Any]:
        """How the run went, and the status of its folder."""
        out = self.work / ("out" if python == sys.executable else "earlier")
        shutil.rmtree(out, ignore_errors=True)
        line = [python, *RUN, "sweep", saved(spec, self.work / "spec.json"), "--out", out]
        return measure([*line, "--quiet", "--workers", cores], cores, patience), tmodrel.status(out)

    def solve(
        self, problem: workloads.Spec, python: str = sys.executable, *options: str
    ) -> tuple[Measured, Any]:
        file = saved(problem, self.work / "problem.json")
        measured = measure([python, *RUN, "solve", file, "--json", *options], 1)
        return measured, json.loads(measured.output)


def reference_cases(name: str) -> list[workloads.Spec]:
    lines = (HERE.parent / f"tests/data/cases/{name}.jsonl").read_text().splitlines()
    return [{k: v for k, v in json.loads(line).items() if k != "expected"} for line in lines]


def problems(bench: Bench) -> Rows:
    cases = reference_cases("relations")
    theirs = baseline(bench.sage, cases)
    yield ["release", "geometric mean", "SageMath", "ratio", "least ratio"]
    for name, python in (("earlier", bench.earlier), ("this", sys.executable)):
        # A run is so short that a moment's load would decide it, so each case has its median.
        runs = [solve_lines([python, *RUN, "solve", "--json"], cases, WARM_UP) for _ in range(9)]
        ours = [sorted(each, key=lambda a: a["seconds"])[4] for each in zip(*runs, strict=True)]
        check_agreement(ours, theirs)
        ratios = [b["seconds"] / a["seconds"] for a, b in zip(ours, theirs, strict=True)]
        means = [statistics.geometric_mean(a["seconds"] for a in side) for side in (ours, theirs)]
        times = (f"{mean * 1000:.2f} ms" for mean in means)
        yield [name, *times, f"{means[1] / means[0]:.0f}x", f"{min(ratios):.0f}x"]


def references(_: Bench) -> Rows:
    yield ["task", "cases", "median seconds", "slowest"]
    for task in ("values", "identities", "saturation", "named_modules", "units", "height"):
        answers = solve_lines([*TMODREL, "solve", "--json"], reference_cases(task), WARM_UP)
        times = [answer["seconds"] for answer in answers if answer["status"] == "ok"]
        yield [task, str(len(times)), f"{statistics.median(times):.3f}", f"{max(times):.2f}"]


def sweeps(bench: Bench) -> Rows:
    yield ["sweep", "cases", "seconds", "cases a second", "SageMath, a case", "ratio"]
    for name, spec in workloads.SWEEPS.items():
        # The first use of a kernel compiles it, once for the installation.
        tmodrel.dry_run(spec)
        measured, found = bench.sweep(spec)
        rows = tmodrel.load(found.folder)
        # The baseline is timed on a fair sample, and must also agree on some of the rare rows.
        rare = rows[rows["rank"] > 0 if "rank" in rows else rows["torsion"]]
        chosen = [
            tmodrel.problem_of(found.folder, row) | {"row": row}
            for part in (rows.sample(60, random_state=0), rare.head(20))
            for row in json.loads(part.to_json(orient="records"))
        ]
        ours = [problem.pop("row") for problem in chosen]
        check_agreement(ours, theirs := baseline(bench.sage, chosen))
        each, rate = (
            statistics.mean(a["seconds"] for a in theirs[:60]),
            found.done / measured.seconds,
        )
        figures = f"{measured.seconds:.1f}", f"{rate:,.0f}", f"{each * 1000:.1f} ms"
        yield [name, f"{found.done:,}", *figures, f"{rate * each:,.0f}x"]


def identities(bench: Bench) -> Rows:
    """The cases of these sweeps are answered one by one."""
    yield ["sweep", "cases", "seconds", "cases a second, without start-up"]
    for name, spec in workloads.VALUE_SWEEPS.items():
        measured, found = bench.sweep(spec)
        rate = found.done / tmodrel.load(found.folder, ["seconds"])["seconds"].sum()
        yield [name, f"{found.done:,}", f"{measured.seconds:.1f}", f"{rate:,.0f}"]


def varied(bench: Bench) -> Rows:
    yield [
        "family",
        "cases",
        "cases a second",
        "earlier",
        "gain",
        "seconds",
        "by the dry run",
        "MB on disk",
        "by the dry run",
    ]
    for name, (spec, _) in families.FAMILIES.items():
        estimate = tmodrel.dry_run(spec)
        old, old_status = bench.sweep(spec, python=bench.earlier, patience=_RUN_SECONDS)
        new, found = bench.sweep(spec)
        check_same_rows(old_status.folder, found.folder)
        before, now = old_status.done / old.seconds, found.done / new.seconds
        size = sum(path.stat().st_size for path in found.folder.glob("*.parquet"))
        sizes = new.seconds, estimate.seconds, size / 1e6, estimate.disk_bytes / 1e6
        rates = f"{now:,.0f}", f"{before:,.0f}", f"{now / before:.0f}x"
        yield [name, f"{found.done:,}", *rates, *(f"{x:.1f}" for x in sizes)]


def check_same_rows(earlier: Path, now: Path) -> None:
    """On the first file of the earlier run, as far as the two have both come."""
    old = pq.read_table(min(earlier.glob("*.parquet"))).drop_columns(["seconds", "message"])
    wanted = [("case", "<=", old["case"][-1].as_py())]
    new = pq.read_table(now, columns=old.column_names, filters=wanted)
    old, new = (a.filter(pc.is_in(a["case"], b["case"])) for a, b in ((old, new), (new, old)))
    if not len(old) or old.to_pylist() != new.to_pylist():
        raise SystemExit("the rows differ from the earlier release's")


def tenfold(bench: Bench) -> Rows:
    yield ["family", "cases", "seconds", "driver, MB", "largest process, MB"]
    for name, (_, spec) in families.FAMILIES.items():
        measured, found = bench.sweep(spec)
        figures = measured.seconds, measured.driver_mb, measured.largest_mb
        yield [name, f"{found.done:,}", *(f"{x:.0f}" for x in figures)]


def keeping(bench: Bench) -> Rows:
    spec = families.DRINFELD_PAIRS
    tmodrel.dry_run(spec)
    kept = spec | {"run": {"keep": "dependent"}}
    yield ["run", "cases a second", "driver's CPU ms a part", "driver, MB"]
    for name, python, given, cores in (
        ("the earlier release", bench.earlier, spec, 1),
        ("every row", sys.executable, spec, 1),
        ("every row, two workers", sys.executable, spec, 2),
        ('keep = "dependent"', sys.executable, kept, 1),
    ):
        idle = bench.sweep(workloads.pairs(2, 0, 0, 0), cores, python)[0].driver_cpu
        measured, found = bench.sweep(given, cores, python, _RUN_SECONDS)
        each = (measured.driver_cpu - idle) / (found.done / 2**17) * 1000
        rate = f"{found.done / measured.seconds:,.0f}"
        yield [name, rate, f"{each:.1f}", f"{measured.driver_mb:.0f}"]


def searches(bench: Bench) -> Rows:
    yield ["q", "weight", "candidates", "Eulerian", "seconds", "largest process, MB"]
    for q, weight in ((3, 728), (2, 512), (2, 1024)):
        measured, found = bench.sweep(workloads.search(q, weight), 2)
        counts = q, weight, found.done, found.total("eulerian", True)
        yield [*(f"{n:,}" for n in counts), f"{measured.seconds:.0f}", f"{measured.largest_mb:.0f}"]


def large(bench: Bench) -> Rows:
    """The seconds of the problem itself, from its parsed file to its answer."""
    yield ["problem", "seconds", "earlier", "gain", "largest process, MB"]
    for name, (build, compared) in workloads.LARGE.items():
        measured, answer = bench.solve(problem := build())
        if answer["status"] != "ok":
            name += f" ({answer['message']})"
        before = ["", ""]
        if compared:
            old = bench.solve(problem, bench.earlier)[1]
            check_agreement([answer], [old])
            before = [f"{old['seconds']:.1f}", f"{old['seconds'] / answer['seconds']:.0f}x"]
        yield [name, f"{answer['seconds']:.2f}", *before, f"{measured.largest_mb:.0f}"]
    runs = [bench.solve(workloads.PAPERS_EXAMPLE)[0].seconds for _ in range(9)]
    yield ["the paper's example, as a whole process", f"{statistics.median(runs):.2f}", "", "", ""]


def values(_: Bench) -> Rows:
    yield ["every value of", "method", "dimension", "seconds", "an expansion, ms", "MB"]
    for q, table, keys in workloads.WHOLE_WEIGHTS:
        line = [sys.executable, HERE / "whole_weight.py", json.dumps([q, table, keys])]
        measured = measure(line, 1)
        dimension, evidence, seconds, each = json.loads(measured.output)
        name = f"q = {q}, " + ", ".join(f"{key} {value}" for key, value in table.items())
        name += f" over {keys['over']}" if "over" in keys else ""
        name += f" at {keys['at']}, with evidence to degree {evidence}" if "at" in keys else ""
        figures = f"{seconds:.1f}", f"{each * 1000:.1f}", f"{measured.largest_mb:.0f}"
        yield [name.replace("kind ", ""), keys["method"], f"{dimension:,}", *figures]


SECTIONS: dict[str, Callable[[Bench], Rows]] = {
    section.__name__: section
    for section in (
        problems,
        references,
        large,
        values,
        identities,
        sweeps,
        varied,
        tenfold,
        keeping,
        searches,
        prime_sweeps.primes,
        drinfeld_arithmetic.arithmetic,
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--sage", required=True, metavar="PYTHON")
    parser.add_argument("--earlier", required=True, metavar="PYTHON")
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    arguments = parser.parse_args()
    for name in arguments.sections or SECTIONS:
        with tempfile.TemporaryDirectory() as work:
            print_table(name, SECTIONS[name](Bench(arguments.sage, arguments.earlier, Path(work))))


if __name__ == "__main__":
    main()
