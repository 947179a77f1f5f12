"""Elements of a global function field, and the field as far as their arithmetic needs it."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from operator import add, neg
from typing import Any, NamedTuple

from ..algebra import (
    InputError,
    Poly,
    Rows,
    Scalar,
    Vector,
    adjugate,
    combination,
    content,
    inflate,
    lcm,
    limits,
    reduced_basis,
    whole,
)
from ..notation import Formula, bracketed, galois_poly, is_number, monomial, poly_text, sum_text
from .model import Model

_MOST_TWISTS = 100_000


class Step(NamedTuple):
    """A generator, and the coefficients below the top of its minimal polynomial."""

    name: str
    lower: tuple["Element", ...]


class Field(Model, ABC):
    """A function field that can make its elements. Every one is a `FunctionField`.

    `base` is K, and `curve` has the coefficients below the top of the minimal polynomial of c,
    the `primitive` element. `steps` lead from K to the field. In a tower, c is the engine's own,
    and the user sees only the monomials in the steps' generators, of which the first varies
    fastest. `symbols` gives the names in expressions their meaning, and each `known_` is a cache.
    A field that came from SageMath is equal to its `shared` one, and has the same basis.
    """

    base: "Field"
    curve: tuple["Element", ...]
    steps: tuple[Step, ...]
    shared: "Field"
    primitive: "Element"
    # In a tower, the powers of c in the monomials, as rows and a denominator.
    powers_in_monomials: tuple[Rows, Poly] | None = None
    zero: "Element"
    one: "Element"
    theta: "Element"
    z: "Element"
    symbols: dict[str, "Element"]
    known_places: dict[tuple[int, ...], Any]
    known_texts: dict[tuple[str, str], Any]
    known_twists: dict[int, list["Element"]]

    @abstractmethod
    def __call__(self, value: Any) -> "Element": ...

    @abstractmethod
    def degree_at_infinity(self, x: "Element") -> Fraction: ...

    @abstractmethod
    def sage_element(self, x: "Element") -> Any: ...

    @abstractmethod
    def sage_operator(self, coefficients: Sequence["Element"]) -> Any: ...

    @abstractmethod
    def sage_generator(self, parent: Any) -> str | None:
        """The text for which the generator of one of SageMath's rings stands here, if known."""

    @cached_property
    def monomials(self) -> list[str]:
        return monomial_names((name, len(lower)) for name, lower in self.steps)

    @cached_property
    def to_monomials(self) -> tuple[Rows, Poly]:
        """The integral basis in the monomials, as rows and a denominator."""
        rows, denominator = self.to_powers
        if self.powers_in_monomials is None:
            return rows, denominator
        powers, below = self.powers_in_monomials
        return _lowest_terms([combination(row, powers) for row in rows], denominator * below)

    @cached_property
    def _monomials_in_basis(self) -> tuple[Rows, Poly]:
        if self.powers_in_monomials is None:
            return self.powers_of_c
        rows, denominator = self.to_monomials
        inverse, determinant = adjugate(self.fq, rows)
        return _lowest_terms([[f * denominator for f in row] for row in inverse], determinant)

    def from_generators(self, nums: Vector, denominator: Poly) -> "Element":
        """The sum of nums[i] times the i-th monomial, over the denominator."""
        rows, determinant = self._monomials_in_basis
        return Element(self, combination(nums, rows), denominator * determinant)

    def rational(self, numerator: Poly, denominator: Poly | None = None) -> "Element":
        """A quotient of polynomials in theta."""
        nums = [numerator, *self.order.one[1:]]
        if denominator is None:
            return _element(self, nums, self.fq.one)
        return Element(self, nums, denominator)

    def twisted_basis(self, times: int) -> list["Element"]:
        """The integral basis, to the power q^times."""
        if times not in self.known_twists:
            if times > 1:
                found = [w.twist(times) for w in self.twisted_basis(0)]
            else:
                rows = self.frobenius if times else self.order.units
                found = [Element(self, row, self.fq.one) for row in rows]
            self.known_twists[times] = found
        return self.known_twists[times]


def monomial_names(steps: Iterable[tuple[str, int]]) -> list[str]:
    """Those of a tower's generators, each given with its degree. The first varies fastest."""
    found = [""]
    for name, degree in steps:
        powers = [monomial(name, n) for n in range(degree)]
        found = ["*".join(filter(None, (m, power))) for power in powers for m in found]
    return found


def fraction_text(top: str, bottom: str) -> str:
    return top if bottom == "1" else f"{bracketed(top)}/{bracketed(bottom, ' *')}"


