"""Bound the degree in t of generators for the relations, in every case of a family at once.

This is the engine's bound on poles, with real multiplicities of the divisors that the symbols name.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import floor
from typing import NamedTuple, cast

from ...algebra import CheckError
from ..cases import Family, Pole, Poles, Symbol, join

# Multiplicities are rounded up to multiples of one over this, so that raising them must end.
_STEPS = 5040


class _Term(NamedTuple):
    """coefficient * (a coordinate of x or of y)^power."""

    coefficient: Poles
    power: int
    unknown: bool
    rank: int


def degree_bound(family: Family) -> int:
    """A bound for the dimension over F_q of the space V that holds the Horner sums."""
    equations, q = family.equations(free_of_t=False), family.field.q
    if equations is None:
        raise CheckError("phi_t - t was found to be singular")
    columns = [[point[j] for point in family.points] for j in family.action.order]
    sides = [join([x.poles for x in column if x]) for column in columns]
    rules = [
        (
            q**equation.lead.k,
            [
                _Term(cast("Symbol", a).poles, q**key.k, key.unknown, key.rank)
                for key, a in equation.terms.items()
                if key[:-1] != equation.lead[:-1] and (key.unknown or any(columns[key.rank]))
            ],
        )
        for equation in equations
    ]
    degrees = [Fraction(0)] * len(rules)
    for pole in join([*sides, *(term.coefficient for _, terms in rules for term in terms)]):
        for rank, steps in enumerate(_multiplicities(pole, rules, sides)):
            degrees[rank] += Fraction(steps, _STEPS) * pole[1]
    # A divisor D of L has at most deg D + [L : K] independent sections over F_q.
    return sum(floor(family.degree * degree) + family.degree for degree in degrees)


def _multiplicities(
    pole: Pole, rules: Sequence[tuple[int, list[_Term]]], sides: Sequence[Poles]
) -> list[int]:
    """The least b >= 0, in steps, with power * b_j at least the multiplicity of each term of j."""
    bounds, raised = [0] * len(rules), True
    while raised:
        raised = False
        for rank, (power, terms) in enumerate(rules):
            for term in terms:
                own = bounds[term.rank] if term.unknown else _STEPS * sides[term.rank].get(pole, 0)
                needed = _STEPS * term.coefficient.get(pole, 0) + term.power * own
                if needed > power * bounds[rank]:
                    bounds[rank], raised = -(-needed // power), True
    return bounds
