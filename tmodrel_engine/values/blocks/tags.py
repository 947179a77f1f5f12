"""A vector's tags record what has been added to it.

Tag -1 - 2m has the coefficient of monomial m in a g, whose image was added. Tag -2 - 2n counts
the point with the number n.
"""

from collections.abc import Callable
from typing import NamedTuple

from ...algebra import Quotient, Sparse, SparseEchelon


class Images(NamedTuple):
    """An echelon form of images with their tags, and any step that comes before it."""

    echelon: SparseEchelon
    first: Callable[[Sparse], Sparse] | None = None

    def reduce(self, point: Quotient) -> Quotient:
        if self.first:
            point = Quotient(self.first(point.terms), point.den)
        return self.echelon.eliminate(point)


def as_tags(g: Sparse) -> Sparse:
    return {-1 - 2 * monomial: f for monomial, f in g.items()}


def untagged(vector: Sparse) -> tuple[Sparse, Sparse, Sparse]:
    """The rest, the g, and how often each numbered point was added."""
    rest: Sparse = {}
    g: Sparse = {}
    counts: Sparse = {}
    for column, f in vector.items():
        if column >= 0:
            rest[column] = f
        elif column % 2:
            g[~column // 2] = f
        else:
            counts[~column // 2] = f
    return rest, g, counts
