"""Time whole processes, and ask the SageMath baseline."""

import json
import os
import signal
import sys
import tempfile
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import Any

import psutil

# -P keeps the folder that this is run from off the path, which matters for another release.
RUN = ["-P", "-m", "tmodrel"]
TMODREL = [sys.executable, *RUN]
HERE = Path(__file__).parent

Problem = dict[str, Any]


@dataclass
class Measured:
    """Memory is the peak resident size in MB: of the first process, and of the largest.

    `total_mb` is the peak for them all, if it was asked for, with shared pages counted once.
    `cpu` is their CPU time.
    """

    seconds: float
    driver_mb: float
    largest_mb: float
    driver_cpu: float
    output: str
    total_mb: float
    cpu: float


def measure(
    line: list[Any], cores: int, patience: float = inf, with_total: bool = False
) -> Measured:
    """Run a command with all its processes held to this many cores, and stop it in the end."""
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    peaks: dict[int, float] = {}
    times: dict[int, float] = {}
    total, before = 0.0, sum(os.times()[2:4])
    cpu, start = 0.0, time.perf_counter()
    with tempfile.TemporaryFile("w+") as output:
        process = psutil.Popen(
            list(map(str, line)), stdout=output, preexec_fn=lambda: os.sched_setaffinity(0, allowed)
        )
        watched = 0.0
        while process.poll() is None:
            time.sleep(0.005)
            if time.perf_counter() > start + patience:
                process.terminate()
                patience = inf
            if time.perf_counter() > watched + 0.2:
                watched = time.perf_counter()
                with suppress(psutil.Error, OSError, IndexError):
                    cpu = sum(process.cpu_times()[:2])
                    together = 0.0
                    for member in (process, *process.children(recursive=True)):
                        status = Path(f"/proc/{member.pid}/status").read_text()
                        peaks[member.pid] = int(status.split("VmHWM:")[1].split()[0]) / 1000
                        times[member.pid] = sum(member.cpu_times()[:2])
                        together += member.memory_full_info().pss / 1e6 if with_total else 0
                    total = max(total, together)
        seconds = time.perf_counter() - start
        # With status 3, the answer says which limit a problem reached.
        if process.returncode not in (0, 3, 128 + signal.SIGTERM):
            raise SystemExit(f"{line} ended with status {process.returncode}")
        output.seek(0)
        # The system's own count is exact, but lacks the processes that nobody waited for.
        all_cpu = max(sum(times.values()), sum(os.times()[2:4]) - before)
        sizes = peaks.get(process.pid, 0), max(peaks.values(), default=0)
        return Measured(seconds, *sizes, cpu, output.read(), total, all_cpu)


def print_table(title: str, rows: Iterable[list[str]]) -> None:
    """In Markdown, each row as soon as it is measured."""
    print(f"\n## {title}\n")
    for number, row in enumerate(rows):
        print(f"| {' | '.join(row)} |", flush=True)
        if number == 0:
            print("|---" * len(row) + "|")


def saved(content: Any, path: Path) -> Path:
    path.write_text(json.dumps(content))
    return path


def solve_lines(
    command: list[Any], problems: list[Problem], warm_up: list[Problem]
) -> list[Problem]:
    """The answers of one process on one core, after some that are not counted."""
    with tempfile.NamedTemporaryFile("w", suffix=".jsonl") as file:
        file.writelines(json.dumps(_nested(problem)) + "\n" for problem in warm_up + problems)
        file.flush()
        lines = measure([*command, file.name], cores=1).output.splitlines()
    return [json.loads(line) for line in lines[len(warm_up) :]]


def baseline(sage: str, problems: list[Problem]) -> list[Problem]:
    return solve_lines([sage, HERE / "sage_baseline.py"], problems, WARM_UP)


def _nested(problem: Problem) -> Problem:
    """The baseline wants matrices and vectors even in dimension 1."""
    if problem.get("task") == "relations" and isinstance(problem["phi"], str):
        return problem | {"phi": [[problem["phi"]]], "points": [[x] for x in problem["points"]]}
    return problem


def check_agreement(ours: list[Any], theirs: list[Problem]) -> None:
    for mine, other in zip(ours, theirs, strict=True):
        for key in other.keys() - {"name", "seconds"}:
            if mine[key] != other[key]:
                raise SystemExit(f"the answers differ in {key}: {mine} against {other}")


# The baseline loads its libraries during its first problems.
WARM_UP = [
    {"task": "relations", "q": q, "phi": "theta + tau", "points": ["theta", "1"], **field}
    for q in (2, 25)
    for field in ({}, {"extension": "c^3 + c + theta^4"})
]
