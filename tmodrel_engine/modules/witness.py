"""The witness of a certificate: equations from which a checker can bound every Horner sum.

It is written over K = F_q(theta), so that the checker needs no places of L. In a basis of L over
K, a t-module of dimension d over L is one of dimension d [L : K] over K (its Weil restriction),
with the same points and the same relations.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from ..algebra import identity
from ..fields import Element, Operator, Row
from ..rings import Twisted, collect
from .action import Action
from .points import Point
from .relations import eliminated

# terms[j, k, m] is the coefficient of t^m tau^k in entry j of a row over K[t, tau].
Terms = dict[tuple[int, int, int], Element]


class WitnessEquation(NamedTuple):
    """A row A over K[t, tau], the row A (phi_t - t), and the row of the A P_s over K[t]."""

    multiplier: Terms
    left: Terms
    right: Terms


def witness_equations(action: Action, points: Sequence[Point]) -> list[WitnessEquation]:
    """For each coordinate over K, a consequence of (phi_t - t) x = y that this coordinate leads.

    The basis of L is the monomials in its generators, with the first one's power varying fastest.

    >>> C = TModule.carlitz(FunctionField(3))
    >>> (equation,) = witness_equations(C.action, [C.point("theta")])
    >>> sorted(equation.left.items()), equation.right
    ([((0, 0, 0), theta), ((0, 0, 1), 2), ((0, 1, 0), 1)], {(0, 0, 0): theta})
    """
    restricted = _restricted(action)
    moved = [[a for x in point for a in _coordinates(x)] for point in points]
    order, found = restricted.order, {}
    for j, equation in zip(order, eliminated(restricted), strict=True):
        left: Terms = {}
        multiplier: Terms = {}
        for key, a in equation.terms.items():
            side, coefficient = (left, a) if key.unknown else (multiplier, -a)
            side[order[key.rank], key.k, key.m] = coefficient
        right = collect(
            ((s, 0, m), a * point[i].twist(k))
            for s, point in enumerate(moved)
            for (i, k, m), a in multiplier.items()
        )
        found[j] = WitnessEquation(multiplier, left, right)
    return [found[j] for j in range(restricted.dimension)]


def _coordinates(x: Element) -> Row:
    """Over K, in the monomials in the generators."""
    nums, den = x.in_generators()
    return [x.field.base.rational(f, den) for f in nums]


def _restricted(action: Action) -> Action:
    """The same t-module, over K."""
    field, n = action.field, action.field.degree
    basis = [field.from_generators(unit, field.fq.one) for unit in identity(field.fq, n)]
    entries: defaultdict[tuple[int, int], Operator] = defaultdict(Twisted)
    for i, terms in enumerate(action.terms):
        for (j, k, a), (column, b) in product(terms, enumerate(basis)):
            for row, coordinate in enumerate(_coordinates(a * b.twist(k))):
                entries[i * n + row, j * n + column] += Twisted([((k, 0), coordinate)])
    return Action(field.base, action.dimension * n, entries)
