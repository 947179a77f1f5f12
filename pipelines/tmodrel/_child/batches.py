"""Offer some cases to each of a task's fast paths in turn."""

from collections.abc import Iterator
from time import perf_counter
from typing import NamedTuple

import numpy as np

from tmodrel_engine import InputError
from tmodrel_engine.arrays import Array, alike
from tmodrel_engine.batch import NoFastPathError

from .._guard import BATCH, CaseLimits
from .._input import Options
from .._plan import Stage
from .._spaces import CaseGroup, Column, Primes, with_keys
from .._tasks import FastPath, outcome

# Under a shorter case_seconds, a batch would otherwise not outlast its own set-up.
_POOLED_SECONDS = 2.0


class Answered(NamedTuple):
    """Some increasing rows of a group, and their answers."""

    rows: Array
    answers: Column


def fast_paths(stage: Stage, options: Options) -> list[FastPath]:
    """Those that the sweep may use. Raises `NoFastPathError` if there is none."""
    task = stage.specification.task
    if task.batch is None:
        raise NoFastPathError(f"the task {task.name} has no fast path")
    if options.method != "escape":
        raise NoFastPathError(f"the method {options.method} has no fast path")
    batch, problem = task.batch(), stage.specification.problem
    if not (stage.specification.grid or batch.in_searches):
        raise NoFastPathError(f"a search of the task {task.name} has no fast path")
    if stage.size < (fewest := batch.fewest_in_sweep(problem)):
        raise NoFastPathError(f"fewer than {fewest:,} cases do not repay loading compiled kernels")
    return list(batch.paths(problem))


class Batcher:
    """Runs fast paths under the limits of cases. `obstacle` is why one last gave up."""

    def __init__(
        self, limiter: CaseLimits, stage: Stage, options: Options, paths: list[FastPath]
    ) -> None:
        self._limiter, self._options, self._paths = limiter, options, paths
        self._problem, self._warm = stage.specification.problem, set[FastPath]()
        self.obstacle: str | None = None
        self.batches_tried, self.seconds_warming = 0, 0.0

    def answers(self, group: CaseGroup, left: Array) -> Iterator[Answered]:
        """Answer what can be of the rows that are `left`, and strike those off."""
        self._prepare(group)
        for path in self._paths:
            for rows in self._batches(path, group, np.flatnonzero(left)):
                self._warm_up(path)
                self.batches_tried += 1
                for answered in self._answers(path, group, rows):
                    left[answered.rows] = False
                    yield answered

    def _prepare(self, group: CaseGroup) -> None:
        """No case's limits should pay for a sieve."""
        for space, positions in group.axes.values():
            if isinstance(space, Primes):
                start = perf_counter()
                self._limiter.release()
                space.prepare(positions)
                self._limit(1)
                self.seconds_warming += perf_counter() - start

    def _batches(self, path: FastPath, group: CaseGroup, rows: Array) -> Iterator[Array]:
        if len(rows) >= path.fewest:
            axes = group.at(rows).axes
            shared = [axes[name].positions for name in {"q", *path.shared}]
            yield from (rows[members] for members in alike(shared, len(rows), path.fewest))

    def _warm_up(self, path: FastPath) -> None:
        if path not in self._warm:
            start = perf_counter()
            self._limiter.release()
            path.warm_up()
            self._warm.add(path)
            self.seconds_warming += perf_counter() - start

    def _limit(self, cases: int) -> None:
        """Several cases have the memory of one, and the sum of their times up to a point."""
        each = self._options.case_seconds
        seconds = each and max(each, min(each * cases, _POOLED_SECONDS))
        self._limiter.limit(seconds, self._options.case_memory)

    def _answers(self, path: FastPath, group: CaseGroup, rows: Array) -> Iterator[Answered]:
        self._limit(len(rows))
        self._limiter.begin(BATCH)
        start = perf_counter()
        try:
            for found in path.answer(self._problem, group.at(rows)):
                self._limiter.pause()
                if len(found.rows):
                    each = outcome("ok", "", (perf_counter() - start) / len(found.rows))
                    answers = Column(with_keys(found.answers, each), found.places)
                    yield Answered(rows[found.rows], answers)
                self._limiter.begin(BATCH)
                start = perf_counter()
        except NoFastPathError as error:
            if not path.is_last_resort:
                self.obstacle = str(error)
        except InputError as error:
            # Only some of the cases may be invalid, and each needs its own message.
            self.obstacle = str(error)
        self._limiter.pause()
        self._limit(1)
