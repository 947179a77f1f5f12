"""Monomials for all of L: partial fractions in theta, times the members of the integral basis."""

from collections.abc import Callable, Collection, Iterator
from itertools import product
from typing import NamedTuple

from ...algebra import (
    Bivariate,
    FiniteField,
    Poly,
    Sparse,
    add_multiple,
    digits_in_base,
    prime_factors,
    scaled,
)
from ...fields import Element, Field
from .monomials import MONOMIALS, Monomials, t_length

# With fewer monomials in a factor, the remembered products of monomials are the faster way.
_MANY = 16
# Factoring is slow beyond this degree. Squarefree and pairwise coprime "primes" serve as well.
_LONGEST_FACTORED = 100


class _Monomial(NamedTuple):
    """theta^power * w_member / primes[prime]^order.

    Either the power is below the degree of the prime, or the order and `prime` are both 0.
    """

    order: int
    prime: int
    power: int
    member: int


class PartialFractions(Monomials):
    """Monomials are numbered as they are met, and their products and twists are remembered."""

    def __init__(
        self,
        field: Field,
        fq: FiniteField | None = None,
        embed: Callable[[Poly], Poly] = lambda f: f,
    ) -> None:
        super().__init__(field, fq, embed)
        self._primes: list[Poly] = []
        self._monomials: list[_Monomial] = []
        self._numbers: dict[_Monomial, int] = {}
        self._elements: dict[int, Element] = {}
        self._products: dict[tuple[int, int], Sparse] = {}
        self._twists: dict[int, Sparse] = {}
        # For a large q the twists of the integral basis are out of reach, and seldom needed.
        if len(self.one) == 1:
            self._twists = {monomial: {monomial: self.fq.one} for monomial in self.one}

    def _number(self, monomial: _Monomial) -> int:
        if monomial not in self._numbers:
            self._numbers[monomial] = len(self._monomials)
            self._monomials.append(monomial)
        return self._numbers[monomial]

    def expand(self, x: Element) -> Sparse:
        return {
            self._number(_Monomial(order, prime, power, member)): self.fq.ring(c)
            for order, prime, member, numerator in self._fractions(x)
            for power, c in enumerate(self._embed(numerator).coeffs())
            if not c.is_zero()
        }

    def _fractions(self, x: Element) -> Iterator[tuple[int, int, int, Poly]]:
        """The order, prime, member and numerator of each partial fraction."""
        for member, f in enumerate(x.nums):
            yield 0, 0, member, f // x.den
        for index, order in self._orders(x.den).items():
            prime = self._primes[index]
            modulus = prime**order
            here = x.den.gcd(modulus)
            scale = (x.den // here).inverse_mod(here) * (modulus // here)
            for member, f in enumerate(x.nums):
                for place, digit in digits_in_base(f * scale % modulus, prime, order):
                    yield order - place, index, member, digit

    def _orders(self, den: Poly) -> dict[int, int]:
        """The least power of each prime whose product the denominator divides."""
        orders: dict[int, int] = {}
        for piece, order in den.factor_squarefree()[1] if den.degree() else ():
            index = 0
            while not piece.is_one():
                if index == len(self._primes):
                    is_short = piece.degree() <= _LONGEST_FACTORED
                    self._primes += prime_factors(piece) if is_short else [piece]
                if not (shared := piece.gcd(self._primes[index])).is_one():
                    orders[index], piece = max(order, orders.get(index, 0)), piece // shared
                index += 1
        return orders

    def from_bivariate(self, f: Bivariate) -> Sparse:
        return scaled(self.one, f[0]) if len(f) == 1 and f[0] else super().from_bivariate(f)

    def element(self, monomial: int) -> Element:
        if monomial not in self._elements:
            order, prime, power, member = self._monomials[monomial]
            nums = [f.left_shift(power) for f in self.field.order.units[member]]
            den = self._primes[prime] ** order if order else self.field.fq.one
            self._elements[monomial] = Element(self.field, nums, den)
        return self._elements[monomial]

    def multiply(self, f: Sparse, g: Sparse) -> Sparse:
        if self.one in (f, g):
            return dict(f if g == self.one else g)
        total: Sparse = {}
        is_long = self.fq is self.field.fq and min(len(f), len(g)) >= _MANY
        if is_long and t_length(f) * t_length(g) < len(f) * len(g):
            # Long fractions have many monomials, and few coefficients in t.
            for (i, x), (j, y) in product(enumerate(self.in_t(f)), enumerate(self.in_t(g))):
                add_multiple(total, self.expand(x * y), self.fq.one.left_shift(i + j))
            return total
        for (i, a), (j, b) in product(f.items(), g.items()):
            pair = (i, j) if i < j else (j, i)
            if pair not in self._products:
                self._products[pair] = self.expand(self.element(i) * self.element(j))
            add_multiple(total, self._products[pair], a * b)
        return total

    def twist(self, f: Sparse) -> Sparse:
        total: Sparse = {}
        for i, a in f.items():
            if i not in self._twists:
                self._twists[i] = self.expand(self.element(i).twist())
            add_multiple(total, self._twists[i], a)
        return total

    def priority(self, monomial: int) -> int:
        return self._monomials[monomial].order << 32 | self._height(monomial)

    def _height(self, monomial: int) -> int:
        """The least n >= 0 such that the monomial over theta^n has no pole above infinity."""
        order, prime, power, member = self._monomials[monomial]
        below = order * self._primes[prime].degree() if order else 0
        return max(power + self.field.weights[member] - below, 0)

    def solution_space(self, size: int, occurring: Collection[int]) -> tuple[int, ...]:
        q, weights = self.field.q, self.field.weights
        height = max(
            self._share(size, q - 1), self._share(max(map(self._height, occurring), default=0), q)
        )
        orders: dict[int, int] = {}
        for order, prime, _, _ in (self._monomials[m] for m in occurring):
            if order:
                orders[prime] = max(orders.get(prime, 0), self._share(order, q))
        poles = sum(order * self._primes[prime].degree() for prime, order in orders.items())
        MONOMIALS.check(sum(poles + max(height - weight + 1, 0) for weight in weights))
        space = []
        for member, weight in enumerate(weights):
            space += [_Monomial(0, 0, power, member) for power in range(height - weight + 1)]
            space += [
                _Monomial(order, prime, power, member)
                for prime, most in sorted(orders.items())
                for order in range(1, most + 1)
                for power in range(self._primes[prime].degree())
            ]
        return tuple(sorted(map(self._number, space), key=self.priority, reverse=True))

    def _share(self, order: int, parts: int) -> int:
        """A whole bound for a pole of at most order / parts, where a prime of K has order 1.

        The orders at a place are multiples of 1/e, and e is at most the degree of the field.
        """
        ramifications = range(1, self.field.degree + 1)
        return max(-(order * e // parts // -e) for e in ramifications)
