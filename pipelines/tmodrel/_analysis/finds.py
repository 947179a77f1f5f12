"""The rows worth reading one by one, from one pass: the best families, and counts of them all."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from enum import IntEnum
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from tmodrel_engine import InputError
from tmodrel_engine.arrays import Array

from .._input import Objects
from .._store import as_tuples, case_numbers, distinct_rows
from .._tasks import TASKS, Task, read_problem
from .columns import inputs_of, mapped
from .reading import PIECE, Piece, Runs, Source, problem_of

Row = dict[str, Any]

_MOST_TRIVIAL = 2
_MOST_TALLIED = 100_000


class Kind(IntEnum):
    """The finds of one kind are listed together, in this order."""

    MAIN = 0
    EXPLAINED = 1
    TRIVIAL = 2


class Find(NamedTuple):
    """The first of a family of `cases` finds.

    `others` are the other values of the family's column. `members` have the run and the axes of
    the other cases, as far as there is room. `objects` is None for a problem whose stored text an
    earlier release read, and this one refuses.
    """

    run: str
    row: Row
    objects: Objects | None
    kind: Kind
    cases: int
    others: list[Any]
    members: list[Row]


class Gathered:
    """The first families of each q, and counts of all the stored finds."""

    def __init__(self) -> None:
        self.by_q: dict[int, list[Find]] = {}
        self.counts = Counter[tuple[Kind, int]]()
        # The sum of the column that marks them, without the trivial ones.
        self.total = 0
        # For each axis, the finds of each kind, q and value. Lists are tuples.
        self.tallies = defaultdict[str, Counter[tuple[Kind, int, Any]]](Counter)
        # The axes with so many values that the rare ones were forgotten, whose counts may be low.
        self.pruned = set[str]()

    def count(self, rows: pa.Table, marks: Array, axes: Sequence[str]) -> None:
        self.counts.update(_counts(rows.select(["_kind", "q"])))
        self.total += int(marks[rows["_kind"].to_numpy() != Kind.TRIVIAL].sum())
        for name in axes:
            self.tallies[name].update(_counts(rows.select(["_kind", "q", name])))

    def add(self, other: "Gathered") -> None:
        self.counts.update(other.counts)
        self.total += other.total
        for name, counts in other.tallies.items():
            tally = self.tallies[name]
            tally.update(counts)
            if len(tally) > 2 * _MOST_TALLIED:
                self.tallies[name] = Counter(dict(tally.most_common(_MOST_TALLIED)))
                self.pruned.add(name)


class _Wanted(NamedTuple):
    """What a pass gathers. `order` says of each column whether it ascends."""

    task: str
    column: str
    axes: list[str]
    order: dict[str, bool]
    rest: str | None
    family_column: str | None
    most: int
    most_members: int | None

    def sorted(self, rows: pd.DataFrame) -> pd.DataFrame:
        keys = {"_kind": True} | self.order
        return rows.sort_values(list(keys), ascending=list(keys.values()), kind="stable")


def axis_names(runs: Runs) -> list[str]:
    """The axes other than q, whose columns stand between it and the status."""
    found = []
    for names in map(list, runs.stored):
        found += names[names.index("q") + 1 : names.index("status")] if names else []
    return list(dict.fromkeys(found))


def gather_finds(
    runs: Runs, task: Task, most: int, most_in_all: int | None = None, rest: str | None = None
) -> Gathered:
    """For each q, the first families in the task's order, and after them a few trivial ones.

    `most` bounds the families of each q, and `most_in_all` those of all q with their members.
    With `rest`, the finds that lack that property are of the kind `EXPLAINED`.
    """
    finds, every, gathered = task.summary.finds, Source(runs, None), Gathered()
    stored, axes = every.fields.keys(), axis_names(runs)

    def is_known(name: str) -> bool:
        return bool(stored & {name, *inputs_of(name)})

    if not is_known(finds.column):
        return gathered
    order = {key.lstrip("-"): key[0] != "-" for key in finds.order if is_known(key.lstrip("-"))}
    families = finds.families if finds.families and finds.families.column in stored else None
    wanted = ["q", "case", "trivial", finds.column, *order, *axes]
    wanted += filter(None, [rest, families and families.column])
    is_flag = pa.types.is_boolean(every.with_columns([finds.column]).table(None).schema[0].type)
    source = Source(
        runs, wanted, [(finds.column, "==", True) if is_flag else (finds.column, ">", 0)]
    )
    # Members that a family tells of in words are all needed, and are few.
    most_members = None if families and families.others else most_in_all or 0
    family_column = families and families.column
    plan = _Wanted(task.name, finds.column, axes, order, rest, family_column, most, most_members)
    best = None

    def take(found: tuple[Gathered, pd.DataFrame] | None) -> None:
        nonlocal best
        if found:
            gathered.add(found[0])
            best = _leading(
                plan.sorted(pd.concat([best, found[1]])), most, _MOST_TRIVIAL, most_members
            )

    source.in_batches("gathering finds", partial(_of_batch, plan), take, once_each=True)
    if best is not None:
        best = _shared_out(best, most, most_in_all, most_members is None)
        gathered.by_q = _fetched(every, best, axes)
    return gathered


def _held(axis: str) -> str:
    """The column for an axis's values as Python's objects. The axis itself may be sorted by."""
    return f"_axis {axis}"


def _kinds(frame: pd.DataFrame, rest: str | None) -> Any:
    is_main = frame[rest].to_numpy(bool, na_value=True) if rest else True
    kinds = np.where(is_main, Kind.MAIN, Kind.EXPLAINED)
    return np.where(frame["trivial"].to_numpy(bool), Kind.TRIVIAL, kinds)


def _of_batch(
    plan: _Wanted, source: Source, table: pa.Table
) -> tuple[Gathered, pd.DataFrame] | None:
    """The counts of some finds, and those that may lead. Only these become Python's objects."""
    if not len(table):
        return None
    frame, gathered = source.frame(table), Gathered()
    table = table.append_column("_kind", pa.array(kinds := _kinds(frame, plan.rest), pa.int64()))
    marks = frame[plan.column].to_numpy(float)
    gathered.count(table, marks, plan.axes)
    numbers, families = _families(plan, table)
    rows = frame[["q", "case", *plan.order, PIECE]].assign(
        _cases=1, _kind=kinds, _family=numbers, _row=np.arange(len(table))
    )
    # A family that is far behind here may lead elsewhere, and needs its count.
    most = (len(rows), len(rows)) if families else (plan.most, _MOST_TRIVIAL)
    rows = _leading(plan.sorted(rows), *most, plan.most_members)
    chosen = frame.take(rows.pop("_row"))
    held = {_held(name): mapped(chosen[name]).to_numpy() for name in plan.axes}
    members = mapped(chosen[plan.family_column]).to_numpy() if plan.family_column else None
    keys = [
        families[number] if number >= 0 else ("alone", piece, case)
        for number, piece, case in zip(
            *(rows[name].tolist() for name in ("_family", PIECE, "case")), strict=True
        )
    ]
    return gathered, rows.assign(**held, _member=members, _family=keys)