def _lowest_terms(rows: Rows, denominator: Poly) -> tuple[Rows, Poly]:
    common = content(denominator, (f for row in rows for f in row))
    return [[f // common for f in row] for row in rows], denominator // common


class HoldsElements:
    """Something, such as a series, whose own arithmetic takes elements on either side."""


class Element(Formula):
    """An element of a `FunctionField`; get one by calling the field.

    It is held in lowest terms as the sum of nums[i] * w_i over the monic den, where the w_i
    are the field's reduced integral basis. Its poles can be read off this form.

    >>> x = FunctionField(3)("1/(theta + 1)")
    >>> x + 1, x.twist()
    ((theta + 2)/(theta + 1), 1/(theta^3 + 1))
    """

    __slots__ = ("_hash", "den", "field", "nums")
    _hash: int

    def __init__(self, field: Field, nums: Vector, den: Poly) -> None:
        # Most elements have no denominator, and arithmetic tells that by identity.
        if den is not field.fq.one:
            if not (lead := den.leading_coefficient()).is_one():
                lead = lead.inverse()
                nums, den = [f * lead for f in nums], den * lead
            nums, den = _cancelled(nums, den, field.fq.one)
        self.field, self.nums, self.den = field, nums, den

    def _other(self, other: Any) -> "Element":
        return other if type(other) is Element and other.field is self.field else self.field(other)

    def __bool__(self) -> bool:
        return any(self.nums)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Element):
            if not is_number(other):
                return NotImplemented
            try:
                other = self.field(int(other) if isinstance(other, int) else other)
            except InputError:
                return NotImplemented
        return self.field == other.field and self.den == other.den and self.nums == other.nums

    def __hash__(self) -> int:
        if not hasattr(self, "_hash"):
            codes = self.field.fq.codes
            self._hash = hash(tuple([tuple(codes(f)) for f in (self.den, *self.nums)]))
        return self._hash

    def __reduce__(self) -> tuple[object, ...]:
        nums, den = self.in_generators()
        codes = self.field.fq.codes
        return _from_codes, (self.field, [codes(f) for f in nums], codes(den))

    def __neg__(self) -> "Element":
        if self.field.fq.p == 2:
            return self
        return _element(self.field, list(map(neg, self.nums)), self.den)

    def __add__(self, other: Any) -> "Element":
        if type(other) is not Element or other.field is not self.field:
            if isinstance(other, HoldsElements):
                return NotImplemented
            other = self.field(other)
        field, one = self.field, self.field.fq.one
        if self.den == other.den:
            nums, den = list(map(add, self.nums, other.nums)), self.den
            if den is not one:
                nums, den = _cancelled(nums, den, one)
            return _element(field, nums, den)
        common = one if self.den is one or other.den is one else self.den.gcd(other.den)
        mine, theirs = other.den, self.den
        if not (are_coprime := common.is_one()):
            mine, theirs = mine // common, theirs // common
        nums = list(map(add, map(mine.__mul__, self.nums), map(theirs.__mul__, other.nums)))
        den = self.den * mine
        if not are_coprime:
            nums, den = _cancelled(nums, den, one)
        return _element(field, nums, den)

    def times_scalar(self, scale: Scalar) -> "Element":
        """The multiple by a nonzero element of F_q."""
        return _element(self.field, [f * scale for f in self.nums], self.den)

    def __sub__(self, other: Any) -> "Element":
        if isinstance(other, HoldsElements):
            return NotImplemented
        return self + -self._other(other)

    def __rsub__(self, other: Any) -> "Element":
        return -self + self._other(other)

    def __mul__(self, other: Any) -> "Element":
        field = self.field
        if type(other) is not Element or other.field is not field:
            if isinstance(other, HoldsElements):
                return NotImplemented
            other = field(other)
        if self is field.one or other is field.one:
            return self if other is field.one else other
        if field.degree == 1:
            nums = [self.nums[0] * other.nums[0]]
        else:
            nums = field.order.multiply(self.nums, other.nums)
        den, one = other.den, field.fq.one
        if self.den is not one:
            den = self.den if den is one else self.den * den
        if den is not one:
            nums, den = _cancelled(nums, den, one)
        return _element(field, nums, den)

    __radd__ = __add__
    __rmul__ = __mul__

    def inverse(self) -> "Element":
        """1 over a nonzero element.

        >>> FunctionField(3, "c^2 = theta").c.inverse()
        c/theta
        """
        if not self:
            raise InputError("division by zero")
        first, *others = self.nums
        if not any(others):
            scale = first.leading_coefficient().inverse()
            den = first * scale if len(first) > 1 else self.field.fq.one
            return _element(self.field, [self.den * scale, *others], den)
        nums, norm = self.field.order.adjugate(self.nums)
        return Element(self.field, [f * self.den for f in nums], norm)

    def __truediv__(self, other: Any) -> "Element":
        if isinstance(other, HoldsElements):
            return NotImplemented
        return self * self._other(other).inverse()

    def __rtruediv__(self, other: Any) -> "Element":
        return self.inverse() * self._other(other)

    def __pow__(self, exponent: int) -> "Element":
        return self.power(whole(exponent, "an exponent"), limits.TWISTED_DEGREE)

    def power(self, exponent: int, limit: limits.Limit) -> "Element":
        """The power, refused if its degree in theta would exceed the limit."""
        if exponent < 0:
            return self.inverse().power(-exponent, limit)
        field = self.field
        if not exponent:
            return field.one
        if field.degree == 1 and (size := self.size()) > 0:
            limit.check(size * exponent)
            den = self.den if self.den is field.fq.one else self.den**exponent
            return _element(field, [self.nums[0] ** exponent], den)
        result, reached = self, 1
        for bit in bin(exponent)[3:]:
            # The size grows in proportion to the exponent once it is past the basis's own.
            if (size := result.size()) > 1000:
                limit.check(size * exponent // reached)
            result, reached = result * result, 2 * reached
            if bit == "1":
                result, reached = result * self, reached + 1
        return result

    def twist(self, times: int = 1) -> "Element":
        """The Frobenius twist: this element to the power q^times.

        >>> FunctionField(3)("theta + 1").twist(2)
        theta^9 + 1
        """
        field = self.field
        if type(times) is not int:
            times = whole(times, "the number of twists")
        if not 0 <= times <= _MOST_TWISTS:
            raise InputError(f"the number of twists must be from 0 to {_MOST_TWISTS:,}")
        if not times or self is field.one:
            return self
        first, *others = self.nums
        if not any(others):
            power = field.q**times
            den = self.den if self.den is field.fq.one else inflate(self.den, power)
            return _element(field, [inflate(first, power), *others], den)
        element = self
        if times > 1 and self.height() > 1:
            limits.TWISTED_DEGREE.check((self.height() - 1) * field.q**times)
        for _ in range(times):
            nums = combination((inflate(f, field.q) for f in element.nums), field.frobenius)
            element = Element(field, nums, inflate(element.den, field.q))
        return element

    @property
    def numerator(self) -> "Element":
        """The element times its `denominator`: a polynomial in theta, or an integral element.

        >>> FunctionField(3)("(theta^2 - 1)/(2*theta^2 + 2*theta)").numerator
        2*theta + 1
        """
        return Element(self.field, self.nums, self.field.fq.one)

    @property
    def denominator(self) -> "Element":
        """The least monic polynomial in theta whose product with the element has no finite pole.

        >>> FunctionField(3, "c^2 = theta")("1/c").denominator
        theta
        """
        return self.field.rational(self.den)

    @property
    def degree(self) -> int | Fraction | None:
        """The degree in theta, or None for zero.

        Over an extension it is the largest among the places above infinity, and may be a fraction.

        >>> FunctionField(3)("1/(theta^2 + 1)").degree, FunctionField(3, "c^2 = theta").c.degree
        (-2, Fraction(1, 2))
        """
        if not self:
            return None
        degree = self.field.degree_at_infinity(self)
        return degree.numerator if degree.denominator == 1 else degree

    def factors(self) -> list[tuple["Element", int]]:
        """The monic primes of a nonzero element of F_q(theta), with their exponents.

        The leading coefficient comes first, unless it is 1, so the product is the element.

        >>> FunctionField(3)("(1 - theta^2)/theta^4").factors()
        [(2, 1), (theta, -4), (theta + 1, 1), (theta + 2, 1)]
        """
        field, ((top, *others), den) = self.field, self.in_powers_of_c()
        if not top or any(others):
            raise InputError(
                "only a nonzero element of F_q(theta) has factors: for one of an extension, "
                "see the field's `divisor`"
            )
        unit, primes = top.factor()
        primes += [(prime, -n) for prime, n in den.factor()[1]]
        primes.sort(key=lambda pair: (len(pair[0]), field.fq.codes(pair[0])[::-1]))
        leading = [] if unit.is_one() else [(field.fq.ring(unit), 1)]
        return [(field.rational(f), int(n)) for f, n in (*leading, *primes)]

    def scaled(self, factor: Poly) -> "Element":
        """The product with an element of F_q[theta]."""
        return Element(self.field, [f * factor for f in self.nums], self.den)

    def size(self) -> int:
        """The largest degree among the numerators and the denominator."""
        return max(len(self.den), *map(len, self.nums)) - 1

    def height(self) -> int:
        """The least m such that self / theta^m has no pole above infinity; 0 for zero."""
        nums = self.nums
        if len(nums) == 1:
            return (len(nums[0]) or 1) - len(self.den)
        most, weights = 1, self.field.weights
        for k, f in enumerate(nums):
            if f and (length := len(f) + weights[k]) > most:
                most = length
        return most - len(self.den)

    def over(self, denominator: Poly) -> Vector:
        """The numerators over a multiple of the denominator."""
        if denominator == self.den:
            return self.nums
        factor = denominator if self.den is self.field.fq.one else denominator // self.den
        return list(map(factor.__mul__, self.nums))

    def in_powers_of_c(self) -> tuple[Vector, Poly]:
        """Numerators of 1, c, c^2, ... and their monic denominator, in lowest terms."""
        if self.field.degree == 1:
            return self.nums, self.den
        return self._in_basis(*self.field.to_powers)

    def in_generators(self) -> tuple[Vector, Poly]:
        """Likewise, of the monomials in the generators: 1, a, a^2, ..., b, a*b, ... in a tower."""
        if self.field.degree == 1:
            return self.nums, self.den
        return self._in_basis(*self.field.to_monomials)

    def _in_basis(self, rows: Rows, denominator: Poly) -> tuple[Vector, Poly]:
        reduced = Element(self.field, combination(self.nums, rows), self.den * denominator)
        return reduced.nums, reduced.den

    def to_galois(self) -> tuple[list[Any], Any]:
        """The numerators of 1, c, c^2, ... and their common denominator, as `galois.Poly`.

        In a tower, they are the numerators of 1, a, a^2, ..., b, a*b, ...

        >>> FunctionField(3)("1/theta").to_galois()  # doctest: +SKIP
        ([Poly(1, GF(3))], Poly(x, GF(3)))
        """
        nums, den = self.in_generators()
        return [galois_poly(self.field.fq, f) for f in nums], galois_poly(self.field.fq, den)

    def to_sage(self) -> Any:
        """The element in SageMath's field, which is the user's own if this one came from there.

        >>> FunctionField(3)("1/theta").to_sage()  # doctest: +SKIP
        1/T
        """
        return self.field.sage_element(self)

    def __str__(self) -> str:
        fq = self.field.fq
        nums, den = self.in_generators()
        if len(nums) == 1:
            top = poly_text(fq, nums[0], "theta")
        else:
            pairs = zip(nums, self.field.monomials, strict=True)
            top = sum_text(reversed([(poly_text(fq, f, "theta"), power) for f, power in pairs]))
        return top if den.is_one() else fraction_text(top, poly_text(fq, den, "theta"))


def _element(field: Field, nums: Vector, den: Poly) -> Element:
    """For parts that are known to be in lowest terms, with a monic denominator."""
    x = object.__new__(Element)
    x.field, x.nums, x.den = field, nums, den
    return x


def _cancelled(nums: Vector, den: Poly, one: Poly) -> tuple[Vector, Poly]:
    """In lowest terms, for a monic denominator. If that is 1, it is the object `one`."""
    common = den
    for f in nums:
        if f and (common := common.gcd(f)).is_one():
            return nums, one if den.is_one() else den
    return [f // common if f else f for f in nums], one if common == den else den // common


def _from_codes(field: Field, nums: list[list[int]], den: list[int]) -> Element:
    return field.from_generators([field.fq.poly(f) for f in nums], field.fq.poly(den))


def common_denominator(field: Field, elements: Iterable[Element]) -> Poly:
    return lcm(field.fq.one, (x.den for x in elements))


def linearised(field: Field, tuples: Sequence[Sequence[Element]]) -> list[Vector]:
    """Vectors of polynomials that have the same F_q-linear relations as the tuples."""
    denominators = [common_denominator(field, column) for column in zip(*tuples, strict=True)]
    return [
        [f for x, den in zip(row, denominators, strict=True) for f in x.over(den)] for row in tuples
    ]


def in_monomials(field: Field, tuples: Sequence[Sequence[Element]]) -> tuple[Rows, Poly]:
    """Each tuple's numerators of the monomials in the generators, over one denominator."""
    written = [[x.in_generators() for x in row] for row in tuples]
    common = lcm(field.fq.one, (den for row in written for _, den in row))
    return [[f * (common // den) for nums, den in row for f in nums] for row in written], common


def canonical_basis(field: Field, tuples: Sequence[Sequence[Element]]) -> list[list[Element]]:
    """A basis of the F_q-span of the tuples that depends on the span alone, smallest first."""
    n, (vectors, den) = field.degree, in_monomials(field, tuples)
    return [
        [field.from_generators(vector[i : i + n], den) for i in range(0, len(vector), n)]
        for vector in reduced_basis(field.fq, vectors)
    ]
