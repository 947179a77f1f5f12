"""The fast paths that take a family of cases at a time: a screen, and the compiled walk."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial

import numpy as np

from tmodrel_engine import InputError
from tmodrel_engine.arrays import LARGEST_SMALL_FIELD, Array
from tmodrel_engine.batch import (
    Family,
    NoFastPathError,
    exact_saturations,
    load_curve_kernels,
    load_exact_walk,
)
from tmodrel_engine.modules import StableStructure

from .._input import Problem
from .._spaces import CaseGroup, FamilyReader
from .batch import BatchAnswers, FastPath, sharing
from .columns import Answer

# From a family to the cases that are settled, and the answer that they share.
Screen = Callable[[Family], tuple[Array, Answer]]
# From some rows of a batch that form a family, to answers whose rows count among those.
Solver = Callable[[FamilyReader, Array], Iterator[BatchAnswers]]

# Building a field, and a family over it, is repaid by this many cases.
_CASES_FOR_A_FIELD = 2048
_LEFT_FOR_A_FIELD = 32
# A screen that settles less than this share of a batch sits out some of the next ones.
_LEAST_SHARE, _FAIR_TRIAL, _LONGEST_REST = 0.05, 2048, 16


def screen_path(
    problem: Problem, screen: Screen, load: Callable[[], None], rank: int = 0
) -> FastPath:
    """`rank` tells the screens of one task apart."""
    return FastPath(partial(_screened, screen, rank), warm_up=partial(_warm_up, problem, load))


def walk_path(problem: Problem, solve: Solver, shared: frozenset[str] = frozenset()) -> FastPath:
    warm_up = partial(_warm_up, problem, load_exact_walk)
    return FastPath(partial(by_families, solve), shared, warm_up=warm_up)


def saturation_path(problem: Problem, describe: Callable[[StableStructure], Answer]) -> FastPath:
    """The walk for torsion and saturation. `describe` gives all the answer but its generators."""

    def solve(families: FamilyReader, rows: Array) -> Iterator[BatchAnswers]:
        for found in exact_saturations(families.family(rows)):
            shared = list(map(describe, found.structures))
            results = zip(found.kinds, found.generators, strict=True)
            answers = [shared[kind] | {"generators": points} for kind, points in results]
            yield BatchAnswers(found.cases, answers, found.places)

    return walk_path(problem, solve)


def on_any_curve(problem: Problem, paths: Sequence[FastPath]) -> list[FastPath]:
    """A curve that many cases share is built, and so is one that reduction cannot prove."""
    if not (curve := sharing(problem, "extension")):
        return list(paths)

    def built(fewest: int) -> list[FastPath]:
        return [path._replace(shared=path.shared | curve, fewest=fewest) for path in paths]

    return [*built(_CASES_FOR_A_FIELD), *paths, *built(_LEFT_FOR_A_FIELD)]


def _warm_up(problem: Problem, load: Callable[[], None]) -> None:
    load()
    if "extension" in problem.uses:
        load_curve_kernels()


def by_families(solve: Solver, problem: Problem, group: CaseGroup) -> Iterator[BatchAnswers]:
    families, obstacle = FamilyReader(problem, group), None
    for members in families.members():
        try:
            for found in solve(families, members):
                yield found._replace(rows=members[found.rows])
        except (InputError, NoFastPathError) as error:
            obstacle = error
    if obstacle:
        raise obstacle


class _Rest:
    """How many cases a screen still sits out, and has tried since it last settled enough."""

    def __init__(self) -> None:
        self.left = self.in_vain = 0


@lru_cache(maxsize=8)
def _rest_of(problem: Problem, q: int, rank: int) -> _Rest:
    return _Rest()


def _screened(
    screen: Screen, rank: int, problem: Problem, group: CaseGroup
) -> Iterator[BatchAnswers]:
    def solve(families: FamilyReader, rows: Array) -> Iterator[BatchAnswers]:
        settled, answer = screen(families.family(rows))
        yield BatchAnswers(settled, [answer], np.zeros(len(settled), np.int32))

    if (q := group.values(0)["q"]) > LARGEST_SMALL_FIELD:
        raise NoFastPathError(f"q is above {LARGEST_SMALL_FIELD:,}")
    rest, count = _rest_of(problem, q, rank), 0
    if rest.left > 0:
        rest.left -= len(group)
        return
    for found in by_families(solve, problem, group):
        count += len(found.rows)
        yield found
    if count >= _LEAST_SHARE * len(group):
        rest.in_vain = 0
    else:
        rest.in_vain += len(group)
        if rest.in_vain >= _FAIR_TRIAL:
            rest.left = min(4 * rest.in_vain, _LONGEST_REST * len(group))
