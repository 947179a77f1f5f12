"""Many reductions over one field, in which the prime, the module and the points may all vary."""

from collections.abc import Iterator

import numpy as np

from tmodrel_engine.algebra import FiniteField
from tmodrel_engine.arrays import Array
from tmodrel_engine.batch import (
    Reductions,
    degrees_of,
    load_reductions,
    many_reductions,
)

from ..._input import Problem
from ..._spaces import AnswerColumns, CaseGroup, Cells, Lists
from ..batch import Batch, BatchAnswers, FastPath, sharing
from ..cells import polynomial_cells
from ..prime_batches import FEWEST_IN_SWEEP, read_once_each, valid_primes


def _reduced(problem: Problem, group: CaseGroup) -> Iterator[BatchAnswers]:
    rows, primes = valid_primes(problem, group)
    valid, objects, places = read_once_each(
        problem, group.at(rows), ("phi", "points"), problem.objects
    )
    field, rows = objects[0].field, rows[valid]
    problems = [(each.module.action, each.points) for each in objects if each.module]
    for cases, found in many_reductions(field, problems, places, primes[valid]):
        if len(cases):
            yield BatchAnswers(rows[cases], _answers(field.fq, found), np.arange(len(cases)))


def _answers(fq: FiniteField, found: Reductions) -> AnswerColumns:
    count, width, length = found.point_orders.shape
    points, rows = np.full(count, width), np.full(count * width, width)
    factors = np.count_nonzero(found.invariant_degrees, axis=1)
    pivots = found.relations[:, range(width), range(width)].reshape(-1, length)

    def cells(name: str, codes: Array, *nesting: Array) -> dict[str, Cells]:
        return polynomial_cells(name, fq, codes.reshape(-1, length), "t", *nesting)

    columns = {
        **cells("order", found.orders),
        **cells("invariants", found.invariant_factors(), factors),
        "cyclic": factors == 1,
        **cells("point_orders", found.point_orders, points),
        **cells("relations", found.relations, rows, points),
        "generated": degrees_of(pivots).reshape(count, width).sum(axis=1) == length - 1,
        "wieferich": Lists(points, found.wieferich.ravel()),
        "wieferich_points": found.wieferich.sum(axis=1),
    }
    return AnswerColumns(count, columns, {})


BATCH = Batch(
    lambda problem: [FastPath(_reduced, sharing(problem, "extension"), 8, load_reductions)],
    lambda _: FEWEST_IN_SWEEP,
)
