"""L[t] as a free module over F_q[t]: a basis of L over F_q, whose members are called monomials.

Monomials are numbered from 0, and an element of L[t] is a sparse vector of polynomials in t.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping
from functools import cached_property

from ...algebra import (
    Bivariate,
    FiniteField,
    Limit,
    Poly,
    Sparse,
    add_multiple,
    bivariate,
    combination,
    dense,
    sparse,
)
from ...fields import Completion, Element, Field, common_denominator
from .tags import Images

MONOMIALS = Limit("the dimension over F_q of the space that holds a block's coefficients", 10_000)

# From this many terms in each factor, one long product is faster than all the short ones.
_LONG_PRODUCT = 12


class Monomials(ABC):
    """The arithmetic of L[t], or of a subring that holds theta."""

    def __init__(
        self,
        field: Field,
        fq: FiniteField | None = None,
        embed: Callable[[Poly], Poly] = lambda f: f,
    ) -> None:
        """The polynomials in t are over `fq`, which the twist fixes.

        That is F_q; or its prime field, if that holds all coefficients; or an extension, to which
        `embed` takes polynomials over F_q.
        """
        self.field, self.fq, self._embed = field, fq or field.fq, embed
        self._shift_powers: dict[int, Sparse] = {}
        # By the size and the sign of a block's equation, and the space that holds its g.
        self.known_images: dict[tuple[int, int, tuple[int, ...]], Images] = {}

    @cached_property
    def one(self) -> Sparse:
        return self.expand(self.field.one)

    @abstractmethod
    def expand(self, x: Element) -> Sparse:
        """An element of L, as a constant in t."""

    @abstractmethod
    def element(self, monomial: int) -> Element: ...

    @abstractmethod
    def multiply(self, f: Sparse, g: Sparse) -> Sparse: ...

    @abstractmethod
    def twist(self, f: Sparse) -> Sparse:
        """f^(1): the coefficients in L to the power q."""

    @abstractmethod
    def priority(self, monomial: int) -> int:
        """Larger for a worse pole. It guides the choice of pivots, and changes no answer."""

    @abstractmethod
    def solution_space(self, size: int, occurring: Collection[int]) -> tuple[int, ...]:
        """Monomials, by falling priority, whose span holds each g that solves a block's equation.

        That is g (t - theta)^size - e g^(1) = S, for a constant e and S in the span of `occurring`.
        """

    def in_t(self, f: Sparse) -> list[Element]:
        """The coefficients of the powers of t."""
        den = common_denominator(self.field, map(self.element, f))
        rows = [self.element(monomial).over(den) for monomial in f]
        slices = ([self.fq.ring(a[k]) for a in f.values()] for k in range(t_length(f)))
        return [Element(self.field, combination(scalars, rows), den) for scalars in slices]

    def from_t(self, coefficients: Mapping[int, Element]) -> Sparse:
        total: Sparse = {}
        for power, x in coefficients.items():
            add_multiple(total, self.expand(x), self.fq.one.left_shift(power))
        return total

    def leading(self, f: Sparse, completion: Completion) -> tuple[int, Poly]:
        """The least order at a place above infinity, and the polynomial in t that has it."""
        series = {m: completion.expand(x, 1) for m, x in enumerate(self.in_t(f)) if x}
        order = min(first.order for first in series.values())
        tops = (first.terms.left_shift(m) for m, first in series.items() if first.order == order)
        return order, sum(tops, completion.residue.zero)

    def add_product(self, total: Sparse, f: Sparse, g: Sparse) -> None:
        """Add f g to the total, in place."""
        add_multiple(total, self.multiply(f, g), self.fq.one)

    def times_shift(self, f: Sparse, size: int) -> Sparse:
        """f (t - theta)^size."""
        return self.multiply(f, self.shift_power(size))

    def from_bivariate(self, f: Bivariate) -> Sparse:
        total: Sparse = {}
        for power, coefficient in enumerate(f):
            if coefficient:
                theta_power = self.field.rational(self.field.fq.one.left_shift(power))
                add_multiple(total, self.expand(theta_power), coefficient)
        return total

    def shift_power(self, size: int) -> Sparse:
        """(t - theta)^size."""
        if size not in self._shift_powers:
            binomials = ((self.fq.one - self.fq.x) ** size).coeffs()
            self._shift_powers[size] = self.from_bivariate(
                [self.fq.ring(c).left_shift(size - j) for j, c in enumerate(binomials)]
            )
        return self._shift_powers[size]


def t_length(f: Sparse) -> int:
    """One more than the degree in t."""
    return max(map(len, f.values()), default=0)


def _add_terms(total: Sparse, f: Sparse, g: Sparse) -> None:
    """Add the product of two polynomials in theta, term by term."""
    for i, a in f.items():
        is_one = a.is_one()
        for j, b in g.items():
            term, known = b if is_one else a * b, total.get(power := i + j)
            if known is None:
                total[power] = term
            elif new := known + term:
                total[power] = new
            else:
                del total[power]


class PowersOfTheta(Monomials):
    """F_q[theta][t], where monomial j is theta^j."""

    def expand(self, x: Element) -> Sparse:
        coefficients = enumerate(self._embed(x.nums[0]).coeffs())
        return {j: self.fq.ring(c) for j, c in coefficients if not c.is_zero()}

    def element(self, monomial: int) -> Element:
        return self.field.rational(self.field.fq.one.left_shift(monomial))

    def from_bivariate(self, f: Bivariate) -> Sparse:
        return sparse(f)

    def to_bivariate(self, f: Sparse) -> Bivariate:
        return dense(f, max(f, default=-1) + 1, self.fq.zero)

    def leading(self, f: Sparse, completion: Completion) -> tuple[int, Poly]:
        return -max(f), f[max(f)]

    def times_shift(self, f: Sparse, size: int) -> Sparse:
        if len(f) < _LONG_PRODUCT:
            return super().times_shift(f, size)
        return sparse(bivariate.times_shift(self.to_bivariate(f), self.fq.p, size))

    def multiply(self, f: Sparse, g: Sparse) -> Sparse:
        if len(f) > len(g):
            f, g = g, f
        if len(f) >= _LONG_PRODUCT and max(f) + max(g) < len(f) * len(g) // _LONG_PRODUCT:
            return self.from_bivariate(
                bivariate.multiply(self.to_bivariate(f), self.to_bivariate(g))
            )
        total: Sparse = {}
        _add_terms(total, f, g)
        return total

    def add_product(self, total: Sparse, f: Sparse, g: Sparse) -> None:
        if len(f) < _LONG_PRODUCT:
            _add_terms(total, f, g)
        else:
            super().add_product(total, f, g)

    def twist(self, f: Sparse) -> Sparse:
        q = self.field.q
        return {j * q: coefficient for j, coefficient in f.items()}

    def priority(self, monomial: int) -> int:
        return monomial

    def solution_space(self, size: int, occurring: Collection[int]) -> tuple[int, ...]:
        degree = max(size // (self.field.q - 1), max(occurring, default=0) // self.field.q)
        MONOMIALS.check(degree + 1)
        return tuple(range(degree, -1, -1))
