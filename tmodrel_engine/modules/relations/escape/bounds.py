"""Bound the poles of every solution x of (phi_t - t) x = sum of a_i P_i.

Heights are taken above the places of K. At a prime p, the height of an element is the least m
such that p^m times it is integral above p; at infinity, p = 1/theta. The height of a
polynomial in t is the largest among its coefficients.
"""

from collections.abc import Sequence
from functools import cached_property

from ....algebra import Poly, coprime_base, lcm, limits, multiplicity
from ....fields import Element
from ...action import Action
from .leading_terms import Equation

Term = tuple[int, int, int]  # h, scale, and the rank of a coordinate
# At one prime: power * height(x_j) <= the largest of h + scale * height(coordinate). After the
# power come the terms over the coordinates of x, then over those of y.
Rule = tuple[int, list[Term], list[Term]]
# For one coordinate: a common denominator, and the height at infinity.
Poles = tuple[Poly, int]


class Bounds:
    """The part of the bound that depends on the module alone."""

    def __init__(self, action: Action, equations: list[Equation]) -> None:
        self._field, self._equations, self._order = action.field, equations, action.order
        # For each block, the rank after its last.
        self._stops: dict[int, int] = {}
        denominators, one = [], action.field.fq.one
        for rank, equation in enumerate(equations, 1):
            self._stops[equation.lead.block] = rank
            for a in equation.terms.values():
                if a.den is not one and a.den not in denominators:
                    denominators.append(a.den)
        self._base = coprime_base(denominators) if denominators else []
        self._at_infinity = self._rules(None)
        self._at_base = list(map(self._rules, self._base))

    @cached_property
    def _elsewhere(self) -> list[Rule]:
        return self._rules(self._field.fq.one)

    def _rules_above(self, factor: Poly) -> list[Rule]:
        for old, rules in zip(self._base, self._at_base, strict=True):
            if old is factor or not old % factor:
                return rules
        return self._elsewhere

    def _rules(self, factor: Poly | None) -> list[Rule]:
        """At the primes of a factor of the base; for 1, at any other prime; for None, infinity."""
        q, one, rules = self._field.q, self._field.fq.one, []
        for equation in self._equations:
            _, _, top, own, m = equation.lead
            lead = _lead_height(equation) if m and factor is None else 0
            unknowns: list[Term] = []
            knowns: list[Term] = []
            for (unknown, _, k, rank, _), a in equation.terms.items():
                if unknown and k == top and rank == own:
                    continue
                if factor is None:
                    h = a.height() - lead
                else:
                    h = 0 if a.den is one or factor is one else multiplicity(a.den, factor)
                (unknowns if unknown else knowns).append((h, q**k, rank))
            rules.append((q**top, unknowns, knowns))
        return rules

    def solutions(self, sides: Sequence[Poles | None]) -> list[Poles]:
        """The poles of x, from those of each coordinate of y (None where it is zero)."""
        one, ranked = self._field.fq.one, list(map(sides.__getitem__, self._order))
        denominators = [one] * len(ranked)
        poles = [side[0] for side in ranked if side and side[0] is not one]
        for factor in coprime_base(poles, self._base) if poles else self._base:
            rules = self._rules_above(factor)
            known = [side and multiplicity(side[0], factor) for side in ranked]
            powers = self._heights(rules, known)
            limits.TWISTED_DEGREE.check(factor.degree() * max(powers))
            for rank, n in enumerate(powers):
                if n:
                    denominators[rank] *= factor**n
        heights = self._heights(self._at_infinity, [side and side[1] for side in ranked])
        found = [(one, 0)] * len(ranked)
        for rank, j in enumerate(self._order):
            found[j] = denominators[rank], heights[rank]
        return found

    def _heights(self, rules: list[Rule], known: Sequence[int | None]) -> list[int]:
        """Upper bounds at one prime, for one diagonal block after another."""
        bounds: list[int] = []
        for stop in self._stops.values():
            # With m the largest height in the block, height(x_j) <= offsets[j] + m/q, so
            # m <= 2 max(offsets).
            first, block = len(bounds), []
            offsets: list[int] = []
            for power, unknowns, knowns in rules[first:stop]:
                forced, most, own = 0, 0, []
                for h, scale, i in knowns:
                    if (y := known[i]) is not None and h + scale * y > forced:
                        forced = h + scale * y
                for term in unknowns:
                    h, scale, i = term
                    if i >= first:
                        own.append(term)
                        if (h := h + offsets[i - first] * power if scale == power else h) > most:
                            most = h
                    elif h + scale * bounds[i] > forced:
                        forced = h + scale * bounds[i]
                block.append((first + len(offsets), power, own, forced))
                offsets.append(-(-(most if most > forced else forced) // power))
            bounds += [2 * max(offsets)] * len(block)
            _tighten(bounds, block, self._field.degree)
        return bounds


def _tighten(bounds: list[int], block: list[tuple[int, int, list[Term], int]], n: int) -> None:
    """Each rule has its rank, its power, its terms within the block, and what the others force.

    A true height is a fraction with denominator at most n = [L : K]: none is in (m, m + 1/n).
    """
    changed = bounds[-1] > 0
    while changed:
        changed = False
        for j, power, terms, most in block:
            for h, scale, i in terms:
                if h + scale * bounds[i] > most:
                    most = h + scale * bounds[i]
            bound = (most * n + (n - 1) * power) // (n * power)
            if bound < bounds[j]:
                bounds[j], changed = bound, True


def _lead_height(equation: Equation) -> int:
    """A lower bound, at every place above infinity, for the leading coefficient in L[t]."""
    if not equation.lead.m:
        return 0
    lower = [a for key, a in equation.terms.items() if key[:-1] == equation.lead[:-1]]
    # An element of K has the same height at each of those places.
    return max([-a.inverse().height() if any(a.nums[1:]) else a.height() for a in lower])


def poles_of(column: Sequence[Element]) -> Poles | None:
    """The poles that the elements share out among them, or None if all are zero."""
    denominator, height = None, 0
    for x in column:
        if not any(x.nums):
            continue
        if denominator is None:
            denominator, height = x.den, x.height()
            continue
        if x.den is not denominator:
            denominator = lcm(denominator, [x.den])
        if (own := x.height()) > height:
            height = own
    return None if denominator is None else (denominator, height)
