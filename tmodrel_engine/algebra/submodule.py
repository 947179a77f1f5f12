"""A submodule of F_q[t]^n, held as its Popov basis."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from .errors import InputError, excerpt
from .finite_field import FiniteField, Poly
from .matrix import Matrix
from .poly_matrix import smith_form
from .polynomial import Polynomial, read_poly
from .popov import normal_form, pack, popov_form, unpack
from .typeset import Formula


class Submodule(Formula):
    """The submodule of F_q[t]^width that some packed rows generate."""

    def __init__(self, fq: FiniteField, width: int, generators: Iterable[Poly]) -> None:
        self._fq, self._width = fq, width
        self._packed = popov_form(generators, width)
        self._rows = [unpack(row, width) for row in self._packed]

    @property
    def basis(self) -> Matrix[Polynomial]:
        """The Popov basis, a relation a row."""
        return Matrix(([Polynomial(self._fq, f) for f in row] for row in self._rows), self._width)

    @property
    def rank(self) -> int:
        return len(self._rows)

    @property
    def degree(self) -> int | None:
        """The top degree in the Popov basis, or None for rank 0."""
        return max((row.degree() // self._width for row in self._packed), default=None)

    @property
    def free_rank(self) -> int:
        """The rank of the quotient: for a relation module, of the span of the points."""
        return self._width - self.rank

    @cached_property
    def invariants(self) -> list[Polynomial]:
        """The invariant factors of the quotient's torsion: monic, each dividing the next."""
        # A row with the pivot 1 only removes a generator that no other row holds.
        pairs = zip(self._rows, self._packed, strict=True)
        rows = [row for row, packed in pairs if packed.degree() >= self._width]
        factors = smith_form(self._fq, rows, self._width) if rows else []
        return [Polynomial(self._fq, factor) for factor, _ in factors]

    def __contains__(self, row: Sequence[Any]) -> bool:
        if not isinstance(row, list | tuple) or len(row) != self._width:
            raise InputError(
                f"a relation is a list of {self._width} coefficients, not {excerpt(row)}"
            )
        packed = pack([read_poly(self._fq, entry) for entry in row] or [self._fq.zero])
        return not normal_form(packed, self._packed, self._width)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Submodule) and self.basis == other.basis

    def __hash__(self) -> int:
        return hash(self.basis)

    def __str__(self) -> str:
        return str(self.basis)

    def latex(self) -> str:
        return self.basis.latex() if self._rows else "0"

    def to_sympy(self) -> Any:
        return self.basis.to_sympy()