def _counts(table: pa.Table) -> dict[Any, int]:
    """How often each row comes up, as a tuple."""
    firsts, kinds = distinct_rows(table)
    return dict(zip(_tuples(table.take(firsts)), np.bincount(kinds).tolist(), strict=True))


def _tuples(table: pa.Table) -> Iterator[tuple[Any, ...]]:
    return zip(*(map(as_tuples, values.to_pylist()) for values in table.columns), strict=True)


def _families(plan: _Wanted, table: pa.Table) -> tuple[Array, list[Hashable]]:
    """For each row the number of its family, and their keys. One alone has a number below 0."""
    families, alone = TASKS[plan.task].summary.finds.families, -1 - np.arange(len(table))
    if families is None or plan.family_column is None:
        return alone, []
    alike = [name for name in plan.axes if families.same_axes and name != families.column]
    telling = table.select([families.column, "_kind", "q", *alike])
    firsts, kinds = distinct_rows(telling)
    numbers: dict[Hashable, int] = {}
    found = np.array(
        [
            -1
            if member is None
            else numbers.setdefault((kind, q, families.key(q, member), *others), len(numbers))
            for member, kind, q, *others in _tuples(telling.take(firsts))
        ]
    )[kinds]
    return np.where(found < 0, alone, found), list(numbers)


