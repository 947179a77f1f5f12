"""Read an equation, such as theta = c + 1/c, that has its generator in a denominator."""

from typing import Any

from ..algebra import InputError
from ..notation import Ring
from ..rings import Twisted
from .element import Element
from .reading import Operator, Operators

Quotient = tuple[Operator, Operator]


class RationalFunctions(Ring[Quotient]):
    """Numerators and denominators in lowest terms, from polynomials in a generator."""

    def __init__(self, polynomials: Operators) -> None:
        self._ring, self.q, self.fq = polynomials, polynomials.q, polynomials.fq
        self._one = polynomials.field.one
        self.symbols = {name: self._lowest(f, self._one) for name, f in polynomials.symbols.items()}

    def convert(self, value: Any) -> Quotient:
        return self._lowest(self._ring.convert(value), self._one)

    def add(self, terms: list[Quotient]) -> Quotient:
        times, (top, bottom) = self._ring.multiply, terms[0]
        for f, g in terms[1:]:
            total = self._ring.add([times(top, g), times(f, bottom)])
            top, bottom = self._lowest(total, times(bottom, g))
        return top, bottom

    def negate(self, a: Quotient) -> Quotient:
        return -a[0], a[1]

    def multiply(self, a: Quotient, b: Quotient) -> Quotient:
        return self._lowest(*map(self._ring.multiply, a, b))

    def divide(self, a: Quotient, b: Quotient) -> Quotient:
        return self.multiply(a, self.power(b, -1))

    def power(self, a: Quotient, exponent: int) -> Quotient:
        parts = a if exponent >= 0 else a[::-1]
        return self._lowest(*(self._ring.power(_plain(f), abs(exponent)) for f in parts))

    def twist(self, a: Quotient, times: int) -> Quotient:
        return self._lowest(*(self._ring.twist(_plain(f), times) for f in a))

    def _lowest(self, *parts: Element | Operator) -> Quotient:
        top, bottom = (f if isinstance(f, Twisted) else Twisted.in_t([f]) for f in parts)
        if not bottom:
            raise InputError("division by zero")
        common = top.gcd(bottom)
        return divmod(top, common)[0], divmod(bottom, common)[0]


def _plain(f: Operator) -> Element | Operator:
    """A nonzero constant as an element, whose powers have their own limit."""
    return f.terms[0, 0] if f.t_degree == 0 else f
