"""The first basis over K or F_q among vectors over K, and the expansion of each vector in it."""

from collections.abc import Sequence

from .echelon import Echelon
from .finite_fields import FiniteField, Poly
from .polys import concatenate, lcm
from .quotients import Quotient, SparseEchelon
from .sparse_vectors import dense, scaled


class FirstBasis:
    """The vectors that are independent of those before them: their `positions`, from 0.

    Each vector maps its columns, from 0, to its nonzero numerators, and has a denominator.

    >>> from tmodrel_engine.algebra import finite_field
    >>> fq = finite_field(3)
    >>> basis = FirstBasis(fq, [Quotient({0: fq.x}, fq.one), Quotient({0: fq.one}, fq.one)])
    >>> basis.positions, basis.expansion(1)
    ((0,), [x, 1])
    """

    def __init__(self, fq: FiniteField, vectors: Sequence[Quotient]) -> None:
        self._fq, self._vectors = fq, vectors
        self._echelon = SparseEchelon()
        positions: list[int] = []
        columns: set[int] = set()
        for position, vector in enumerate(vectors):
            columns.update(vector.terms)
            # The basis so far may already span every vector in these columns.
            if len(positions) == len(columns):
                continue
            terms, den = self._echelon.eliminate(vector)
            if max(terms, default=-1) >= 0:
                # Tag -1 - k counts basis vector k. Later columns are the better pivots.
                self._echelon.append(terms | {~len(positions): -den}, lambda column: column)
                positions.append(position)
        self.positions = tuple(positions)

    def expansion(self, position: int) -> list[Poly]:
        """[d, n_1, ...] without a common factor and with d monic: d v is the sum of n_k basis_k."""
        terms, den = self._echelon.reduce(self._vectors[position])
        return [den, *(terms.get(~k, self._fq.zero) for k in range(len(self.positions)))]


class ConstantBasis:
    """Like `FirstBasis`, but for the combinations whose coefficients lie in F_q.

    >>> from tmodrel_engine.algebra import finite_field
    >>> fq = finite_field(3)
    >>> basis = ConstantBasis(fq, [Quotient({0: f}, fq.one) for f in (fq.x, fq.one, fq.x - 1)])
    >>> basis.positions, basis.expansion(2)
    ((0, 1), [1, 1, 2])
    """

    def __init__(self, fq: FiniteField, vectors: Sequence[Quotient]) -> None:
        self._fq, self._tags = fq, list[Poly]()
        common = lcm(fq.one, (vector.den.monic() for vector in vectors))
        rows = [scaled(terms, common // den) for terms, den in vectors]
        stride = max((len(f) for row in rows for f in row.values()), default=0)
        echelon, positions = Echelon([0]), list[int]()
        for position, row in enumerate(rows):
            whole = concatenate(dense(row, max(row, default=0) + 1, fq.zero), stride)
            # The coefficient of x^k in a tag counts basis vector k.
            unit = fq.one.left_shift(len(positions))
            _, tag, excess = echelon.insert([whole], unit)
            self._tags.append(unit - tag if excess is None else unit)
            if excess is not None:
                positions.append(position)
        self.positions = tuple(positions)

    def expansion(self, position: int) -> list[Poly]:
        """[1, n_1, ...], where the vector is the sum of n_k basis_k."""
        fq, tag = self._fq, self._tags[position]
        constants = (tag[k] for k in range(len(self.positions)))
        return [fq.one, *(fq.zero if a.is_zero() else fq.ring(a) for a in constants)]
