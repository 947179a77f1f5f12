"""Linear algebra over F_q, on vectors whose entries are polynomials.

A *tag* records how a vector was made. It is a polynomial that undergoes the same row operations.
"""

from collections.abc import Mapping, Sequence

from .finite_fields import FiniteField, Poly, Scalar
from .polys import Vector, combination

Pivot = tuple[Vector, Poly, Scalar]  # with its tag and its leading coefficient


class Echelon:
    """An echelon form that grows one vector at a time.

    The monomial x^n of entry k has the *excess* n - bounds[k]. Monomials of larger excess
    are eliminated first.
    """

    def __init__(self, bounds: Sequence[int], pivots: Mapping[int, Pivot] | None = None) -> None:
        self._bounds, self._width = bounds, len(bounds)
        self._offsets = [k - (bound + 1) * self._width for k, bound in enumerate(bounds)]
        self._pivots = dict(pivots) if pivots else {}

    def copy(self) -> "Echelon":
        return Echelon(self._bounds, self._pivots)

    def insert(self, vector: Vector, tag: Poly) -> tuple[Vector, Poly, int | None]:
        """Reduce the vector and its tag, and keep them unless the vector vanishes.

        Return both with the excess of the leading monomial, which is None for zero.
        """
        vector, tag, lead = self.reduce(vector, tag)
        if lead is None:
            return vector, tag, None
        excess, entry = divmod(lead, self._width)
        self._pivots[lead] = vector, tag, vector[entry].leading_coefficient()
        return vector, tag, excess

    def reduce(self, vector: Vector, tag: Poly) -> tuple[Vector, Poly, int | None]:
        """Subtract pivots until the leading monomial is that of none. Return its place too."""
        width, offsets, pivots = self._width, self._offsets, self._pivots
        vector = list(vector)
        while True:
            lead = None
            for k, f in enumerate(vector):
                if f:
                    place = len(f) * width + offsets[k]
                    if lead is None or place > lead:
                        lead = place
            if lead is None or lead not in pivots:
                return vector, tag, lead
            pivot, pivot_tag, top = pivots[lead]
            scale = vector[lead % width].leading_coefficient()
            if not top.is_one():
                scale /= top
            is_one = scale.is_one()
            for k, g in enumerate(pivot):
                if g:
                    vector[k] -= g if is_one else g * scale
            tag -= pivot_tag if is_one else pivot_tag * scale


def dependencies(fq: FiniteField, vectors: Sequence[Vector]) -> list[Poly]:
    """A basis of the F_q-linear relations among the vectors.

    The coefficient of x^i in a relation belongs to vectors[i]. The basis is the reduced one:
    each relation is monic, and its leading monomial occurs in no other.
    """
    if not vectors:
        return []
    echelon = Echelon([0] * len(vectors[0]))
    reduced = (echelon.insert(v, fq.one.left_shift(i)) for i, v in enumerate(vectors))
    return [tag for _, tag, excess in reduced if excess is None]


def combine(tag: Poly, vectors: Sequence[Vector]) -> Vector:
    """The F_q-linear combination of the vectors that a tag describes."""
    ring = tag.context()
    return combination((ring(c) for c in tag.coeffs()), vectors)


def coordinates(fq: FiniteField, vectors: Sequence[Vector]) -> tuple[list[int], list[list[int]]]:
    """The indices of a basis among the vectors, and the codes of each vector in that basis."""
    echelon = Echelon([0] * len(vectors[0]))
    basis: list[int] = []
    rows = []
    for index, vector in enumerate(vectors):
        unit = fq.one.left_shift(len(basis))
        _, tag, excess = echelon.insert(vector, unit)
        rows.append(fq.codes(unit - tag if excess is None else unit))
        if excess is not None:
            basis.append(index)
    return basis, [row + [0] * (len(basis) - len(row)) for row in rows]


def reduced_basis(fq: FiniteField, vectors: Sequence[Vector]) -> list[Vector]:
    """The reduced echelon basis of the span, which depends on the span alone.

    Monomials are ordered by degree, then by entry; the basis is in increasing order.
    """
    echelon = Echelon([0] * len(vectors[0]) if vectors else [])
    leads = {}
    for vector in vectors:
        vector, _, degree = echelon.insert(vector, fq.zero)
        if degree is not None:
            leads[degree, max(k for k, f in enumerate(vector) if f.degree() == degree)] = vector
    basis: dict[tuple[int, int], Vector] = {}
    for (degree, entry), vector in sorted(leads.items()):
        for (lower_degree, lower_entry), lower in basis.items():
            scale = vector[lower_entry][lower_degree]
            if not scale.is_zero():
                vector = [f - g * scale for f, g in zip(vector, lower, strict=True)]
        inverse = vector[entry].leading_coefficient().inverse()
        basis[degree, entry] = [f * inverse for f in vector]
    return list(basis.values())