def _leading(
    rows: pd.DataFrame, most: int, most_trivial: int, most_members: int | None
) -> pd.DataFrame:
    """Of sorted rows, the first families of each q and kind, with the first of their members.

    The first row of a family takes over the count of its cases.
    """
    rows = rows.reset_index(drop=True)
    family = pd.Series(pd.factorize(rows["_family"])[0])
    is_first, is_trivial = ~family.duplicated(), rows["_kind"] == Kind.TRIVIAL
    cases = rows["_cases"].groupby(family).transform("sum")
    rows = rows.assign(_cases=cases * is_first, _number=family)
    place = family.groupby([rows["q"], rows["_kind"]]).rank(method="dense")
    is_kept = place <= np.where(is_trivial, most_trivial, most)
    if most_members is not None:
        is_member = is_kept & ~is_first & ~is_trivial
        is_kept &= is_first | (is_member & (is_member.groupby(rows["q"]).cumsum() <= most_members))
    return rows[is_kept]


def _shared_out(
    rows: pd.DataFrame, most: int, most_in_all: int | None, with_all_members: bool
) -> pd.DataFrame:
    """The values of q take turns: first for their families, and then for the members."""

    def in_turn(some: pd.DataFrame, room: int | None) -> pd.DataFrame:
        turns = some.assign(_turn=some.groupby(["q", "_kind"]).cumcount())
        return turns.sort_values(["_kind", "_turn"], kind="stable")[:room]

    firsts = in_turn(rows[rows["_cases"] > 0].groupby("q").head(most), most_in_all)
    members = rows[(rows["_cases"] == 0) & rows["_number"].isin(firsts["_number"])]
    room = None if with_all_members or most_in_all is None else most_in_all - len(firsts)
    return pd.concat([firsts, in_turn(members, room)]).sort_index()


def _fetched(source: Source, best: pd.DataFrame, axes: Sequence[str]) -> dict[int, list[Find]]:
    """Only now are whole rows read, and only from the pieces that hold a family's first."""
    families, wanted = defaultdict(list), defaultdict(list)
    for light in best.to_dict("records"):
        light["run"] = source.runs.pieces[light[PIECE]][0]
        families[light["_number"]].append(light)
    for first, *_ in families.values():
        wanted[first[PIECE]].append(first["case"])
    stored = {
        (number, int(row["case"])): row
        for number, cases in wanted.items()
        for row in _rows_at(source, source.runs.pieces[number], cases)
    }
    runs, found = source.runs, defaultdict(list)
    for first, *later in families.values():
        row = stored[first[PIECE], int(first["case"])]
        row.pop("run", None)
        others = dict.fromkeys(light["_member"] for light in (first, *later))
        members = [
            {"run": runs.names[light["run"]], **{name: light[_held(name)] for name in axes}}
            for light in later
        ]
        objects = _objects(runs.sweeps[first["run"]].folder.path, row)
        name, kind = runs.names[first["run"]], Kind(first["_kind"])
        find = Find(name, row, objects, kind, first["_cases"], list(others)[1:], members)
        found[row["q"]].append(find)
    return dict(sorted(found.items()))


def _objects(folder: Path, row: Row) -> Objects | None:
    try:
        return read_problem(problem_of(folder, row)).objects({})
    except InputError:
        return None


def _rows_at(source: Source, piece: Piece, cases: Sequence[Any]) -> list[Row]:
    table = source.table(piece)
    return list(table.filter(np.isin(case_numbers(table), list(map(int, cases)))).to_pylist())


def about_family(find: Find, task: Task) -> str:
    """Words for the other members of a find's family, if it has any."""
    families = task.summary.finds.families
    if families and families.others and find.others:
        return families.others(find.row[families.column], find.others)
    more = find.cases - 1
    return f"and {more:,} more case{'s' * (more > 1)}" if more else ""


def failed_rows(runs: Runs, most: int) -> list[Row]:
    """The first rows that are not ok."""
    source, rows = Source(runs, None, [("status", "!=", "ok")]), list[Row]()
    for piece in source.runs.pieces:
        if len(rows) < most:
            rows += source.table(piece)[: most - len(rows)].to_pylist()
    return rows
