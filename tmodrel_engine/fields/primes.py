"""The primes of A = F_q[theta]: reading one, and the rings O/P^n."""

from collections.abc import Sequence
from typing import Any

from ..algebra import InputError, Limit, Poly, Vector, combination, prime_factors
from ..notation import Names, poly_text
from .element import Element, Field
from .reading import read_element

PRIME_DEGREE = Limit("the degree of a `prime`", 2000)

_LONGEST_SHOWN = 200


def read_prime(field: Field, value: Any, names: Names, limit: Limit = PRIME_DEGREE) -> Poly:
    """The monic generator of the ideal of an irreducible polynomial in theta."""
    element = read_element(field, value, names)
    (f, *others), den = element.in_powers_of_c()
    refusal = "{} is not an irreducible polynomial in theta: it {}"
    if any(others) or not den.is_one() or f.degree() < 1:
        fault = "has a denominator" if not den.is_one() else f"is a constant of F_{field.q}"
        fault = "does not lie in F_q(theta)" if any(others) else fault
        raise InputError(refusal.format(_shortened(element), fault))
    limit.check(f.degree())
    if not f.is_irreducible():
        least = min(prime_factors(f), key=lambda g: (g.degree(), field.fq.codes(g)[::-1]))
        fault = f"has the factor {_shortened(field.rational(least))}"
        raise InputError(refusal.format(_shortened(element), fault))
    return f.monic()


def _shortened(x: Element) -> str:
    text = str(x)
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "..."


class ResidueRing:
    """O/P^exponent, where O is the integral closure of A in the field, and P a prime of A.

    An element is its vector of coordinates in the integral basis, each reduced modulo the
    `modulus`. So P may split, or ramify. No power is ever taken in O itself.
    """

    def __init__(self, field: Field, prime: Poly, exponent: int = 1) -> None:
        self.field, self.prime, self.modulus = field, prime, prime**exponent
        self._twisted_bases: dict[int, list[Vector]] = {}

    def residue(self, x: Element) -> Vector:
        """That of an element without a pole above the prime."""
        nums = [f % self.modulus for f in x.nums]
        if x.den.is_one():
            return nums
        if not x.den % self.prime:
            prime = poly_text(self.field.fq, self.prime, "theta")
            raise InputError(
                f"{_shortened(x)} has no residue: its denominator has the factor {prime}"
            )
        return self.scaled(nums, self.inverse(x.den))

    def element(self, a: Vector) -> Element:
        """The representative whose coordinates have the least degrees."""
        return Element(self.field, a, self.field.fq.one)

    def inverse(self, f: Poly) -> Poly:
        """That of a polynomial that the prime does not divide."""
        return (f % self.modulus).xgcd(self.modulus)[1]

    def scaled(self, a: Sequence[Poly], factor: Poly) -> Vector:
        return [f * factor % self.modulus for f in a]

    def multiply(self, a: Sequence[Poly], b: Sequence[Poly]) -> Vector:
        return self.field.order.multiply(a, b, self.modulus)

    def twist(self, a: Vector, times: int = 1) -> Vector:
        """a^(q^times)."""
        if not times:
            return a
        order, modulus, power = self.field.order, self.modulus, self.field.q**times
        twisted = [f.pow_mod(power, modulus) if len(f) > 1 else f for f in a]
        if not any(a[1:]):
            return twisted
        if times not in self._twisted_bases:
            self._twisted_bases[times] = [order.power(w, power, modulus) for w in order.units]
        return [f % modulus for f in combination(twisted, self._twisted_bases[times])]
