"""Carlitz multiple polylogarithms: which are Eulerian, and with which ratio."""

import dataclasses
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from ...algebra import InputError, Vector, dependencies
from ...fields import (
    Element,
    FunctionField,
    canonical_basis,
    check_field,
    degrees_at_infinity,
    many,
)
from ...modules import Action, Point, TModule, check_method, element_reader
from ...notation import (
    SPECIAL,
    AsEquations,
    Index,
    choices_latex,
    polylog_equation,
    polylog_latex,
    read_index,
)
from ...rings import Polynomial
from ..blocks import BlockEquations, PartialFractions, PowersOfTheta
from ..definitions import (
    Arguments,
    check_place,
    converging_place,
    domain,
    in_smallest_field,
    period_root_at,
    read_arguments,
)
from .tower import Tower
from .typeset_ratio import in_brackets


@dataclasses.dataclass(frozen=True)
class Polylog(AsEquations):
    """What is known of Li_s(u).

    `domain` is "polydisc", "converges" or "diverges", and `eulerian` is None for the last.
    `annihilator` is that of the special point of G_{s,u}, or None if it is not torsion.
    `ratio` is Li_s(u) / period^weight, an element of K, for an Eulerian value. If some u_j lies
    outside K, `ratio_place` is the number of the place above infinity at which the ratio holds, and
    `period_root` says which root of -theta the period has, if that matters. `q`, `s` and `u` say
    which value it is.

    >>> value = polylog(FunctionField(3, "theta = -c^2"), [1], ["c"])
    >>> value.ratio, value.ratio_place, value.period_root
    (1/theta, 1, '(-theta)^(1/2) = c')
    """

    domain: str
    torsion: bool
    eulerian: bool | None
    annihilator: Polynomial | None
    ratio: Element | None
    ratio_place: int | None = None
    period_root: str | None = None
    q: int | None = dataclasses.field(default=None, repr=False, compare=False)
    s: Index | None = dataclasses.field(default=None, repr=False, compare=False)
    u: Arguments | None = dataclasses.field(default=None, repr=False, compare=False)

    def equations(self) -> list[str]:
        if self.q is None or self.s is None or self.u is None:
            raise InputError("this answer was pickled without its value: compute it again")
        value = polylog_latex(self.s, list(map(str, self.u)), self.q)
        has_places = self.ratio_place and len(check_field(self.u[0].field).infinite_places()) > 1
        choices = choices_latex(self.ratio_place if has_places else None, self.period_root, self.q)
        return [
            polylog_equation(value, sum(self.s), self.eulerian, in_brackets(self.ratio), choices)
        ]


def polylog(
    field: FunctionField | int, s: Any, u: Any, method: str = "escape", place: int | None = None
) -> Polylog:
    """Decide whether Li_s(u) is a multiple in K of the period to its weight.

    `place` is a position in `field.infinite_places()`, counted from 1. Without it, the domain is
    the best among those places, and the ratio is that at the first where the series converges.

    >>> value = polylog(FunctionField(3), [2], [1])
    >>> value.eulerian, value.annihilator, value.ratio
    (True, t^3 + 2*t, 2/(theta^3 + 2*theta))
    """
    field = check_field(field)
    index = read_index(field.q, s, {})
    arguments = read_arguments(field, u, len(index), {})
    return decide(index, arguments, check_method(method), check_place(field, place))


def decide(s: Index, u: Arguments, method: str, place: int | None = None) -> Polylog:
    """`polylog`, for arguments that have been checked."""
    u = in_smallest_field(u)
    field = check_field(u[0].field)
    degrees = [degrees_at_infinity(x) for x in u]
    if field.degree == 1:
        place = None
    where = domain(field.q, s, [d[place - 1 : place] for d in degrees] if place else degrees)
    tower = _tower(field, s, u, method, _is_polynomial(u))
    annihilator = Polynomial(field.fq, tower.annihilator) if tower else None
    eulerian = None if where == "diverges" else tower is not None
    ratio = root = None
    if tower and eulerian:
        place = place or converging_place(field.q, s, degrees) or 1
        at = field.infinite_places()[place - 1]
        ratio = field.base.rational(tower.over_period(len(s), at), tower.annihilator)
        root = period_root_at(at).text(sum(s)) if field.degree > 1 else None
    place = place if eulerian and field.degree > 1 else None
    return Polylog(
        where, tower is not None, eulerian, annihilator, ratio, place, root, field.q, s, u
    )


