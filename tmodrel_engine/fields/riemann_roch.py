"""Riemann-Roch spaces by Hess's algorithm: a finite ideal, reduced against an infinite one."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from ..algebra import limits
from ..algebra.errors import InputError, excerpt
from ..algebra.finite_field import Poly
from ..algebra.poly_matrix import Rows, adjugate
from ..algebra.polys import combination
from .element import Element
from .integral_basis import reduce_at_infinity
from .order import Order
from .places import Place

if TYPE_CHECKING:
    from .function_field import FunctionField


class _Ideal(NamedTuple):
    """An integral ideal, with a polynomial that lies in it."""

    order: Order
    rows: Rows
    member: Poly

    def times(self, other: "_Ideal") -> "_Ideal":
        if self.member.is_one():
            return other
        member = self.member * other.member
        products = [self.order.multiply(a, b) for a in self.rows for b in other.rows]
        return _Ideal(self.order, self.order.ideal(products, member), member)

    def times_power(self, other: "_Ideal", exponent: int) -> "_Ideal":
        result = self.times(other) if exponent % 2 else self
        return result.times_power(other.times(other), exponent // 2) if exponent > 1 else result


class RiemannRochSpace:
    """L(D), as a vector space over F_q; get one from `Divisor.riemann_roch_space`.

    It is held as at most [L : K] generators, each of which may be multiplied by the
    polynomials in theta up to some degree. The basis is written out only on request.
    """

    def __init__(self, field: "FunctionField", divisor: Mapping[Place, int]) -> None:
        fq = field._fq
        self.field, self._divisor = field, divisor
        ideals = [
            _Ideal(order, order.units, fq.one) for order in (field._order, field._infinite_order)
        ]
        self._scale, slack = field._base.one, 0
        for prime in {place._codes: place._prime for place in divisor}.values():
            places = field._places_above(prime)
            # Allow a pole of the prime to this power, then take back the excess place by place.
            power = max(-(-divisor.get(v, 0) // v.ramification_index) for v in places)
            for v in places:
                excess = power * v.ramification_index - divisor.get(v, 0)
                limits.INPUT_DEGREE.check(excess * v.degree)
                factor = _Ideal(v._order, v._ideal, v._local)
                ideals[prime is None] = ideals[prime is None].times_power(factor, excess)
            slack += power * (1 if prime is None else prime.degree())
            if prime is not None:
                self._scale *= field._base._rational(prime) ** power
        reduced = reduce_at_infinity(fq, ideals[0].rows, field._weights, ideals[1].rows)
        self._rows = [row for row, _ in reduced]
        self._counts = [max(slack - height + 1, 0) for _, height in reduced]
        self.dimension = sum(self._counts)

    def __reduce__(self) -> tuple[object, ...]:
        return RiemannRochSpace, (self.field, self._divisor)

    @cached_property
    def basis(self) -> list[Element]:
        limits.BASIS.check(self.dimension)
        numerator, denominator = self._scale._den, self._scale._nums[0]
        return [
            Element(self.field, [(f * numerator).left_shift(k) for f in row], denominator)
            for row, count in zip(self._rows, self._counts, strict=True)
            for k in range(count)
        ]

    def coordinates(self, element: Any) -> list[int]:
        """The coordinates in `basis`, each as its base-p digits in z."""
        packed = self._packed(self.field(element))
        if packed is None:
            raise InputError(f"{excerpt(element)} does not lie in the Riemann-Roch space")
        codes = self.field._fq.codes(packed)
        return codes + [0] * (self.dimension - len(codes))

    def __contains__(self, element: Any) -> bool:
        return self._packed(self.field(element)) is not None

    def __repr__(self) -> str:
        return f"Riemann-Roch space of dimension {self.dimension} over F_{self.field.q}"

    @cached_property
    def _inverse(self) -> tuple[Rows, Poly]:
        return adjugate(self.field._fq, self._rows)

    def _packed(self, x: Element) -> Poly | None:
        """The coordinates as the coefficients of one polynomial; None outside the space."""
        inverse, determinant = self._inverse
        divisor = determinant * x._den * self._scale._den
        packed, offset = self.field._fq.zero, 0
        for f, count in zip(combination(x._nums, inverse), self._counts, strict=True):
            quotient, remainder = divmod(f * self._scale._nums[0], divisor)
            if remainder or quotient.degree() >= count:
                return None
            packed, offset = packed + quotient.left_shift(offset), offset + count
        return packed
