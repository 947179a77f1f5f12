"""Many cases at once: by the dense walk where they share their module, the screen, and the walk."""

from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np

from tmodrel_engine.algebra import FiniteField
from tmodrel_engine.arrays import Array
from tmodrel_engine.batch import (
    Family,
    FoundRelations,
    FreeRelations,
    NoFastPathError,
    degrees_of,
    exact_relations,
    load_dense_walk,
    load_relation_screen,
    many_relations,
    without_more_relations,
)
from tmodrel_engine.modules import given_entries

from ..._input import Problem
from ..._spaces import AnswerColumns, CaseGroup, FamilyReader, as_entries, varying_elements
from ..batch import Batch, BatchAnswers, FastPath, sharing
from ..cells import polynomial_cells
from ..columns import Answer, polynomial_values
from ..screening import on_any_curve, screen_path, walk_path
from .answer import basis_answer, submodule_answer

# The screen's work grows as the cube of the number of its vectors.
_FASTER_THAN_THE_WALK, _FASTER_THAN_PLAIN = 48, 200
_FEW_RESULTS, _CASES_A_RESULT = 256, 16


def _paths(problem: Problem) -> list[FastPath]:
    """The dense walk goes first only where its set-up is spread over many cases."""
    small, large = (
        screen_path(problem, partial(_screen, most_vectors=most), load_relation_screen, rank)
        for rank, most in enumerate((_FASTER_THAN_THE_WALK, _FASTER_THAN_PLAIN))
    )
    large = large._replace(is_last_resort=True)
    screens = on_any_curve(problem, [small, walk_path(problem, _solved), large])
    if not problem.uses["points"]:
        return screens
    shared = sharing(problem, "extension", "phi") | ({"points"} & {*problem.key_axes})
    first = FastPath(partial(_walked, is_first=True), shared, 512, load_dense_walk)
    last = FastPath(
        partial(_walked, is_first=False), shared, 8, load_dense_walk, is_last_resort=True
    )
    return [first, *screens, last]


def _screen(family: Family, most_vectors: int) -> tuple[Array, Answer]:
    if not family.points:
        raise NoFastPathError("there are no points")
    settled, shared = without_more_relations(family, most_vectors)
    return settled, submodule_answer(shared)


def _solved(families: FamilyReader, rows: Array) -> Iterator[BatchAnswers]:
    if not (family := families.family(rows)).points:
        raise NoFastPathError("there are no points")
    for cases, results, places in exact_relations(family):
        if isinstance(results, FreeRelations):
            yield BatchAnswers(cases, _table(family.field.fq, results), places)
        else:
            yield BatchAnswers(cases, list(map(_relation_answer, results)), places)


def _table(fq: FiniteField, found: FreeRelations) -> AnswerColumns:
    count, width, length = found.rows.shape
    entries, starts = found.rows.reshape(-1, length), np.cumsum(found.ranks) - found.ranks
    columns = {
        "rank": found.ranks,
        **polynomial_cells("relations", fq, entries, "t", np.full(count, width), found.ranks),
        "degree": np.maximum.reduceat(degrees_of(entries), starts * width),
        "free_rank": width - found.ranks,
    }
    return AnswerColumns(len(found.ranks), columns, polynomial_values("invariants", []))


def _walked(problem: Problem, group: CaseGroup, *, is_first: bool) -> Iterator[BatchAnswers]:
    values = group.values(0)
    module = problem.module(problem.field(values), values)
    shape = module.dimension, module.action.special, problem.names(values)
    parts = [given_entries(as_entries(p), *shape) for p in problem.point_entries(values)]
    points = [
        [entry.linear(256 if is_first else 2) for entry in varying_elements(problem, group, point)]
        for point in parts
    ]
    results, index = many_relations(module, points)
    if is_first and len(results) > max(_FEW_RESULTS, len(index) // _CASES_A_RESULT):
        raise NoFastPathError("many answers differ, and the compiled walk writes those faster")
    yield BatchAnswers(np.arange(len(index)), list(map(_relation_answer, results)), index)


@lru_cache(maxsize=1 << 15)
def _relation_answer(found: FoundRelations) -> Answer:
    return basis_answer(found.fq, found.points, *found.basis())


BATCH = Batch(_paths, lambda problem: 2000 if problem.uses.get("extension") else 20_000)
