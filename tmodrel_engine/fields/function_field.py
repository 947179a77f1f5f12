"""K = F_q(theta) and its finite extensions."""

from functools import cached_property, lru_cache
from typing import Any
from weakref import WeakValueDictionary

from ..algebra import limits
from ..algebra.errors import InputError, excerpt, expect
from ..algebra.evaluation import Names
from ..algebra.finite_field import FiniteField, Poly
from ..algebra.poly_matrix import Rows, adjugate
from ..algebra.polynomial import Polynomial, read_finite_field, read_poly
from ..algebra.polys import Vector, combination
from ..algebra.twisted import Twisted
from ..algebra.typeset import typeset
from .divisors import Divisor, principal_divisor
from .element import Element, common_denominator
from .integral_basis import IntegralBasis, integral_basis
from .irreducibility import component_factor, singular_factor
from .order import Order
from .places import Place, decompose
from .reading import Elements, read_curve, read_element

Curve = tuple[Element, ...]


class FunctionField:
    """The field F_q(theta), or its extension by a root c of an irreducible polynomial.

    `z` generates F_q: it is a root of `modulus`, by default of the Conway polynomial.
    Equal fields are one object. Call the field to make an element.

    >>> L = FunctionField(3, "c^2 = theta^3 - theta - 1")
    >>> L.genus, L("c^2 + 1")
    (1, theta^3 + 2*theta)
    """

    def __new__(cls, q: int, extension: Any = None, *, modulus: Any = None) -> "FunctionField":
        return read_field(read_finite_field(q, modulus, {}), extension, {})

    def _set_up(self, fq: FiniteField, curve: Curve) -> None:
        self._fq, self._curve = fq, curve
        self.q = fq.q
        self.degree = max(len(curve), 1)
        self._base = base = function_field(fq, ()) if curve else self
        # The model is monic and integral in y = scale * c.
        self._scale = scale = common_denominator(base, curve)
        for i, a in enumerate(curve):
            limits.CURVE_DEGREE.check(a._size() + scale.degree() * (self.degree - i - 1))
        lower = [a._over(scale)[0] * scale ** (self.degree - i - 1) for i, a in enumerate(curve)]
        self._basis = self._irreducible_basis(lower or [fq.zero])
        self._order, self._weights = self._basis.order, self._basis.weights
        self._places: dict[tuple[int, ...], list[Place]] = {}

        self.zero, self.one = self._rational(fq.zero), self._rational(fq.one)
        self.theta, self.z = self._rational(fq.x), self._rational(fq.ring(fq.z))
        self.t = Polynomial(fq, fq.x)
        self._symbols = {"theta": self.theta, "z": self.z}
        if self.degree > 1:
            self._symbols["c"] = self._from_powers(self._order.units[1], fq.one)
        elif curve:
            self._symbols["c"] = self._rational(-lower[0], scale)
        self._elements = Elements(self)

    def _irreducible_basis(self, lower: Vector) -> IntegralBasis:
        if self.degree == 1:
            return integral_basis(self._fq, lower)
        factor = singular_factor(self._base, lower)
        if factor is None:
            basis = integral_basis(self._fq, lower)
            factor = component_factor(self._base, lower, basis)
            if factor is None:
                return basis
        scale = self._base._rational(self._scale)
        in_c = Twisted(
            (key, a / scale ** (factor.t_degree - key[1])) for key, a in factor.terms.items()
        )
        raise InputError(
            f"the extension {excerpt(self.extension, 200)} is not irreducible over {self._base}: "
            f"it has the factor {in_c.text('c')}"
        )

    def __reduce__(self) -> tuple[object, ...]:
        return function_field, (self._fq, self._curve)

    def __call__(self, value: Any) -> Element:
        """The element for text, an integer, an element of K, or a SymPy or galois object."""
        return read_element(self, value, {})

    def polynomial(self, value: Any) -> Polynomial:
        """An element of F_q[t], from text or from its coefficients from the constant up."""
        return Polynomial(self._fq, read_poly(self._fq, value))

    @property
    def c(self) -> Element:
        """The generator of the extension."""
        return self("c")

    @property
    def extension(self) -> str | None:
        """The minimal polynomial of c, or None for K."""
        return Twisted.in_t([*self._curve, self._base.one]).text("c") if self._curve else None

    @property
    def constant_field_degree(self) -> int:
        """The degree over F_q of the exact constant field."""
        return self._weights.count(0)

    @property
    def genus(self) -> int:
        """The genus over the exact constant field."""
        return 1 + (sum(self._weights) - self.degree) // self.constant_field_degree

    def integral_basis(self, *, at_infinity: bool = False) -> list[Element]:
        """A basis of the integral closure of F_q[theta], or of the valuation ring at infinity."""
        fq = self._fq
        return [
            Element(self, unit, fq.one.left_shift(weight * at_infinity))
            for unit, weight in zip(self._order.units, self._weights, strict=True)
        ]

    def infinite_places(self) -> list[Place]:
        """The poles of theta."""
        return list(self._places_above(None))

    def places_above(self, prime: Any) -> list[Place]:
        """The zeros of an irreducible polynomial in theta."""
        nums, den = self(prime)._in_powers_of_c()
        if (
            any(nums[1:])
            or not den.is_one()
            or nums[0].degree() < 1
            or not nums[0].is_irreducible()
        ):
            raise InputError(f"{excerpt(prime)} is not an irreducible polynomial in theta")
        return list(self._places_above(nums[0].monic()))

    def divisor(self, element: Any) -> Divisor:
        """The divisor of a nonzero element."""
        x = self(element)
        if not x:
            raise InputError("zero has no divisor")
        return principal_divisor(self, [x])

    def __repr__(self) -> str:
        return f"F_{self.q}(theta)" + (f"[c]/({self.extension})" if self._curve else "")

    def _repr_latex_(self) -> str:
        quotient = rf"[c]/\left({typeset(self.extension)}\right)" if self.extension else ""
        return rf"$\mathbb{{F}}_{{{self.q}}}(\theta){quotient}$"

    def _places_above(self, prime: Poly | None) -> list[Place]:
        key = () if prime is None else tuple(self._fq.codes(prime))
        if key not in self._places:
            self._places[key] = decompose(self, prime)
        return self._places[key]

    def _rational(self, numerator: Poly, denominator: Poly | None = None) -> Element:
        nums = [numerator] if self.degree == 1 else [numerator * f for f in self._order.one]
        return Element(self, nums, self._fq.one if denominator is None else denominator)

    def _from_powers(self, nums: Vector, denominator: Poly) -> Element:
        """The sum of nums[i] * c^i, over the denominator."""
        rows, determinant = self._powers_of_c
        return Element(self, combination(nums, rows), denominator * determinant)

    @cached_property
    def _to_powers(self) -> tuple[Rows, Poly]:
        """The integral basis in the powers of c, as rows and a denominator."""
        rows = [[f * self._scale**i for i, f in enumerate(row)] for row in self._basis.rows]
        return rows, self._basis.denominator

    @cached_property
    def _powers_of_c(self) -> tuple[Rows, Poly]:
        rows, denominator = self._to_powers
        inverse, determinant = adjugate(self._fq, rows)
        return [[f * denominator for f in row] for row in inverse], determinant

    @cached_property
    def _frobenius(self) -> Rows:
        """The q-th powers of the integral basis."""
        limits.TWISTED_DEGREE.check(self.q * max(self._weights) * self.degree)
        return [self._order.power(unit, self.q) for unit in self._order.units]

    @cached_property
    def _infinite_order(self) -> Order:
        return self._order.at_infinity(self._weights)


_alive: WeakValueDictionary[tuple[FiniteField, Curve], FunctionField] = WeakValueDictionary()


@lru_cache(maxsize=256)
def function_field(fq: FiniteField, curve: Curve) -> FunctionField:
    """The one field for a monic polynomial, given without its top coefficient; K for none."""
    field = _alive.get((fq, curve))
    if field is None:
        field = object.__new__(FunctionField)
        field._set_up(fq, curve)
        _alive[fq, curve] = field
    return field


def read_field(fq: FiniteField, extension: Any, names: Names) -> FunctionField:
    base = function_field(fq, ())
    return base if extension is None else function_field(fq, read_curve(base, extension, names))


def check_field(field: object) -> FunctionField:
    return expect(field, FunctionField, "the field")
