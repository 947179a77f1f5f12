"""The relations among the points of many cases on one t-module."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Array
from ...modules import Point, TModule
from ..cases import LinearElements
from ..obstacles import NoFastPathError
from ..records import FoundRelations

_LARGEST_SPACE = 1024


def many_relations(
    module: TModule, points: Sequence[Sequence[LinearElements]]
) -> tuple[list[FoundRelations], Array]:
    """The distinct results, and the place among them of each case's.

    points[i][j] is coordinate j of point i.
    """
    from .walk import DenseWalk

    field, d = module.field, module.dimension
    spaces = [
        [
            Point([*[field.zero] * j, x, *[field.zero] * (d - j - 1)])
            for j, entry in enumerate(point)
            for x in entry.spanning
        ]
        for point in points
    ]
    spanning = [point for space in spaces for point in space]
    if not spanning:
        raise NoFastPathError("every point is zero")
    cases = np.hstack([entry.coordinates for point in points for entry in point])
    box = module.solver.escape.box(spanning)
    if box.dimension + len(spanning) > min(_LARGEST_SPACE, 4 * len(cases)):
        raise NoFastPathError("the points span too large a space over F_q")
    records, index = DenseWalk(field.fq, box, spaces).solve(cases)
    return [FoundRelations(field.fq, len(points), record) for record in records], index
