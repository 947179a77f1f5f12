"""Elements of a global function field."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ..algebra import limits
from ..algebra.echelon import reduced_basis
from ..algebra.errors import InputError, whole
from ..algebra.finite_field import Poly
from ..algebra.foreign import galois_poly
from ..algebra.polys import Vector, combination, content, inflate, lcm
from ..algebra.typeset import Formula, bracketed, monomial, poly_text, sum_text

if TYPE_CHECKING:
    from .function_field import FunctionField

_MOST_TWISTS = 100_000


class Element(Formula):
    """An element of a `FunctionField`; get one by calling the field.

    It is held in lowest terms as the sum of _nums[i] * w_i over the monic _den, where the w_i
    are the field's reduced integral basis. Its poles can be read off this form.
    """

    __slots__ = ("_den", "_hash", "_nums", "field")

    def __init__(self, field: "FunctionField", nums: Vector, den: Poly) -> None:
        if not den.is_one():
            common = content(den, nums).monic() * den.leading_coefficient()
            if not common.is_one():
                nums, den = [f // common for f in nums], den // common
        self.field, self._nums, self._den = field, nums, den
        self._hash: int | None = None

    def _same_denominator(self, nums: Vector) -> "Element":
        """Skip the gcd, for numerators that are known to be in lowest terms."""
        element = Element(self.field, nums, self.field._fq.one)
        element._den = self._den
        return element

    def _other(self, other: Any) -> "Element":
        return other if type(other) is Element and other.field is self.field else self.field(other)

    def __bool__(self) -> bool:
        return any(self._nums)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int):
            other = self.field(other)
        if not isinstance(other, Element):
            return NotImplemented
        return self.field is other.field and self._den == other._den and self._nums == other._nums

    def __hash__(self) -> int:
        if self._hash is None:
            codes = self.field._fq.codes
            self._hash = hash(tuple(tuple(codes(f)) for f in (self._den, *self._nums)))
        return self._hash

    def __reduce__(self) -> tuple[object, ...]:
        nums, den = self._in_powers_of_c()
        codes = self.field._fq.codes
        return _from_codes, (self.field, [codes(f) for f in nums], codes(den))

    def __neg__(self) -> "Element":
        return self._same_denominator([-f for f in self._nums])

    def __add__(self, other: Any) -> "Element":
        other = self._other(other)
        pairs = zip(self._nums, other._nums, strict=True)
        if self._den == other._den:
            return Element(self.field, [f + g for f, g in pairs], self._den)
        common = self._den.gcd(other._den)
        mine, theirs = other._den // common, self._den // common
        return Element(self.field, [f * mine + g * theirs for f, g in pairs], self._den * mine)

    def __sub__(self, other: Any) -> "Element":
        return self + -self._other(other)

    def __rsub__(self, other: Any) -> "Element":
        return -self + self._other(other)

    def __mul__(self, other: Any) -> "Element":
        other, field = self._other(other), self.field
        if field.degree == 1:
            nums = [self._nums[0] * other._nums[0]]
        else:
            nums = field._order.multiply(self._nums, other._nums)
        return Element(field, nums, self._den * other._den)

    __radd__ = __add__
    __rmul__ = __mul__

    def inverse(self) -> "Element":
        if not self:
            raise InputError("division by zero")
        if self.field.degree == 1:
            return Element(self.field, [self._den], self._nums[0])
        nums, norm = self.field._order.adjugate(self._nums)
        return Element(self.field, [f * self._den for f in nums], norm)

    def __truediv__(self, other: Any) -> "Element":
        return self * self._other(other).inverse()

    def __rtruediv__(self, other: Any) -> "Element":
        return self.inverse() * self._other(other)

    def __pow__(self, exponent: int) -> "Element":
        return self._power(whole(exponent, "an exponent"), limits.TWISTED_DEGREE)

    def _power(self, exponent: int, limit: limits.Limit) -> "Element":
        if exponent < 0:
            return self.inverse()._power(-exponent, limit)
        field = self.field
        if not exponent:
            return field.one
        if field.degree == 1 and (size := self._size()) > 0:
            limit.check(size * exponent)
            power = Element(field, [self._nums[0] ** exponent], field._fq.one)
            power._den = self._den**exponent
            return power
        result, reached = self, 1
        for bit in bin(exponent)[3:]:
            # The size grows in proportion to the exponent once it is past the basis's own.
            if (size := result._size()) > 1000:
                limit.check(size * exponent // reached)
            result, reached = result * result, 2 * reached
            if bit == "1":
                result, reached = result * self, reached + 1
        return result

    def twist(self, times: int = 1) -> "Element":
        """The Frobenius twist: this element to the power q^times."""
        field = self.field
        if not 0 <= (times := whole(times, "the number of twists")) <= _MOST_TWISTS:
            raise InputError(f"the number of twists must be from 0 to {_MOST_TWISTS:,}")
        if field.degree == 1 and times:
            power = field.q**times
            twisted = Element(field, [inflate(self._nums[0], power)], field._fq.one)
            twisted._den = inflate(self._den, power)
            return twisted
        element = self
        if times > 1 and self._height() > 1:
            limits.TWISTED_DEGREE.check((self._height() - 1) * field.q**times)
        for _ in range(times):
            nums = combination((inflate(f, field.q) for f in element._nums), field._frobenius)
            element = Element(field, nums, inflate(element._den, field.q))
        return element

    def _scaled(self, factor: Poly) -> "Element":
        """The product with an element of F_q[theta]."""
        return Element(self.field, [f * factor for f in self._nums], self._den)

    def _size(self) -> int:
        return max(self._den.degree(), *map(Poly.degree, self._nums))

    def _height(self) -> int:
        """The least m such that self / theta^m has no pole above infinity; 0 for zero."""
        if len(self._nums) == 1:
            return max(self._nums[0].degree(), 0) - self._den.degree()
        pairs = zip(self._nums, self.field._weights, strict=True)
        return max([f.degree() + w for f, w in pairs if f], default=0) - self._den.degree()

    def _over(self, denominator: Poly) -> Vector:
        """The numerators over a multiple of the denominator."""
        if denominator == self._den:
            return self._nums
        factor = denominator // self._den
        return [f * factor for f in self._nums]

    def _in_powers_of_c(self) -> tuple[Vector, Poly]:
        """Numerators of 1, c, c^2, ... and their monic denominator, in lowest terms."""
        if self.field.degree == 1:
            return self._nums, self._den
        rows, denominator = self.field._to_powers
        reduced = Element(self.field, combination(self._nums, rows), self._den * denominator)
        return reduced._nums, reduced._den

    def to_galois(self) -> tuple[list[Any], Any]:
        """The numerators of 1, c, c^2, ... and their common denominator, as `galois.Poly`."""
        nums, den = self._in_powers_of_c()
        return [galois_poly(self.field._fq, f) for f in nums], galois_poly(self.field._fq, den)

    def __str__(self) -> str:
        fq = self.field._fq
        nums, den = self._in_powers_of_c()
        terms = [(poly_text(fq, f, "theta"), monomial("c", i)) for i, f in enumerate(nums)]
        top = sum_text(reversed(terms))
        if den.is_one():
            return top
        return f"{bracketed(top)}/{bracketed(poly_text(fq, den, 'theta'), ' *')}"


def _from_codes(field: "FunctionField", nums: list[list[int]], den: list[int]) -> Element:
    return field._from_powers([field._fq.poly(f) for f in nums], field._fq.poly(den))


def common_denominator(field: "FunctionField", elements: Iterable[Element]) -> Poly:
    return lcm(field._fq.one, (x._den for x in elements))


def linearised(field: "FunctionField", tuples: Sequence[Sequence[Element]]) -> list[Vector]:
    """Vectors of polynomials that have the same F_q-linear relations as the tuples."""
    denominators = [common_denominator(field, column) for column in zip(*tuples, strict=True)]
    return [
        [f for x, den in zip(row, denominators, strict=True) for f in x._over(den)]
        for row in tuples
    ]


def canonical_basis(
    field: "FunctionField", tuples: Sequence[Sequence[Element]]
) -> list[list[Element]]:
    """A basis of the F_q-span of the tuples that depends on the span alone, smallest first."""
    n = field.degree
    written = [[x._in_powers_of_c() for x in row] for row in tuples]
    den = lcm(field._fq.one, (d for row in written for _, d in row))
    vectors = [[f * (den // d) for nums, d in row for f in nums] for row in written]
    return [
        [field._from_powers(vector[i : i + n], den) for i in range(0, len(vector), n)]
        for vector in reduced_basis(field._fq, vectors)
    ]
