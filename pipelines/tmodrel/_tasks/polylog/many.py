"""Many cases that share their index: those that are not torsion, which are nearly all."""

from collections.abc import Iterator
from functools import partial
from math import prod

from tmodrel_engine.arrays import Array, combined
from tmodrel_engine.batch import (
    NoFastPathError,
    non_torsion_polylogs,
    walked_polylogs,
)
from tmodrel_engine.notation import Index, parse, read_integer
from tmodrel_engine.values import check_place

from ..._input import Problem
from ..._spaces import CaseGroup, FamilyReader, VaryingElement, as_entries, varying_elements
from ..batch import Batch, BatchAnswers, FastPath, sharing
from ..screening import on_any_curve, walk_path
from .answer import polylog_answer

# Linear conditions are found anew for each suffix, which this many cases repay.
_CASES_A_SUFFIX = 64
# If a sweep has no more suffixes than this, later batches repay them.
_RECURRING_SUFFIXES = 1024


def _paths(problem: Problem) -> list[FastPath]:
    walk = walk_path(problem, partial(_walked, problem), sharing(problem, "s", "place"))
    linear = FastPath(_by_linear_conditions, sharing(problem, "extension", "s"))
    return [linear, *on_any_curve(problem, [walk])]


def _walked(problem: Problem, families: FamilyReader, rows: Array) -> Iterator[BatchAnswers]:
    field, curve, u = families.arguments(rows)
    if is_named := "place" in problem.data:
        place = read_integer(field.q, problem.data["place"], problem.names(families.first_values))
        if place > 1 and curve and curve.steps:
            raise NoFastPathError("the curve varies, and must be built to count its places")
        check_place(field.constants, place)
    s = problem.index(field.q, families.first_values)
    cases, results, places = walked_polylogs(field, curve, s, u, len(rows), at_one_place=is_named)
    yield BatchAnswers(cases, list(map(polylog_answer, results)), places)
    if len(cases) < len(rows):
        raise NoFastPathError(
            "the point is torsion, and its ratio must be found; or the case is too large, or its "
            "domain depends on the places at which the entries of u are large"
        )


def _by_linear_conditions(problem: Problem, group: CaseGroup) -> Iterator[BatchAnswers]:
    s, entries = _arguments(problem, group)
    suffixes, _ = combined([each for entry in entries[1:] for each in entry.indices()], len(group))
    possible = prod(entry.most_values for entry in entries[1:])
    if len(suffixes) * _CASES_A_SUFFIX > len(group) and possible > _RECURRING_SUFFIXES:
        raise NoFastPathError("few cases share a suffix of u")
    if not (first := entries[0].linear()).spanning:
        raise NoFastPathError("the first entry of u is zero")
    rows, results, index = non_torsion_polylogs(s, first, [entry.values() for entry in entries])
    yield BatchAnswers(rows, list(map(polylog_answer, results)), index)


def _arguments(problem: Problem, group: CaseGroup) -> tuple[Index, list[VaryingElement]]:
    if "place" in problem.data:
        raise NoFastPathError("the problem names a place")
    values = group.values(0)
    field = problem.field(values)
    s = problem.index(field.q, values)
    if generated := group.entries("u"):
        if problem.uses["u"] != ["u"]:
            raise NoFastPathError("the entries of u hold the names of other axes")
        entries = [
            VaryingElement(field, parse("u"), problem.aliases, {"u": drawn}, len(group))
            for drawn in generated
        ]
    elif "u" in problem.key_axes:
        raise NoFastPathError("the axis u lists whole points, and not the values of an entry")
    else:
        entries = varying_elements(problem, group, as_entries(problem.parts["u"]))
    if len(entries) != len(s):
        raise NoFastPathError("u does not have an entry for each of s")
    return s, entries


BATCH = Batch(_paths)
