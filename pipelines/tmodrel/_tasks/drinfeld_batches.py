"""What the fast paths of the tasks on Drinfeld modules over K share."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from tmodrel_engine.arrays import Array
from tmodrel_engine.batch import DrinfeldCases, NoFastPathError, drinfeld_cases

from .._input import Problem
from .._spaces import CaseGroup, FamilyReader
from .batch import Batch, BatchAnswers, FastPath, sharing
from .screening import by_families

# From some cases and the value of the task's own key, to answers whose rows are those of the cases.
Answering = Callable[[DrinfeldCases, Any], Iterator[BatchAnswers]]

_FEWEST_IN_SWEEP = 1000


def drinfeld_batch(answering: Answering, key: str, load: Callable[[], None]) -> Batch:
    def paths(problem: Problem) -> list[FastPath]:
        if problem.uses.get("extension"):
            raise NoFastPathError("the field varies, and only F_q(theta) has a fast path for this")
        answer = partial(_answered, answering, key)
        return [FastPath(answer, sharing(problem, key), warm_up=load)]

    return Batch(paths, lambda _: _FEWEST_IN_SWEEP)


def _answered(
    answering: Answering, key: str, problem: Problem, group: CaseGroup
) -> Iterator[BatchAnswers]:
    values = group.values(0)
    read = problem.keys.own[key].read
    own = read(problem.field(values), problem.data[key], problem.names(values))

    def solve(families: FamilyReader, rows: Array) -> Iterator[BatchAnswers]:
        cases = drinfeld_cases(families.family(rows))
        if len(cases.rows):
            yield from answering(cases, own)

    return by_families(solve, problem, group)
