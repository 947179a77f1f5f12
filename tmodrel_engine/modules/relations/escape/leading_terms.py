"""Solve the rows of (phi_t - t) x = y for the highest twist of each coordinate.

Rows are combined on the left, over L[t, tau], as in Buchberger's algorithm. Monomials
t^m tau^k x_j are ordered by the diagonal block of j, then by k, by j and by m. A row whose
leading monomial holds x_j bounds x_j by earlier blocks, lower twists and earlier coordinates,
so one such row for each j is enough.
"""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import count, pairwise
from typing import NamedTuple

from ....algebra import CheckError, Poly
from ....fields import Element
from ...action import Action


class Monomial(NamedTuple):
    """t^m tau^k applied to a coordinate of x (if `unknown`) or of y, given by its rank."""

    unknown: bool
    block: int
    k: int
    rank: int
    m: int


# The same as the class's own constructor, for a tuple of the fields, but several times as fast.
_monomial: Callable[[tuple[bool, int, int, int, int]], Monomial] = partial(tuple.__new__, Monomial)


class Equation:
    """A sum of terms that vanishes on every solution, with leading coefficient 1."""

    def __init__(self, terms: dict[Monomial, Element]) -> None:
        self.lead = lead = max(terms)
        scale = terms[lead]
        one = scale.field.one
        if scale is not one:
            if lead.m and scale == -one:
                terms = {key: -a for key, a in terms.items()}
            elif scale != one:
                scale = scale.inverse()
                terms = {key: one if key is lead else scale * a for key, a in terms.items()}
        self.terms = terms

    @property
    def leading_coefficient(self) -> list[Element]:
        """The monic polynomial in t that multiplies the highest twist, from the constant up."""
        zero = self.terms[self.lead].field.zero
        return [self.terms.get(self.lead._replace(m=m), zero) for m in range(self.lead.m + 1)]

    def divides(self, monomial: Monomial) -> bool:
        return self.lead.k <= monomial.k and self.lead.m <= monomial.m

    def raised_to(self, target: Monomial) -> Mapping[Monomial, Element]:
        """The terms of the multiple by a monomial that has the target as its lead."""
        if target == self.lead:
            return self.terms
        twists, shift = target.k - self.lead.k, target.m - self.lead.m
        return {
            _monomial((unknown, block, k + twists, rank, m + shift)): a.twist(twists)
            for (unknown, block, k, rank, m), a in self.terms.items()
        }


def leading_equations(action: Action, *, free_of_t: bool) -> list[Equation] | None:
    """For each rank, an equation that this coordinate leads.

    They always exist, as phi_t - t is nonsingular. With `free_of_t` the leading monomials must
    not hold t; the result is then None unless the module is abelian.
    """
    equations = eliminated(action, (lambda lead: not lead.m) if free_of_t else None)
    return None if free_of_t and any(e.lead.m for e in equations) else equations


def eliminated(
    action: Action, is_enough: Callable[[Monomial], bool] | None = None, modulus: Poly | None = None
) -> list[Equation]:
    """For each rank an equation whose lead is enough, or else has the least degree in t of all.

    By default any lead is enough. With a `modulus` a in F_q[t], the equations hold where a x = 0,
    and that least degree is always 0.
    """
    field, order, blocks = action.field, action.order, action.blocks
    minus_one = -field.one
    scalars = [field.rational(field.fq.ring(c)) for c in modulus.coeffs()] if modulus else []
    rank = dict(zip(order, count(), strict=False))
    # stairs[r] has the equations that rank r leads, by rising k and falling m.
    stairs: list[list[Equation]] = []
    pending = []
    for i in order:
        terms = {_monomial((True, blocks[j], k, rank[j], 0)): a for j, k, a in action.terms[i]}
        terms[_monomial((True, blocks[i], 0, rank[i], 1))] = minus_one
        terms[_monomial((False, 0, 0, rank[i], 0))] = minus_one
        pending.append(terms)
        stairs.append([])
        if modulus:
            powers = enumerate(scalars)
            pending.append({Monomial(True, blocks[i], 0, rank[i], m): c for m, c in powers if c})
    pending.sort(key=max, reverse=True)
    done: set[tuple[Equation, Equation]] = set()
    while not all(stairs) or (is_enough and not all(is_enough(s[-1].lead) for s in stairs)):
        if pending:
            pending += _insert(pending.pop(), stairs)
            continue
        pairs = [pair for stair in stairs for pair in pairwise(stair) if pair not in done]
        if not pairs:
            break
        low, high = min(pairs, key=lambda pair: pair[1].lead)
        done.add((low, high))
        target = high.lead._replace(m=low.lead.m)
        pending.append(_cancel(high.raised_to(target), low, target))
    if not all(stairs):
        raise CheckError("phi_t - t was found to be singular")
    return [stair[-1] for stair in stairs]


def _insert(
    terms: dict[Monomial, Element], stairs: list[list[Equation]]
) -> list[dict[Monomial, Element]]:
    """Reduce the terms and keep the rest. Return the equations that it makes reducible."""
    while terms and (lead := max(terms)).unknown:
        stair = stairs[lead.rank]
        if not stair:
            stair.append(Equation(terms))
            break
        for reducer in reversed(stair):
            if reducer.divides(lead):
                break
        else:
            new = Equation(terms)
            kept = [old for old in stair if not new.divides(old.lead)]
            stairs[lead.rank] = sorted([*kept, new], key=lambda equation: equation.lead)
            return [old.terms for old in stair if old not in kept]
        terms = _cancel(terms, reducer, lead)
    return []


def _cancel(
    terms: Mapping[Monomial, Element], reducer: Equation, lead: Monomial
) -> dict[Monomial, Element]:
    rest = dict(terms)
    scale = -rest.pop(lead)
    for key, a in reducer.raised_to(lead).items():
        if key != lead and (total := rest.pop(key) + scale * a if key in rest else scale * a):
            rest[key] = total
    return rest
