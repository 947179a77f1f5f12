"""Cut the cases of a stage into jobs that fit their measured cost."""

import math
from collections import deque
from collections.abc import Generator, Iterator
from functools import partial
from typing import Any, NamedTuple

from .._store import PART_ROWS, Piece, Ranges, Segment, cut_at, first_part, position_at, range_count
from .chunk import StageWork, merge_segments, run_chunks
from .cluster import Cluster
from .jobs import Jobs
from .progress import Progress

TASK_SECONDS = 0.5
# With many workers, tasks grow so that the scheduler sees no more than this many a second.
_TASKS_A_SECOND = 25
# The tasks of a large stage never shrink below what a fast path needs.
_LARGE_STAGE, _FEWEST_CASES = 4096, 256
_GROWTH = 32
# A task that takes less is mostly set-up, and smaller ones would finish no sooner.
_BRIEF_SECONDS = 0.1
# Dropped cases that take this many bytes each in a piece have answers that all differ. A whole
# part forgets those, whereas pieces must be sent and merged.
_BULKY_BYTES, _LONGER, _LONGER_IF_BULKY = 16, 4, 16


class _Sent(NamedTuple):
    """A task's chunks, each within one file, and its time limit as a multiple of the usual one."""

    chunks: list[Ranges]
    patience: float = 1.0


class Dispatcher:
    """Runs the positions that `wanted` yields, a file at a time; `total` is their number."""

    def __init__(
        self,
        cluster: Cluster,
        assignment: StageWork,
        wanted: Iterator[Ranges],
        total: int,
        progress: Progress,
    ) -> None:
        self._jobs = Jobs[_Sent](cluster, assignment, progress)
        self._wanted, self._unsent, self._progress = wanted, total, progress
        self._backlog: deque[Ranges] = deque()
        self._fewest = _FEWEST_CASES if total >= _LARGE_STAGE else 1
        # The number of cases that fit a task, and for how many results that has stayed about so.
        # It starts at one, as a slow case would keep the rest of its task from idle workers.
        self._size, self._steady = 1.0, 0
        self._seconds, self._is_bulky, self._was_brief = TASK_SECONDS, False, False

    def results(self) -> Generator[list[Piece], None, None]:
        """Yield the pieces of each task, and none now and then while waiting."""
        with self._jobs:
            # What these first tasks cost decides the size of those that queue behind them.
            self._fill(most=self._jobs.threads)
            while self._jobs:
                found = self._jobs.wait()
                pieces = self._collect(*found) if found else []
                self._fill()
                yield pieces

    def merge(self, segments: list[Segment]) -> None:
        """Have a worker make one piece of these. It comes among the results."""
        self._jobs.submit(partial(merge_segments, segments=segments), _Sent([]), urgent=True)

    def _fill(self, most: float = math.inf) -> None:
        """Submit tasks while they help to keep the workers busy, until there are `most`."""
        threads = self._jobs.threads
        self._seconds = max(TASK_SECONDS, threads / _TASKS_A_SECOND)
        while self._jobs.has_room and len(self._jobs) < most:
            # Near the end, tasks shrink so that the workers finish together.
            share = max(self._unsent / threads, self._size / (1 if self._was_brief else 8), 1)
            sent = self._next_task(math.ceil(min(self._size, share)), share < self._size)
            if not sent.chunks:
                break
            job = partial(run_chunks, chunks=sent.chunks, seconds=2 * self._seconds * sent.patience)
            self._jobs.submit(job, sent)
        if self._steady > 1:
            self._jobs.forecast(self._unsent / self._size * self._seconds, self._seconds)

    def _next_task(self, size: int, is_near_end: bool) -> _Sent:
        # A whole part needs no merging, which is worth a task several times as long.
        is_worth_more = self._is_bulky and self._unsent * 2 >= self._jobs.threads * PART_ROWS
        longer = _LONGER_IF_BULKY if is_worth_more else _LONGER
        is_whole = size * longer >= PART_ROWS and (size >= PART_ROWS or not is_near_end)
        chunks, count = [], 0
        while count < size * 2 / 3:
            ranges = self._backlog.popleft() if self._backlog else next(self._wanted, None)
            if ranges is None:
                break
            end = (int(ranges[0, 0]) // PART_ROWS + 1) * PART_ROWS
            if is_whole:
                end = max(
                    end,
                    (position_at(ranges, size - count) + PART_ROWS // 2) // PART_ROWS * PART_ROWS,
                )
            elif count + range_count(first_part(ranges)[0]) > size * 3 // 2:
                end = position_at(ranges, size - count)
            ranges, rest = cut_at(ranges, end)
            self._backlog.extendleft(filter(len, [rest]))
            chunks.append(ranges)
            count += range_count(ranges)
        self._unsent -= count
        return _Sent(chunks, max(1, count / self._size))

    def _collect(self, sent: _Sent, result: Any) -> list[Piece]:
        if not sent.chunks:
            return [result]
        pieces, left, seconds = result
        self._put_back(left)
        for _, segment in pieces:
            if (dropped := segment.contents.dropped) >= _LARGE_STAGE:
                self._is_bulky |= len(segment.data) > _BULKY_BYTES * dropped
        done = sum(range_count(piece.done) for piece in pieces)
        self._was_brief = seconds < _BRIEF_SECONDS
        if left:
            size = done / (2 * sent.patience)
        elif self._was_brief and done < _GROWTH:
            size = max(self._size, _GROWTH * done)
        else:
            # A slow task that was not cut short is no reason to shrink: it warmed its worker up.
            size = max(self._size, min(done * self._seconds / seconds, _GROWTH * done))
        self._steady = self._steady + 1 if size < 2 * self._size else 0
        self._size = max(size, self._fewest)
        self._progress.advance(done)
        return list(pieces)

    def _put_back(self, chunks: list[Ranges]) -> None:
        self._backlog.extendleft(reversed(chunks))
        self._unsent += sum(map(range_count, chunks))
