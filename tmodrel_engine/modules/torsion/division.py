"""All the points Q of E(L) with phi_a(Q) = P."""

from collections.abc import Sequence

from ...algebra import CheckError, InputError, Limit, Poly, dependencies, normal_form, pack, unpack
from ...fields import Row, inverse, times, unit_rows
from ..action import Action
from ..points import Point
from ..relations import Solver, check_method
from .spaces import dividing_space

_QUOTIENTS = Limit("the number of points Q with phi_a(Q) = P", 100_000)


def quotients(solver: Solver, point: Point, a: Poly, method: str) -> list[Point]:
    """They are one of them plus the kernel of phi_a. The order is the same for either method."""
    action, fq = solver.action, solver.action.field.fq
    check_method(method)
    if not a:
        raise InputError("a point cannot be divided by 0: a must be a nonzero polynomial in t")
    kernel: list[Point] = []
    if a.degree() == 0:
        first: Point | None = action.combine([fq.one // a], [point])
    elif action.is_uniquely_divisible:
        first = _only_quotient(action, point, a)
    else:
        first, kernel = _quotient_and_kernel(solver, point, a, method)
    if first is None:
        return []
    if action.combine([a, -fq.one], [first, point]) or any(
        action.combine([a], [x]) for x in kernel
    ):
        raise CheckError("a computed division does not hold")
    _QUOTIENTS.check(fq.q ** len(kernel))
    found = [first]
    for x in kernel:
        multiples = [action.combine([fq.poly([code])], [x]) for code in range(fq.q)]
        found = [old + multiple for multiple in multiples for old in found]
    return found


def _quotient_and_kernel(
    solver: Solver, point: Point, a: Poly, method: str
) -> tuple[Point | None, list[Point]]:
    """Every quotient lies in a stable space for P, on which phi_a(Q) = P is linear over F_q."""
    action, fq = solver.action, solver.action.field.fq
    basis = dividing_space(action, point, a)
    relations, width = solver.relations([*basis, point], method), len(basis) + 1
    multiples = [pack([fq.zero] * k + [a] + [fq.zero] * (width - k - 1)) for k in range(width - 1)]
    rows = [*multiples, -fq.one.left_shift(width - 1)]
    tags = dependencies(fq, [[normal_form(row, relations.packed, width)] for row in rows])
    found = [action.combine(unpack(tag, width)[:-1], basis) for tag in tags]
    # The tags are monic and in increasing degree, so only the last can hold P.
    if tags and tags[-1].degree() == width - 1:
        return found[-1], found[:-1]
    return None, found


def _only_quotient(action: Action, point: Point, a: Poly) -> Point:
    """Solve for one diagonal block after another. On each, phi_a is a matrix over L."""
    field = action.field
    entries = [field.zero] * action.dimension
    for block in sorted(set(action.blocks)):
        members = [j for j, own in enumerate(action.blocks) if own == block]
        rest = point - action.combine([a], [Point(entries)])
        solution = times([[rest[i] for i in members]], inverse(_columns(action, members, a)))[0]
        for j, x in zip(members, solution, strict=True):
            entries[j] = x
    return Point(entries)


def _columns(action: Action, members: Sequence[int], a: Poly) -> list[Row]:
    """The columns of a diagonal block of phi_a."""
    block = action.restricted(members)
    units = unit_rows(action.field.one, len(members))
    return [block.combine([a], [Point(unit)]).tolist() for unit in units]
