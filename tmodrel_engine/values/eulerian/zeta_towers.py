"""The exact answers on multizeta values. Their data lie in the prime field, where FLINT is fastest.

A ratio is a numerator and a denominator, polynomials in t over F_p that stand for ones in theta.
"""

from dataclasses import replace
from functools import cache, lru_cache

from ...algebra import (
    Bivariate,
    CheckError,
    FiniteField,
    Poly,
    Sparse,
    bivariate,
    finite_field,
    inflate,
    sparse,
)
from ...fields import FunctionField
from ...notation import Index
from ..blocks import BlockEquations, PowersOfTheta, cached_by_weight
from ..definitions import factorials, p_th_root, power_sum, zeta_over_period
from .screen import Screen
from .tower import Tower

Ratio = tuple[Poly, Poly]

# Setting up the screen costs as much as exact tests whose squared weights add up to this.
_COST_OF_SCREEN = 10_000


class ZetaTowers:
    """Every index is decided block by block, with no short cut.

    The blocks take the numerators of the h_s in place of the H_(s-1), which are multiples of them.
    A tower's `annihilator` takes up their denominators, so it is not the least one.
    """

    def __init__(self, q: int, method: str | None = None) -> None:
        """With a method, that finds the relations in each block."""
        self.q, self.field = q, FunctionField(q)
        self.fp = finite_field(self.field.fq.p)
        self._ring = PowersOfTheta(self.field, None if method else self.fp)
        self._empty = Tower.empty(BlockEquations(self._ring, method))
        self._tower = cached_by_weight(self._build, sum)
        self.is_eulerian = lru_cache(maxsize=1 << 16)(self._is_eulerian)
        self.ratio = lru_cache(maxsize=256)(self._ratio)
        self.annihilator = lru_cache(maxsize=256)(self._annihilator)

    def _ratio(self, s: Index) -> Ratio:
        """zeta(s) / period^weight in lowest terms, for an Eulerian index."""
        tower = self._eulerian_tower(s)
        numerator = tower.over_period(len(s), self.field.infinite_places()[0])
        return self._lowest(numerator, tower.annihilator)

    def zeta_ratio(self, s: Index) -> Ratio | None:
        """zeta(s) / zeta(weight), for an index that is not Eulerian, if that lies in K.

        It does when a relation ties the point of the top block to that of zeta(weight).
        """
        # When q - 1 divides the weight, zeta(weight) is itself Eulerian (Carlitz).
        possible = sum(s) % (self.q - 1) and self.is_eulerian(s[1:])
        return self._zeta_ratio(s) if possible else None

    def _zeta_ratio(self, s: Index) -> Ratio | None:
        weight, suffix = sum(s), self._eulerian_tower(s[1:])
        (first, below), (whole, divisor) = self._factor(s[0]), self._factor(weight)
        own, zeta = suffix.free_parts(weight, [suffix.point(first), whole])
        k = next(k for k, f in enumerate(zeta) if f)
        if any(f * zeta[k] != g * own[k] for f, g in zip(own, zeta, strict=True)):
            return None
        sign = (-1) ** (len(s) - 1)
        return self._lowest(own[k] * divisor * sign, zeta[k] * below * suffix.annihilator)

    def _is_eulerian(self, s: Index) -> bool:
        return not s or (self.is_eulerian(s[1:]) and self._tower(s) is not None)

    def _annihilator(self, s: Index) -> Poly:
        """That of the special point. Each block adds what the factorials leave of a denominator."""
        if not s:
            return self.fp.one
        denominator, later = self.ratio(s)[1], self.annihilator(s[1:])
        return later * (denominator // denominator.gcd(later * factorials(self.fp, self.q, s)))

    def _build(self, s: Index) -> Tower | None:
        """For an index whose suffix is Eulerian."""
        if not s:
            return self._empty
        numerator, denominator = self._factor(s[0])
        tower = self._eulerian_tower(s[1:]).extended(s[0], numerator)
        return tower and replace(tower, annihilator=tower.annihilator * denominator)

    def _eulerian_tower(self, s: Index) -> Tower:
        tower = self._tower(s)
        if tower is None:
            raise CheckError("the point of an Eulerian value is not torsion")
        return tower

    def _factor(self, s: int) -> tuple[Sparse, Poly]:
        numerator, denominator = power_sum(self._ring.fq, self.q, s)
        return sparse(numerator), denominator

    def _lowest(self, numerator: Poly, denominator: Poly) -> Ratio:
        fq = self._ring.fq
        numerator, denominator = lowest(numerator, denominator)
        return converted(numerator, fq, self.fp), converted(denominator, fq, self.fp)


class ScreenedZetaTowers(ZetaTowers):
    """The same answers, by theorems wherever one spares a tower."""

    def __init__(self, q: int) -> None:
        super().__init__(q)
        self._screen, self._tested = Screen(q, self._carry), 0

    def is_screened_out(self, s: Index) -> bool:
        """True only if an index of depth 2 or more, whose suffix is Eulerian, is not zeta-like."""
        weight = sum(s)
        self._tested += weight**2
        if self._tested <= _COST_OF_SCREEN:
            return False
        if weight % (self.q - 1):
            return self._screen.is_not_zeta_like(s)
        return self._screen.is_not_torsion(s)

    def _ratio(self, s: Index) -> Ratio:
        p = self.fp.p
        if len(s) == 1:
            return zeta_over_period(self.fp, self.q, s[0])
        if root := p_th_root(self.fp.p, s):
            numerator, denominator = self.ratio(root)
            return inflate(numerator, p), inflate(denominator, p)
        return super()._ratio(s)

    def _zeta_ratio(self, s: Index) -> Ratio | None:
        if root := p_th_root(self.fp.p, s):
            ratio = self._zeta_ratio(root)
            return ratio and (inflate(ratio[0], self.fp.p), inflate(ratio[1], self.fp.p))
        return None if self.is_screened_out(s) else super()._zeta_ratio(s)

    def _is_eulerian(self, s: Index) -> bool:
        weight = sum(s)
        if weight % (self.q - 1) or len(s) <= 1:
            return weight % (self.q - 1) == 0
        if root := p_th_root(self.fp.p, s):
            return self.is_eulerian(root)
        if not self.is_eulerian(s[1:]) or self.is_screened_out(s):
            return False
        return self._tower(s) is not None

    def _build(self, s: Index) -> Tower | None:
        if root := p_th_root(self.fp.p, s):
            tower, p = self._eulerian_tower(root), self.fp.p
            carry = sparse(bivariate.p_th_power(self._carry(root), p))
            return Tower(tower.equations, sum(s), inflate(tower.annihilator, p), carry)
        return super()._build(s)

    def _carry(self, s: Index) -> Bivariate:
        return self._ring.to_bivariate(self._eulerian_tower(s).carry)


screened_towers = cache(ScreenedZetaTowers)


@cache
def zeta_towers(q: int, method: str) -> ZetaTowers:
    if method == "escape":
        return screened_towers(q)
    return ZetaTowers(q, method)


def lowest(numerator: Poly, denominator: Poly) -> Ratio:
    shared = numerator.gcd(denominator) * denominator.leading_coefficient()
    return numerator // shared, denominator // shared


def converted(f: Poly, source: FiniteField, target: FiniteField) -> Poly:
    """A polynomial whose coefficients lie in the prime field, over another field."""
    return f if source is target else target.ring(source.codes(f))