def not_torsion(where: str) -> Polylog:
    return Polylog(where, False, None if where == "diverges" else False, None, None)


def polylog_module(field: FunctionField | int, s: Any, u: Any) -> tuple[TModule, Point]:
    """The t-module G_{s,u} and its special point v_{s,u}, in the paper's coordinates.

    Where Li_s(u) converges, it is Eulerian exactly when that point is torsion.

    >>> G, v = polylog_module(FunctionField(3), [2], [1])
    >>> v, G.annihilator(v)
    ([0, 1], t^3 + 2*t)
    """
    field = check_field(field)
    index = read_index(field.q, s, {})
    built = element_reader(field).build.polylog(index, read_arguments(field, u, len(index), {}))
    module = TModule(field, Action(field, *built))
    return module, module.point(SPECIAL)


def eulerian_subspace(
    field: FunctionField | int,
    s: Any,
    space: Iterable[Any],
    suffix: Any = (),
    method: str = "escape",
) -> list[Element]:
    """A basis of the u_1 in the F_q-span of `space` that make v_{s,u} torsion.

    `suffix` is (u_2, ..., u_r). Where Li_s(u) converges, the nonzero elements of this subspace
    are exactly the u_1 that make it Eulerian.

    >>> eulerian_subspace(FunctionField(3), [2, 4], ["theta^2", "theta", "1"], ["theta^3 - theta"])
    []
    """
    field = check_field(field)
    index = read_index(field.q, s, {})
    spanning = [field(x) for x in many(field, space, "the space")]
    later = read_arguments(field, suffix, len(index) - 1, {})
    parts = (
        first_entry_conditions(index, spanning, later, check_method(method)) if spanning else None
    )
    if parts is None:
        return []
    ring = field.fq.ring
    solutions = [
        [sum((x.scaled(ring(tag[i])) for i, x in enumerate(spanning)), field.zero)]
        for tag in dependencies(field.fq, parts)
    ]
    return [x for (x,) in canonical_basis(field, solutions)]


def first_entry_conditions(
    s: Index, space: Sequence[Element], suffix: Arguments, method: str
) -> list[Vector] | None:
    """Vectors, one for each element of `space`, whose F_q-relations are the torsion u_1.

    The result is None if the suffix is not torsion, when no nonzero u_1 is.
    """
    field = check_field(space[0].field)
    tower = _suffix_tower(field, s[1:], suffix, method, _is_polynomial([*space, *suffix]))
    if tower is None:
        return None
    return tower.free_parts(sum(s), [tower.point(tower.equations.ring.expand(x)) for x in space])


def _tower(
    field: FunctionField, s: Index, u: Arguments, method: str, polynomial: bool
) -> Tower | None:
    if not s:
        ring = PowersOfTheta(field) if polynomial else PartialFractions(field)
        return Tower.empty(
            BlockEquations(ring, None if polynomial and method == "escape" else method)
        )
    suffix = _suffix_tower(field, s[1:], u[1:], method, polynomial)
    return suffix and suffix.extended(s[0], suffix.equations.ring.expand(u[0]))


_remembered_tower = lru_cache(maxsize=1 << 16)(_tower)


def _suffix_tower(
    field: FunctionField, s: Index, u: Arguments, method: str, polynomial: bool
) -> Tower | None:
    # Partial fractions remember every denominator, so each problem of a sweep gets its own.
    tower = (_remembered_tower if s or polynomial else _tower)(field, s, u, method, polynomial)
    if tower is None or polynomial or not s:
        return tower
    ring, carry = PartialFractions(field), tower.equations.ring.in_t(tower.carry)
    return Tower(
        BlockEquations(ring, method),
        tower.weight,
        tower.annihilator,
        ring.from_t(dict(enumerate(carry))),
    )


def _is_polynomial(u: Sequence[Element]) -> bool:
    return all(x.field.degree == 1 and x.den.is_one() for x in u)
