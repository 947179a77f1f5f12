"""Answer many neighbouring cases at once. Whatever this leaves is answered one by one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tmodrel_engine import InputError, Point, TModule
from tmodrel_engine.algebra.arrays import LARGEST_ORDER, Array, in_kernel
from tmodrel_engine.algebra.echelon import coordinates
from tmodrel_engine.algebra.finite_field import FiniteField, finite_field
from tmodrel_engine.algebra.parser import parse
from tmodrel_engine.algebra.submodule import Submodule
from tmodrel_engine.fields.function_field import function_field
from tmodrel_engine.fields.places import degrees_at_infinity
from tmodrel_engine.relations.points import point_entries
from tmodrel_engine.values.domain import domain
from tmodrel_engine.values.polylog import first_entry_conditions, not_torsion

from .._problem.problem import Problem
from .._problem.task import Answer
from .._problem.tasks.polylog import polylog_answer
from .._problem.tasks.relations import submodule_answer
from .entries import Entry, combined
from .group import Group, runs

_FEWEST_CASES = 16
_LARGEST_SPACE = 1024


@dataclass(frozen=True)
class Answered:
    """Row rows[i] of a run has the answer answers[index[i]]."""

    rows: Array
    answers: list[Answer]
    index: Array


class Batch(NamedTuple):
    """`answer` takes a run of cases that differ only in the problem's key `varying`."""

    varying: str
    answer: Callable[[Problem, Group, slice], Answered | None]
    # Loading a compiled kernel takes longer than this many cases do without it.
    fewest_in_sweep: int = 0
    warm_up: Callable[[], object] = lambda: None


def batch_runs(problem: Problem, group: Group) -> Iterator[tuple[slice, bool]]:
    """Cut the group into runs, and say of each whether it is worth answering together."""
    varying = BATCHES[problem.task.name].varying
    fixed = {name for key, names in problem.uses.items() if key != varying for name in names}
    start = 0
    for run in runs([group.axes[name].positions for name in fixed], len(group)):
        if run.stop - run.start >= _FEWEST_CASES:
            if start < run.start:
                yield slice(start, run.start), False
            yield run, True
            start = run.stop
    if start < len(group):
        yield slice(start, len(group)), False


def answer_together(problem: Problem, group: Group, run: slice) -> Answered | None:
    if group.values(run.start)["q"] > LARGEST_ORDER:
        return None
    try:
        return BATCHES[problem.task.name].answer(problem, group, run)
    except InputError:
        # Only some of the cases may be invalid, and each needs its own message.
        return None


def _entries(problem: Problem, group: Group, run: slice, parts: list[object]) -> list[Entry]:
    values = group.values(run.start)
    axes = {name: group.axes[name].at(run) for name in problem.free_names}
    return [
        Entry(problem.field(values), part, problem.aliases, axes, run.stop - run.start)
        for part in parts
    ]


def _relations(problem: Problem, group: Group, run: slice) -> Answered | None:
    from tmodrel_engine.relations.dense import DenseWalk

    values, count = group.values(run.start), run.stop - run.start
    field = problem.field(values)
    module = problem.module(field, values)
    spaces: list[list[Point]] = []
    columns = []
    for point in problem.point_entries():
        parts = point_entries(point if isinstance(point, list) else [point], module.dimension)
        spaces.append([])
        for j, entry in enumerate(_entries(problem, group, run, parts)):
            if (linear := entry.linear()) is None:
                return None
            before, after = [field.zero] * j, [field.zero] * (module.dimension - j - 1)
            spaces[-1] += [Point([*before, x, *after]) for x in linear[0]]
            columns.append(linear[1])
    spanning = [point for space in spaces for point in space]
    if not spanning:
        return None
    box = module._solver.escape.box(spanning)
    if box.dimension + len(spanning) > min(_LARGEST_SPACE, 4 * count):
        return None
    records, index = DenseWalk(field._fq, box, spaces).solve(np.hstack(columns))
    return Answered(
        np.arange(count), [_relation_answer(field._fq, len(spaces), r) for r in records], index
    )


@lru_cache(maxsize=1 << 15)
def _relation_answer(fq: FiniteField, count: int, record: bytes) -> Answer:
    from tmodrel_engine.relations.dense import generators

    return submodule_answer(Submodule(fq, count, map(fq.poly, generators(record))))


@lru_cache(maxsize=1)
def _load_kernel() -> None:
    from tmodrel_engine.relations.dense import DenseWalk

    module = TModule.carlitz(function_field(finite_field(2), ()))
    points = [module.point(1)]
    DenseWalk(module.field._fq, module._solver.escape.box(points), [points]).solve(np.ones((1, 1)))


def _polylogs(problem: Problem, group: Group, run: slice) -> Answered | None:
    """Answer the cases that are not torsion, which are nearly all."""
    values, count = group.values(run.start), run.stop - run.start
    field = problem.field(values)
    s = problem.index(field.q, values)
    if generated := group.entries("u"):
        if problem.uses["u"] != ["u"]:
            # The entries hold other axes' names, so a position alone does not give their value.
            return None
        entries = [
            Entry(field, parse("u"), problem.aliases, {"u": d.at(run)}, count) for d in generated
        ]
    else:
        parts = problem.parts.get("u", [])
        entries = _entries(problem, group, run, parts if isinstance(parts, list) else [parts])
    if len(entries) != len(s) or (first := entries[0].linear()) is None or not first[0]:
        return None
    columns = [entry.values() for entry in entries]
    settled = np.logical_and.reduce(
        [np.array([bool(x) for x in found])[index] for found, index in columns]
    )

    samples, suffixes = combined([index for _, index in columns[1:]], count)
    members = np.split(np.argsort(suffixes, kind="stable"), np.cumsum(np.bincount(suffixes)))
    for row, rows in zip(samples.tolist(), members, strict=False):
        suffix = tuple(found[index[row]] for found, index in columns[1:])
        if all(suffix) and (conditions := first_entry_conditions(s, first[0], suffix, "escape")):
            settled[rows] &= ~in_kernel(
                field._fq, first[1][rows], coordinates(field._fq, conditions)[1]
            )

    rows = np.flatnonzero(settled)
    if not len(rows):
        return None
    profiles = [[degrees_at_infinity(x or field.one) for x in found] for found, _ in columns]
    kinds = []
    for found, (_, index) in zip(profiles, columns, strict=True):
        numbers: dict[object, int] = {}
        kinds.append(
            np.array([numbers.setdefault(profile, len(numbers)) for profile in found])[index[rows]]
        )
    samples, index = combined(kinds, len(rows))
    domains = (
        domain(
            field.q, s, [found[at[row]] for found, (_, at) in zip(profiles, columns, strict=True)]
        )
        for row in rows[samples].tolist()
    )
    return Answered(rows, [polylog_answer(not_torsion(where)) for where in domains], index)


BATCHES = {
    "relations": Batch("points", _relations, 20_000, _load_kernel),
    "polylog": Batch("u", _polylogs),
}
