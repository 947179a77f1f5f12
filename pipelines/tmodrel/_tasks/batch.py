"""How a task answers many cases at once. Whatever that leaves is answered one by one."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from .._input import Problem
from .columns import Answer

if TYPE_CHECKING:
    from tmodrel_engine.arrays import Array

    from .._spaces import CaseGroup


class BatchAnswers(NamedTuple):
    """Row rows[i] of a batch has the answer answers[places[i]]. The rows increase."""

    rows: "Array"
    answers: Sequence[Answer]
    places: "Array"


class FastPath(NamedTuple):
    """`answer` takes a batch: at least `fewest` cases that agree on the axes `shared`.

    It may leave any case out. It gives up by raising `NoFastPathError`, whose text the dry run
    shows, unless it `is_last_resort`: why an earlier path gave up then says more. `warm_up` runs
    before it, outside the limits of cases.
    """

    answer: Callable[[Problem, "CaseGroup"], Iterator[BatchAnswers]]
    shared: frozenset[str] = frozenset()
    fewest: int = 16
    warm_up: Callable[[], object] = lambda: None
    is_last_resort: bool = False


class Batch(NamedTuple):
    """Each of the `paths` for a problem is tried in turn, on the cases that are left."""

    paths: Callable[[Problem], Sequence[FastPath]]
    # Loading compiled kernels takes longer than this many cases do without them.
    fewest_in_sweep: Callable[[Problem], int] = lambda _: 0
    # Whether the paths serve the levels of a search too.
    in_searches: bool = False


def sharing(problem: Problem, *keys: str) -> frozenset[str]:
    """The axes on which cases must agree, to have the same value for these keys of the problem."""
    return frozenset(name for key in keys for name in problem.uses.get(key, ()))
