"""The columns of a sweep, and its rows built from the blocks that a worker's child sends."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from tmodrel_engine.arrays import Array

from ..._plan import Specification, Stage, listed_axes
from ..._spaces import AnswerColumns, Column, RowBlock
from ..._tasks import OUTCOME, TASKS, Answer, ColumnType, Keeping, Task
from ..formats import FORMAT_VERSION, PART_ROWS, additions, without_additions
from .answer_arrays import answer_array
from .arrays import one_array
from .digest import stable_columns
from .measures import measures
from .ranges import from_ranges
from .results import Outcomes, Rows, merged_rows
from .schema import declared_schema, working_schema
from .shared_answers import shared_answers

# A listed value counts as long if its copies in one part could take this many bytes.
_LONG_COLUMN_BYTES = 1 << 26
_SHORT_LIST = 32
# Texts that each come up this often, on average, are worth a dictionary.
_REPEATS = 8


class Layout:
    """All that a worker needs to turn blocks into rows. It travels there, so it holds little.

    `declared` is the schema of the files, and `schema` that of the tables in memory.
    """

    def __init__(self, specification: Specification, version: int = FORMAT_VERSION) -> None:
        self.version, self._task_name = version, specification.task.name
        self._additions = additions(specification)
        self._lacked = [addition for addition in self._additions if addition.since > version]
        missing = {name for addition in self._lacked for name in addition.columns}
        columns = {n: kind for n, kind in specification.columns.items() if n not in missing}
        self.long_columns = list(_long_columns(specification))
        keep = specification.run.get("keep")
        self.declared = declared_schema(columns, self.long_columns, keep)
        self.schema = working_schema(columns, self.long_columns)
        self.answer_columns = [name for name in specification.answer_columns if name in columns]
        self.counted = [name for name in specification.task.counted if name in self.answer_columns]
        # What is known of a case whose row is dropped.
        self.outcome_columns = ["q", *OUTCOME, *self.answer_columns, "audit"]
        self.keeping = Keeping(self._task_name, keep) if keep else None
        self.measures = measures(specification)
        self.short_axes = [
            name for name in _short_axes(specification) if name not in self.long_columns
        ]
        self._name = specification.content.get("name")
        # Zeros in front make case numbers that are held as text sort as numbers.
        self._digits = len(str(specification.grid.size)) if specification.grid else 0

    @property
    def task(self) -> Task:
        return TASKS[self._task_name]

    def rows(self, blocks: Sequence[RowBlock]) -> Rows:
        """Rows are built only for the cases that are to be stored."""
        # Joining a table's answers to others would turn them into dicts.
        tables = [[block] for block in blocks if isinstance(block.answers.values, AnswerColumns)]
        others = [block for block in blocks if not isinstance(block.answers.values, AnswerColumns)]
        if not tables:
            return self._rows(others)
        return merged_rows(list(map(self._rows, [*tables, others])))

    def _rows(self, blocks: Sequence[RowBlock]) -> Rows:
        stored, dropped = [], []
        for block in blocks:
            answers = block.answers
            flags = self.keeping.flags(answers.values) if self.keeping else np.array([True])
            if flags.all():
                stored.append(block)
                continue
            is_kept = flags[answers.index]
            if len(kept := np.flatnonzero(is_kept)):
                stored.append(_block_rows(block, kept))
            if len(kept) < len(is_kept):
                rest: Any = np.flatnonzero(~is_kept) if len(kept) else slice(None)
                dropped.append((block.positions[rest], shared_answers(block, rest)))
        rows = self._stored_rows(stored)
        if not dropped:
            return rows
        positions = np.concatenate([positions for positions, _ in dropped])
        order = _sorting(positions)
        shared = _joined([answers for _, answers in dropped], order)
        outcomes = Outcomes(positions[order], self.answers(shared.values), shared.index)
        return rows._replace(dropped=outcomes)

    def answers(self, answers: Sequence[Answer]) -> pa.Table:
        """A row for each answer, with nulls in the columns that it lacks."""
        arrays = [
            answer_array(answers, field.name, field.type)
            if field.name in self.outcome_columns
            else pa.nulls(len(answers), field.type)
            for field in self.schema
        ]
        table = pa.Table.from_arrays(arrays, schema=self.schema)
        for name in filter(None, (addition.filled_where for addition in self._lacked)):
            table = table.append_column(name, answer_array(answers, name, None))
        return without_additions(table, self._lacked)

    def as_format(self, version: int, table: pa.Table) -> pa.Table:
        """Rows or answers without what an older format lacked."""
        return without_additions(table, (a for a in self._additions if a.since > version))

    def labelled(self, stage: Stage, outcomes: Outcomes, columns: Sequence[str]) -> pa.Table:
        """A row for each case, with its number and axes worked out from its position."""
        labels = [name for name in columns if name not in self.outcome_columns]
        found = {name: outcomes.table[name].take(outcomes.index) for name in columns}
        if labels and len(outcomes.positions):
            groups = list(stage.groups(outcomes.positions))
            axes = [
                {
                    name: axis.space.column(axis.positions)
                    for name, axis in group.axes.items()
                    if name in labels
                }
                for group in groups
            ]
            cases = np.concatenate([group.cases for group in groups])
            for name in labels:
                kind = self.schema.field(name).type
                found[name] = self._label(name, cases, axes, slice(None)).cast(kind)
        return pa.table(found)

    def digested(self, table: pa.Table) -> pa.Table:
        """What a digest covers: the stable values that the specification has in every format."""
        table = without_additions(table, (a for a in self._additions if not a.is_digested))
        return table.select(stable_columns(table))

    def _stored_rows(self, blocks: Sequence[RowBlock]) -> Rows:
        if not blocks:
            return Rows.all_stored(np.zeros(0, np.int64), self.answers([]))
        positions = np.concatenate([block.positions for block in blocks])
        order = _sorting(positions)
        cases = np.concatenate([block.cases for block in blocks])[order]
        answers = _joined([block.answers for block in blocks], order)
        distinct_answers, index = self.answers(answers.values), pa.array(answers.index)
        arrays = [
            _taken(one_array(distinct_answers[name]), index)
            if name in self.outcome_columns and name != "q"
            else self._label(name, cases, [block.axes for block in blocks], order)
            for name in self.schema.names
        ]
        coded = pa.table(arrays, self.schema.names)
        rows = Rows.all_stored(positions[order], coded.cast(self.schema))._replace(coded=coded)
        if len(orders := {q for block in blocks for q in block.axes["q"].values}) > 1:
            return rows
        qs = pa.repeat(orders.pop(), len(distinct_answers))
        shared = distinct_answers.set_column(self.schema.get_field_index("q"), "q", qs)
        return rows._replace(answers=Outcomes(rows.positions, shared, answers.index))

    def _label(
        self, name: str, cases: Array, axes: Sequence[Mapping[str, Column]], order: Any
    ) -> pa.Array:
        kind = self.schema.field(name).type
        if name == "case":
            numbered = pa.types.is_integer(kind)
            return pa.array(cases if numbered else [f"{n:0{self._digits}}" for n in cases], kind)
        if name not in axes[0]:
            return _expanded(Column([self._name], np.zeros(len(cases), np.int32)), kind)
        return _expanded(_joined([of_block[name] for of_block in axes], order), kind)


def _short_axes(specification: Specification) -> Iterator[str]:
    """Those by whose values the cases are counted: integers, and short lists."""
    grid = specification.content["grid"]
    lists = {name: grid[name] for name in listed_axes(grid)}
    for name in grid:
        axis = lists.get(name)
        values = axis["values"] if isinstance(axis, dict) else axis
        is_integer = specification.axis_columns[name] == ColumnType(int)
        if name != "q" and (is_integer or (values and len(values) <= _SHORT_LIST)):
            yield name


def _long_columns(specification: Specification) -> Iterator[str]:
    content = specification.content
    written = {"name": [content["name"]]} if "name" in content else {}
    for name in listed_axes(content["grid"]):
        axis = content["grid"][name]
        written[name] = axis if isinstance(axis, list) else axis["values"]
    rows = min(specification.sample.size, PART_ROWS) if specification.grid else PART_ROWS
    for name, values in written.items():
        is_text = specification.columns[name].scalar is str
        if is_text and rows * max(len(str(value)) for value in values) > _LONG_COLUMN_BYTES:
            yield name


def _taken(values: pa.Array, index: Any) -> pa.Array:
    """Texts that repeat come as a dictionary."""
    if values.null_count == len(values):
        return pa.nulls(len(index), values.type)
    if values.type == pa.large_string() and len(values) * _REPEATS <= len(index):
        values = values.dictionary_encode()
    return values.take(index)


def _sorting(positions: Array) -> Any:
    in_order = np.all(positions[1:] > positions[:-1])
    return slice(None) if in_order else np.argsort(positions, kind="stable")


def _block_rows(block: RowBlock, rows: Array) -> RowBlock:
    axes = {name: _joined([column], rows) for name, column in block.axes.items()}
    return RowBlock(block.positions[rows], block.cases[rows], axes, _joined([block.answers], rows))


def _joined(columns: Sequence[Column], rows: Any) -> Column:
    """Some rows, in a given order, of the columns laid end to end. A slice stands for all."""
    if len(columns) == 1 and columns[0].lengths is None:
        return Column(columns[0].values, columns[0].index[rows].astype(np.int64))
    values: list[Any] = []
    index, start = np.empty(sum(len(column.index) for column in columns), np.int64), 0
    for column in columns:
        np.add(column.index, len(values), out=index[start:][: len(column.index)], dtype=np.int64)
        values += column.values
        start += len(column.index)
    if columns[0].lengths is None:
        return Column(values, index[rows])
    lengths = np.concatenate([c.lengths for c in columns if c.lengths is not None])
    if isinstance(rows, slice):
        return Column(values, index, lengths)
    ends = np.cumsum(lengths)[rows]
    entries = from_ranges(np.stack([ends - lengths[rows], ends], axis=1))
    return Column(values, index[entries], lengths[rows])


def _expanded(column: Column, kind: pa.DataType) -> pa.Array:
    if column.lengths is None:
        return _taken(pa.array(column.values, kind), column.index)
    entries = _taken(pa.array(column.values, kind.value_type), column.index)
    offsets = np.concatenate([[0], np.cumsum(column.lengths)])
    return pa.LargeListArray.from_arrays(
        offsets, entries, pa.large_list(kind.value_field.with_type(entries.type))
    )
