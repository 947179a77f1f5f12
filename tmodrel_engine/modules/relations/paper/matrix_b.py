"""The matrix B of Algorithm 2: the equation Phi x = sum of a_s P_s, written over F_q[t]."""

from collections.abc import Iterable, Mapping
from functools import cached_property

from ....algebra import CheckError, Poly, left_kernel
from ....fields import Operator, RiemannRochSpace
from ....rings import Matrix, Polynomial


class PackedMatrix:
    """B, with each column packed into one polynomial.

    A column is given as a sparse vector over L[t], of degree at most 1 in t. Row i dim(target) + k
    holds the coefficient, in coordinate i of that vector, of basis element k of `target`.
    """

    def __init__(
        self, target: RiemannRochSpace, dimension: int, columns: Iterable[Mapping[int, Operator]]
    ) -> None:
        self._target, self._fq = target, target.field.fq
        self._height = dimension * target.dimension
        self._columns = [self._packed(column) for column in columns]
        self.width = len(self._columns)

    def _packed(self, column: Mapping[int, Operator]) -> Poly:
        packed = self._fq.zero
        for i, f in column.items():
            for (_, m), a in f.terms.items():
                if (coordinates := self._target.packed_coordinates(a)) is None:
                    raise CheckError("an entry of Phi x lies outside its Riemann-Roch space")
                packed += coordinates.left_shift(m * self._height + i * self._target.dimension)
        return packed

    def kernel(self) -> list[Poly]:
        """A basis of the kernel, as packed rows."""
        return left_kernel(self._columns, self._height)

    @cached_property
    def nonzero_rows(self) -> list[int]:
        positions = set()
        for column in self._columns:
            while column:
                positions.add(column.degree() % self._height)
                column = column.truncate(column.degree())
        return sorted(positions)

    def without_zero_rows(self) -> Matrix[Polynomial]:
        fq, height = self._fq, self._height
        rows = (
            [Polynomial(fq, fq.ring([column[i], column[i + height]])) for column in self._columns]
            for i in self.nonzero_rows
        )
        return Matrix(rows, self.width)
