"""Mistakes that would make every case of a grid invalid, caught before any work."""

from collections.abc import Sequence

from tmodrel_engine import InputError
from tmodrel_engine.algebra.errors import excerpt
from tmodrel_engine.algebra.evaluation import RESERVED
from tmodrel_engine.algebra.tokens import located, tokenize
from tmodrel_engine.fields.reading import read_element
from tmodrel_engine.relations.points import point_entries

from .._problem.expressions import expressions, names_in
from .._problem.keys import Within, unknown
from .._problem.problem import AXIS_KEYS, Problem
from .axes import Axis

_ORDERS_TRIED = 20


def check_names(problem: Problem, axes: Sequence[Axis]) -> None:
    """Every name has a meaning, and every free name is used."""
    fixed = {"theta", "z", "q", *problem.aliases}
    if "extension" in problem.uses:
        fixed.add("c")
    holders = [(key, part, key == "phi", True) for key, part in problem.parts.items()]
    for axis in axes:
        in_phi = axis.name in problem.uses.get("phi", ())
        holders.append((f"grid.{axis.name}", axis.listed, in_phi, axis.role in ("extension", "u")))
    used = {name for _, part, _, may_use_axes in holders if may_use_axes for name in names_in(part)}
    for place, part, may_use_tau, may_use_axes in holders:
        known = {*fixed, *["tau"] * may_use_tau, *problem.free_names * may_use_axes}
        for expression in expressions(part):
            if not expression.names <= known:
                token = next(
                    t for t in tokenize(expression.text) if t.kind == "name" and t.text not in known
                )
                advice = (
                    f"unknown name {excerpt(token.text)}: make it an axis of [grid], or say "
                    "under `variables` which of theta, tau, z and c it is"
                )
                if token.text in problem.free_names:
                    advice = f"a listed value cannot refer to the axis {token.text!r}"
                raise InputError(
                    f"{place}: "
                    + located(RESERVED.get(token.text, advice), expression.text, token.start)
                )
    for name in problem.free_names:
        if name in {*fixed, "tau"} - {"z"}:
            raise InputError(f"grid: {name!r} already has a meaning, so it cannot name an axis")
        if name not in used:
            keys = [
                key
                for key in AXIS_KEYS
                if key in ("q", *problem.task.required, *problem.task.optional)
            ]
            with Within("grid: no expression uses this axis"):
                raise unknown("key", name, [*keys, *sorted(used & set(problem.free_names))])


def check_fixed_parts(problem: Problem, orders: Sequence[int]) -> None:
    """What no axis but q touches must be valid for some q."""
    errors = []
    for q in orders[:_ORDERS_TRIED]:
        try:
            return _check_fixed_parts(problem, q)
        except InputError as error:
            errors.append(error)
    if errors:
        raise errors[0]


def _check_fixed_parts(problem: Problem, q: int) -> None:
    values, uses, free = {"q": q}, problem.uses, set(problem.free_names)
    if not any(uses[key] for key in uses if key != "q"):
        problem.objects(values)
    if "phi" in uses:
        phi = problem.parts["phi"]
        rows = [
            row if isinstance(row, list) else [row]
            for row in (phi if isinstance(phi, list) else [phi])
        ]
        if not rows or any(len(row) != len(rows) for row in rows):
            raise InputError("phi must be a square matrix, given as a list of rows")
        for number, point in enumerate(problem.point_entries() if "points" in uses else (), 1):
            with Within(f"points, number {number}"):
                point_entries(point if isinstance(point, list) else [point], len(rows))
    if "s" in uses and not uses["s"]:
        depth = len(problem.index(q, values))
        u = problem.parts.get("u")
        if u is not None and depth != len(u if isinstance(u, list) else [u]):
            raise InputError(f"u needs one entry for each of the {depth} of s")
    if uses.get("extension"):
        return
    field = problem.field(values)
    if "phi" in uses and not uses["phi"]:
        problem.module(field, values)
    for key in ("points", "u"):
        for expression in expressions(problem.parts.get(key)):
            if not expression.names & free:
                with Within(key):
                    read_element(field, expression, problem.aliases)
