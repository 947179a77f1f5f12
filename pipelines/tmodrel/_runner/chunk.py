"""What a Dask worker does: have its child answer a chunk, whatever dies, and encode the rows."""

import threading
from collections import Counter, deque
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from time import perf_counter
from typing import NamedTuple

import numpy as np

from .._child import Request, answer_cases
from .._guard import BATCH, PREPARING, AbandonedError, DeathError, Guard, RunError
from .._input import Options
from .._spaces import Column, RowBlock
from .._store import (
    Encoder,
    Piece,
    Ranges,
    Rows,
    Segment,
    first_part,
    from_ranges,
    merged_rows,
    range_count,
    to_ranges,
    without,
)
from .._tasks import UNDECIDED
from .audit import audited, chosen_for_audit
from .worker_process import tune_worker

# An audit's own time limit, where the run has none: the other method can be far slower.
_AUDIT_SECONDS = 60.0
_IDLE_SECONDS = 5.0
_MOST_BYTES_A_TASK = 1 << 25


class StageWork(NamedTuple):
    """What all the chunks of a stage share. A chunk is some positions within one file.

    `earlier_seconds` has, by position, the times of reused cases that are brought up to date.
    """

    encoder: Encoder
    options: Options
    earlier_seconds: Mapping[int, float] = {}


def run_chunks(
    assignment: StageWork, chunks: list[Ranges], seconds: float, abandoned: Callable[[], bool]
) -> tuple[list[Piece], list[Ranges], float]:
    """One task of a sweep. Return its pieces, what it has left undone, and the time it took."""
    tune_worker()
    start, pieces, undone, untried = perf_counter(), list[Piece](), [], deque(chunks)

    def results() -> Iterator[Rows]:
        while untried:
            ranges, later = first_part(untried.popleft())
            untried.extendleft(filter(len, [later]))
            rows = answered_rows(assignment, ranges, seconds, abandoned)
            if rows.size < range_count(ranges):
                undone.append(to_ranges(without(from_ranges(ranges), rows.all_positions())))
            yield rows
            is_full = sum(len(piece.segment.data) for piece in pieces) > _MOST_BYTES_A_TASK
            if is_full or perf_counter() > start + seconds or abandoned():
                return

    for piece in assignment.encoder.pieces(results()):
        pieces.append(piece)
    return pieces, [*undone, *untried], perf_counter() - start


def merge_segments(
    assignment: StageWork, segments: list[Segment], abandoned: Callable[[], bool]
) -> Piece:
    """The other task of a sweep, which spares a busy driver this work."""
    if abandoned():
        raise AbandonedError
    return assignment.encoder.merged(segments)


def answered_rows(
    assignment: StageWork, ranges: Ranges, seconds: float, abandoned: Callable[[], bool]
) -> Rows:
    """Answer cases of one part for about this many seconds, or until all are done."""
    options, layout = assignment.options, assignment.encoder.layout
    stage = assignment.encoder.serialised
    with borrowed_guard() as guard:
        request = Request(from_ranges(ranges), options, seconds, {}, keep=layout.keeping)
        blocks = _answer(guard, stage, request, abandoned)
        if assignment.earlier_seconds:
            blocks = [_retimed(block, assignment.earlier_seconds) for block in blocks]
        rows = layout.rows(blocks)
        if options.audit and (first := chosen_for_audit(blocks, options.audit)):
            other = replace(
                options,
                method=options.other_method,
                case_seconds=options.case_seconds or _AUDIT_SECONDS,
            )
            positions = np.array(sorted(first))
            request = Request(positions, other, np.inf, {}, batches=False, crosscheck=True)
            second = _answer(guard, stage, request, abandoned)
            rows = merged_rows([rows, layout.rows(list(audited(layout, first, second)))])
    if all(block.cases is block.positions for block in blocks):
        return rows
    # Finding these again could mean testing the conditions of `where` again.
    return rows._replace(cases=np.sort(np.concatenate([b.cases for b in blocks]), kind="stable"))


def _retimed(block: RowBlock, seconds: Mapping[int, float]) -> RowBlock:
    answers, index = list(block.answers.values), block.answers.index.astype(np.int64)
    for row, position in enumerate(block.positions.tolist()):
        if position in seconds and answers[index[row]]["status"] not in UNDECIDED:
            answers.append(answers[index[row]] | {"seconds": seconds[position]})
            index[row] = len(answers) - 1
    return block._replace(answers=Column(answers, index))


def _answer(
    guard: Guard, stage: bytes, request: Request, abandoned: Callable[[], bool]
) -> list[RowBlock]:
    """Start a new child after each death, and go on with the cases that have no row."""
    blocks: list[RowBlock] = []
    deaths: Counter[int] = Counter()
    deadline = perf_counter() + request.seconds
    while True:
        try:
            for block in guard.run(answer_cases, stage, request, abandoned=abandoned):
                blocks.append(block)
            return blocks
        except DeathError as death:
            deaths[death.position] += 1
            blamed = deaths[death.position] >= death.attempts
            if death.position == PREPARING and blamed:
                raise RunError(f"a worker could not start on its cases: {death}") from None
            answered = np.concatenate(
                [block.positions for block in blocks] or [np.zeros(0, np.int64)]
            )
            left = np.setdiff1d(request.positions, answered, assume_unique=True)
            if death.position == BATCH:
                request = request._replace(batches=False)
            elif blamed and death.position in left:
                request.verdicts[death.position] = death.verdict(request.options)
            if not len(left):
                return blocks
            # A case that has died is settled now, or a later chunk would pay for it again.
            late = perf_counter() > deadline
            if late and death.position in left:
                request = request._replace(positions=left[left <= death.position], seconds=np.inf)
            else:
                request = request._replace(positions=left)


_idle: dict[Guard, threading.Timer] = {}
_idle_lock = threading.Lock()


@contextmanager
def borrowed_guard() -> Iterator[Guard]:
    """A child is kept for the next chunk or sweep, but not for long, as it may hold much memory."""
    with _idle_lock:
        guard = next(iter(_idle), None) or Guard()
        if timer := _idle.pop(guard, None):
            timer.cancel()
    try:
        yield guard
    finally:
        with _idle_lock:
            _idle[guard] = timer = threading.Timer(_IDLE_SECONDS, close_idle_children, [guard])
            timer.daemon = True
            timer.start()


def close_idle_children(only: Guard | None = None) -> None:
    with _idle_lock:
        for guard in [guard for guard in _idle if only in (None, guard)]:
            _idle.pop(guard).cancel()
            guard.close()
