"""Polynomials over F_q as users meet them: they print, compare and pickle."""

from collections.abc import Iterable
from typing import Any

from . import limits
from .errors import InputError, excerpt, whole
from .evaluation import Names, Ring, evaluate
from .finite_field import FiniteField, Poly, finite_field, prime_power
from .foreign import galois_poly, plain
from .parser import parse
from .typeset import Formula, poly_text


class Polynomial(Formula):
    """An element of F_q[t]. Get one from `FunctionField.t` or `FunctionField.polynomial`."""

    __slots__ = ("_fq", "_raw")

    def __init__(self, fq: FiniteField, raw: Poly) -> None:
        self._fq, self._raw = fq, raw

    @property
    def coeffs(self) -> list[int]:
        """The coefficients from the constant up, each as its base-p digits in z."""
        return self._fq.codes(self._raw)

    @property
    def degree(self) -> int:
        """The degree, or -1 for zero."""
        return self._raw.degree()

    def to_galois(self) -> Any:
        return galois_poly(self._fq, self._raw)

    def __str__(self) -> str:
        return poly_text(self._fq, self._raw, "t")

    def __bool__(self) -> bool:
        return bool(self._raw)

    def __hash__(self) -> int:
        return hash(tuple(self.coeffs))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Polynomial):
            return self._fq is other._fq and self._raw == other._raw
        return self._raw == self._fq.ring(other) if isinstance(other, int) else NotImplemented

    def __reduce__(self) -> tuple[object, ...]:
        return from_codes, (self._fq, self.coeffs)

    def __add__(self, other: object) -> "Polynomial":
        return Polynomial(self._fq, self._raw + read_poly(self._fq, other))

    def __neg__(self) -> "Polynomial":
        return Polynomial(self._fq, -self._raw)

    def __sub__(self, other: object) -> "Polynomial":
        return Polynomial(self._fq, self._raw - read_poly(self._fq, other))

    def __rsub__(self, other: object) -> "Polynomial":
        return -self + other

    def __mul__(self, other: object) -> "Polynomial":
        return Polynomial(self._fq, self._raw * read_poly(self._fq, other))

    def __pow__(self, exponent: int) -> "Polynomial":
        return Polynomial(
            self._fq, _Polynomials(self._fq, "t").power(self._raw, whole(exponent, "an exponent"))
        )

    def __divmod__(self, other: object) -> tuple["Polynomial", "Polynomial"]:
        if not (divisor := read_poly(self._fq, other)):
            raise InputError("division by zero")
        quotient, remainder = divmod(self._raw, divisor)
        return Polynomial(self._fq, quotient), Polynomial(self._fq, remainder)

    def __floordiv__(self, other: object) -> "Polynomial":
        return divmod(self, other)[0]

    def __mod__(self, other: object) -> "Polynomial":
        return divmod(self, other)[1]

    __radd__ = __add__
    __rmul__ = __mul__


def from_codes(fq: FiniteField, codes: Iterable[int]) -> Polynomial:
    return Polynomial(fq, fq.poly(codes))


class _Polynomials(Ring[Poly]):
    def __init__(self, fq: FiniteField, variable: str) -> None:
        self.fq, self.q = fq, fq.q
        self.symbols = {"z": fq.ring(fq.z), variable: fq.x}

    def convert(self, value: Any) -> Poly:
        return self.fq.ring(value % self.fq.p)

    def add(self, terms: list[Poly]) -> Poly:
        return sum(terms, self.fq.zero)

    def negate(self, a: Poly) -> Poly:
        return -a

    def multiply(self, a: Poly, b: Poly) -> Poly:
        limits.T_DEGREE.check(a.degree() + b.degree())
        return a * b

    def divide(self, a: Poly, b: Poly) -> Poly:
        if not b:
            raise InputError("division by zero")
        if a % b:
            raise InputError("the quotient is not a polynomial")
        return a // b

    def power(self, a: Poly, exponent: int) -> Poly:
        if exponent < 0:
            return self.power(self.divide(self.fq.one, a), -exponent)
        limits.T_DEGREE.check(a.degree() * exponent)
        if a.degree() < 1 and exponent:
            exponent = (exponent - 1) % (self.fq.q - 1) + 1
        return a**exponent


def read_poly(fq: FiniteField, value: Any) -> Poly:
    """An element of F_q[t] from text, a list of coefficients, or another library's object."""
    if isinstance(value, Polynomial):
        if value._fq is not fq:
            raise InputError(f"the polynomial {excerpt(value)} is over another finite field")
        return value._raw
    value = plain(value, fq, "t")
    if not isinstance(value, list):
        return evaluate(parse(str(value)), _Polynomials(fq, "t"), {})
    if not all(isinstance(code, int) and 0 <= code < fq.q for code in value):
        raise InputError(f"coefficients must be integers from 0 to q - 1, not {excerpt(value)}")
    return fq.poly(value)


def read_finite_field(q: int, modulus: Any, names: Names) -> FiniteField:
    """F_q, where z is a root of `modulus`: a polynomial in z over F_p, or None for Conway's."""
    if modulus is None:
        return finite_field(q)
    p, degree = prime_power(q)
    fp = finite_field(p)
    text = str(plain(modulus, fp, "z"))
    f = evaluate(parse(text, equation=True), _Polynomials(fp, "z"), names)
    if f.degree() != degree or not f.is_irreducible():
        raise InputError(
            f"the modulus {excerpt(text)} must be irreducible of degree {degree} over F_{p}"
        )
    return finite_field(q, fp.codes(f.monic()))
