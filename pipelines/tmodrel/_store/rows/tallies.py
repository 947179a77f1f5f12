"""A *tally* has a row for each kind of case that some columns tell apart, with how many there are.

Whole parts are tallied by the usual columns where they are computed. Any other question takes
the same steps later, with its own columns.
"""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from tmodrel_engine.arrays import Array, combined

from ..._plan import Stage, grid_groups
from ..._spaces import CaseGroup
from .arrays import distinct_rows, fewer_rows, narrowed
from .layout import Layout
from .measures import UNMEASURED, is_cheap
from .results import Outcomes, Rows, merged_outcomes
from .verdicts import verdict_columns, with_derived

# How many cases a row stands for, the sum of their seconds, and the most that one took.
CASES, SECONDS, MOST_SECONDS = AMOUNTS = ("_cases", "_seconds", "_max_seconds")

# The usual tally of a part leaves out the columns that would give it more rows than this.
_MOST_ROWS = 2048


def usual_tally(stage: Stage, layout: Layout, rows: Rows) -> pa.Table:
    outcomes, task = merged_outcomes(rows.unlabelled()), layout.task
    grid, positions = stage.specification.grid, outcomes.positions
    known = grid and rows.cases is not None and grid_groups(grid, positions, rows.cases)
    groups = list(known or stage.groups(positions))
    sizes = [
        name
        for name, measure in layout.measures.items()
        if all(is_cheap(measure, g.axes[measure.axis].at(slice(1)), stage.size) for g in groups)
    ]
    spreads = [
        name
        for name in (*layout.counted, *task.summary.spreads, *task.properties)
        if {*(task.derived[name].inputs if name in task.derived else [name])}
        <= {*layout.answer_columns}
    ]
    optional = list(dict.fromkeys([*sizes, *layout.short_axes, *spreads]))
    columns = list(dict.fromkeys(["q", "status", *verdict_columns(layout), *optional]))
    table = _tally(layout, outcomes, columns, groups, stage)
    if len(table) > _MOST_ROWS:
        columns = narrowed(table.select(columns), optional, _MOST_ROWS).column_names
    return table.select([*columns, *AMOUNTS])


def tally(stage: Stage, layout: Layout, outcomes: Outcomes, columns: Sequence[str]) -> pa.Table:
    """The columns may be stored ones, measures, verdicts, or those that the task derives, with q.

    Two rows may be of the same kind.
    """
    # Without axes to tell apart, the cases need not be worked out.
    axes = {*layout.schema.names, *layout.measures} - {*layout.outcome_columns, "name"}
    groups = [] if axes.isdisjoint(columns) else list(stage.groups(outcomes.positions))
    return _tally(layout, outcomes, columns, groups, stage)


def joint_tally(tallies: Sequence[pa.Table]) -> pa.Table:
    """By the columns that they all have."""
    if len(tallies) == 1:
        return tallies[0]
    names = [n for n in tallies[0].column_names if all(n in t.column_names for t in tallies)]
    return summed(pa.concat_tables(table.select(names) for table in tallies))


def summed(table: pa.Table) -> pa.Table:
    """With one row of each kind."""
    keys = table.drop_columns(list(AMOUNTS))
    firsts, kinds = distinct_rows(keys)
    amounts = _amounts(kinds, len(firsts), *(table[name].to_numpy() for name in AMOUNTS))
    return pa.table({name: keys[name].take(firsts) for name in keys.column_names} | amounts)


def _tally(
    layout: Layout,
    outcomes: Outcomes,
    columns: Sequence[str],
    groups: Sequence[CaseGroup],
    stage: Stage,
) -> pa.Table:
    labels = [n for n in columns if n in layout.schema.names and n not in layout.outcome_columns]
    sizes = {
        name: _joined([measure.of(group.axes[measure.axis]) for group in groups])
        for name, measure in layout.measures.items()
        if name in columns
    }
    answers, kinds = _answers(
        layout, outcomes.table, [n for n in columns if n not in {*labels, *sizes}]
    )
    keys = [kinds.take(outcomes.index), *sizes.values()]
    if "case" in labels:
        keys.append(outcomes.positions)
    elif axes := [name for name in labels if name != "name"]:
        keys += [_joined([group.axes[name].positions for group in groups]) for name in axes]
        # A position means another value in another group.
        keys.append(np.repeat(np.arange(len(groups)), list(map(len, groups))))
    seconds = outcomes.table["seconds"].to_numpy().take(outcomes.index)
    places, amounts = _counted(keys, seconds)
    found = answers.take(keys[0][places])
    labelled = layout.labelled(stage, outcomes.at(places), labels)
    arrays = {name: table[name] for table in (found, labelled) for name in table.column_names}
    for name, values in sizes.items():
        arrays[name] = pa.array(values[places], pa.int64(), values[places] == UNMEASURED)
    return pa.table({name: arrays[name] for name in columns} | amounts)


def _answers(layout: Layout, table: pa.Table, columns: Sequence[str]) -> tuple[pa.Table, Array]:
    """The distinct answers in these columns, and for each row the number of its own."""
    known = {**layout.task.derived, **verdict_columns(layout)}
    derived = {name: known[name] for name in columns if name not in table.column_names}
    needed = {*columns, *(name for each in derived.values() for name in each.inputs)}
    inputs, kinds = fewer_rows(table.select(sorted(needed - derived.keys())))
    answers = with_derived(inputs, derived).select(columns)
    firsts, fewer = distinct_rows(answers)
    return answers.take(firsts), fewer.take(kinds)


def _counted(keys: Sequence[Array], seconds: Array) -> tuple[Array, dict[str, Array]]:
    """The increasing places of one case of each kind, and the amounts of the kinds."""
    # Neighbours are mostly alike, and comparing them is far cheaper than numbering them all.
    changed = np.zeros(len(seconds), bool)
    changed[0] = True
    for key in keys:
        changed[1:] |= key[1:] != key[:-1]
    starts = np.flatnonzero(changed)
    runs, kinds = combined([key[starts] for key in keys], len(starts))
    order = np.argsort(runs)
    lengths = np.diff(starts, append=len(seconds))
    sums, largest = np.add.reduceat(seconds, starts), np.maximum.reduceat(seconds, starts)
    amounts = _amounts(np.argsort(order)[kinds], len(runs), lengths, sums, largest)
    return starts[runs[order]], amounts


def _amounts(
    kinds: Array, count: int, cases: Array, sums: Array, largest: Array
) -> dict[str, Array]:
    totals, most = np.zeros(count, np.int64), np.zeros(count)
    np.add.at(totals, kinds, cases)
    np.maximum.at(most, kinds, largest)
    return {
        CASES: totals,
        SECONDS: np.bincount(kinds, sums, count).astype(float),
        MOST_SECONDS: most,
    }


def _joined(arrays: Sequence[Array]) -> Array:
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)
