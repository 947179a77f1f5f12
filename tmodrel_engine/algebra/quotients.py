"""Sparse vectors over the rational functions in one variable, and their echelon form."""

from collections.abc import Callable
from typing import NamedTuple

from .finite_fields import Poly
from .sparse_vectors import Sparse, add_multiple, scaled


class Quotient(NamedTuple):
    """A vector of polynomials over a common denominator. Its terms change only in `Parts`.

    >>> from tmodrel_engine.algebra import finite_field
    >>> x = finite_field(3).x
    >>> Quotient({0: x, 5: x * x}, -x).lowest()
    Quotient(terms={0: 2, 5: 2*x}, den=1)
    """

    terms: Sparse
    den: Poly

    def lowest(self) -> "Quotient":
        """The same vector in lowest terms, with a monic denominator."""
        common, lead = self.den, self.den.leading_coefficient()
        if common.is_one():
            return self
        # A gcd costs many divisions, so after the first one is taken only where a division fails.
        common, divided = common.gcd(next(iter(self.terms.values()), common)) * lead, Sparse()
        for column, entry in self.terms.items():
            if common.is_one():
                return self
            quotient, remainder = entry.divmod(common)
            if remainder:
                smaller = common.gcd(remainder) * lead
                if smaller.is_one():
                    return self
                divided = scaled(divided, common // smaller)
                common, quotient = smaller, entry // smaller
            divided[column] = quotient
        return Quotient(divided, self.den // common)

    def times(self, num: Poly, den: Poly) -> "Quotient":
        return Quotient(scaled(self.terms, num), self.den * den)


# A vector in parts, each with a denominator of its own. No part is zero or shared.
Parts = dict[int, Quotient]


def open_part(parts: Parts, key: int, den: Poly) -> tuple[Sparse, Poly]:
    """Make ready to add a vector over this denominator to a part, which must exist.

    Return the part's terms, to be changed in place, and the factor that the vector's terms need.
    """
    total, common = parts[key]
    cofactor, rest = common.divmod(den)
    if rest:
        shared = den.gcd(rest)
        cofactor, missing = common // shared, den // shared
        total = scaled(total, missing)
        parts[key] = Quotient(total, common * missing)
    return total, cofactor


def add_part(parts: Parts, key: int, terms: Sparse, num: Poly, den: Poly) -> None:
    """Add num/den times the terms to a part, in place."""
    if key in parts:
        total, cofactor = open_part(parts, key, den)
        add_multiple(total, terms, cofactor * num)
        if not total:
            del parts[key]
    elif terms:
        parts[key] = Quotient(scaled(terms, num), den)


class SparseEchelon:
    """Rows in order, each with a pivot column in which all later rows are zero.

    Negative columns are *tags*: they record how a row was made, and hold no pivot.
    """

    def __init__(self) -> None:
        # For each row: its pivot's column, the pivot unless it is 1, and minus the other entries.
        self._rows: list[tuple[int, Poly | None, Sparse]] = []

    def copy(self) -> "SparseEchelon":
        other = SparseEchelon()
        other._rows += self._rows
        return other

    def reduce(self, vector: Quotient) -> Quotient:
        """In lowest terms, the vector less the combination of rows that clears its pivots."""
        return self.eliminate(vector).lowest()

    def eliminate(self, vector: Quotient) -> Quotient:
        """Like `reduce`, but a common factor may be left."""
        terms, den = dict(vector.terms), vector.den
        for column, pivot, row in self._rows:
            if column in terms:
                entry = terms.pop(column)
                if pivot is not None:
                    common = pivot.gcd(entry)
                    if not common.is_one():
                        entry, pivot = entry // common, pivot // common
                    if not pivot.is_one():
                        terms, den = scaled(terms, pivot), den * pivot
                add_multiple(terms, row, entry)
        return Quotient(terms, den)

    def append(self, reduced: Sparse, priority: Callable[[int], int]) -> None:
        """Add a reduced row. Its pivot has the least degree, and then the highest priority."""
        *_, column = min((f.degree(), -priority(k), k) for k, f in reduced.items() if k >= 0)
        others = {k: -f for k, f in reduced.items() if k != column}
        row, pivot = Quotient(others, reduced[column]).lowest()
        self._rows.append((column, None if pivot.is_one() else pivot, row))
