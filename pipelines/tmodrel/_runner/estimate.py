"""Estimate the time and the disk space of a sweep, by running a few short stretches of it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from statistics import fmean
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np
import pyarrow.compute as pc

from .._child import why_one_by_one
from .._input import Options, PathName
from .._plan import Specification, Stage, first_stage, read_specification
from .._store import PART_ROWS, Encoder, part_count
from .chunk import StageWork, answered_rows, borrowed_guard, close_idle_children
from .dispatch import TASK_SECONDS

_STRETCHES = 12
_STRETCH_SECONDS = 0.3
_CASE_SECONDS = 2.0
_TOTAL_SECONDS = 8.0
_WARMING_CASES = 4096
# Starting and stopping Dask on this machine, which a dry run does not do.
_CLUSTER_SECONDS = 2.0


@dataclass(frozen=True)
class Estimate:
    """What a sweep of this many `cases` should take: `seconds` on one core, and `disk_bytes`.

    Of those seconds, `start_seconds` do not shrink with more workers. The figures are from `tried`
    cases. With `at_least`, the truth may be far more: some cases were cut short, or this is only
    the first level of a search. `invalid` has the messages of the tried cases that were so.
    `why_one_by_one` says why no fast path serves, and is None if one does.
    """

    cases: int
    seconds: float
    start_seconds: float
    disk_bytes: int
    tried: int
    at_least: bool
    invalid: list[str]
    why_one_by_one: str | None


class _Tried(NamedTuple):
    """Of a stretch: its cases, the bytes that they add to a segment, and the rows that failed."""

    cases: int
    seconds: float
    bytes: int
    failures: list[dict[str, Any]]


def dry_run(
    spec: Mapping[str, Any] | PathName,
    *,
    method: str | None = None,
    case_seconds: float | None = None,
    case_memory: int | str | None = None,
) -> Estimate:
    """Check a specification, count its cases, and estimate its time and disk space.

    The result has `cases`, `seconds` (on one core), `start_seconds`, `disk_bytes`, `tried`,
    `at_least`, `invalid` and `why_one_by_one`. Nothing is stored.

    >>> found = dry_run({"task": "multizeta", "q": 3, "grid": {"s": [[1], [2], [1, 2]]}})
    >>> found.cases, found.invalid
    (3, [])
    """
    overrides = {"method": method, "case_seconds": case_seconds, "case_memory": case_memory}
    return estimate_sweep(read_specification(spec), overrides)


def estimate_sweep(specification: Specification, overrides: Mapping[str, Any]) -> Estimate:
    stage, options = (
        first_stage(specification),
        specification.task.options(specification.run, overrides),
    )
    limited = replace(options, case_seconds=min(options.case_seconds or np.inf, _CASE_SECONDS))
    try:
        warming, *results = _stretches(stage, limited)
        with borrowed_guard() as guard:
            reason = why_one_by_one(guard, stage, limited)
    finally:
        close_idle_children()
    rows = [row for result in results for row in result.failures]
    case_bytes = fmean(result.bytes / result.cases for result in results)
    timed_out = any(row["status"] == "timeout" for row in rows)
    each = fmean(result.seconds / result.cases for result in results)
    start = _CLUSTER_SECONDS + max(warming.seconds - each * warming.cases, 0)
    return Estimate(
        cases=stage.size,
        seconds=start + stage.size * each,
        start_seconds=start,
        disk_bytes=int(stage.size * case_bytes) + _fixed_bytes(stage, each),
        tried=sum(result.cases for result in results),
        at_least=specification.grid is None or (timed_out and limited != options),
        invalid=[row["message"] for row in rows if row["status"] == "invalid"],
        why_one_by_one=reason,
    )


def _fixed_bytes(stage: Stage, case_seconds: float) -> int:
    """A segment takes room however few rows it has. With `keep`, a quick task makes just one."""
    encoder = Encoder(stage)
    segments = part_count(stage.size)
    if encoder.layout.keeping:
        segments = min(segments, 1 + int(stage.size * case_seconds / TASK_SECONDS))
    # The footer of its file describes the columns again, at about twice the length.
    return (segments + 2 * encoder.files.number) * encoder.stored_bytes(encoder.layout.rows([]))


def _stretches(stage: Stage, options: Options) -> list[_Tried]:
    """The first pays for starting the child, and for its kernels and tables."""
    encoder = Encoder(stage)
    work, empty = StageWork(encoder, options), encoder.stored_bytes(encoder.layout.rows([]))

    def run(start: int, stop: int) -> _Tried:
        stop, began = min(stop, (start // PART_ROWS + 1) * PART_ROWS), perf_counter()
        rows = answered_rows(work, np.array([[start, stop]]), _STRETCH_SECONDS, lambda: False)
        size = max(encoder.stored_bytes(rows) - empty, 0)
        failed = rows.table.select(["status", "message"]).filter(pc.field("status") != "ok")
        return _Tried(rows.size, perf_counter() - began, size, failed.to_pylist())

    results = [run(0, min(stage.size, _WARMING_CASES))]
    count = min(_STRETCHES, stage.size)
    deadline = perf_counter() + _TOTAL_SECONDS
    # Stepping by 7 visits the whole range early, in case time runs out.
    for k in sorted(range(count), key=lambda k: 7 * (k + 1) % _STRETCHES):
        start, stop = k * stage.size // count, (k + 1) * stage.size // count
        if stop - start > 2 * PART_ROWS:
            start = (start + stop) // 2 // PART_ROWS * PART_ROWS
        results.append(run(start, stop))
        if perf_counter() > deadline:
            break
    return results
