"""The rows of some runs, read to one schema, with their filters and derived columns."""

import copy
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from tmodrel_engine import InputError
from tmodrel_engine.arrays import Array

from ..._input import unknown
from ..._store import AMOUNTS, CASES, PART_ROWS, Segment, case_numbers
from ..columns import column, inputs_of
from ..lists import ListDtype
from .filtering import Filters, filtered, read_filters
from .passes import Step, one_pass
from .runs import Folders, Piece, Runs

# In a batch of rows, the number of the piece that each is from.
PIECE = "_piece"

_ROW = "_row"
_NULLABLE = {pa.int64(): pd.Int64Dtype(), pa.bool_(): pd.BooleanDtype()}
_MOST_PIECES_A_BATCH = 64


class Source:
    """`columns` may be stored or derived, and "*" stands for all that are stored."""

    def __init__(
        self, runs: Folders | Runs, columns: Sequence[str] | None, filters: Filters | None = None
    ) -> None:
        self.runs = runs if isinstance(runs, Runs) else Runs(runs)
        self.fields = {"run": pa.string()} if self.runs.several else {}
        for stored in self.runs.stored:
            for name, kind in stored.items():
                self.fields[name] = _common_type(name, self.fields.get(name, kind), kind)
        self.filters, self.tested = read_filters(filters, self.fields)
        given = ["*"] if columns is None else [columns] if isinstance(columns, str) else columns
        self.columns = self._known([n for k in given for n in (self.fields if k == "*" else [k])])
        self._known(self.tested)

    def with_columns(self, columns: Sequence[str]) -> "Source":
        source = copy.copy(self)
        source.columns = self._known(columns)
        return source

    def table(self, piece: Piece | None) -> pa.Table:
        """The stored rows of a piece that pass the filters; for no piece, no rows."""
        if piece is None:
            empty = pa.schema(self.fields.items()).empty_table()
            return self._with_derived(empty, self.columns).select(self.columns)
        return self.rows(piece[0], {0: self.runs.segments(piece)}).drop_columns(PIECE)

    def piece(self, piece: Piece | None) -> pd.DataFrame:
        return self.frame(self.table(piece))

    def whole(self) -> pd.DataFrame:
        tables = [self.table(None)]
        self.in_batches("reading rows", _unnumbered, tables.append, here=not self.tested)
        return self.frame(pa.concat_tables(tables))

    def in_batches(
        self,
        doing: str,
        function: Callable[["Source", pa.Table], Any],
        take: Callable[[Any], None],
        *,
        here: bool = False,
        once_each: bool = False,
    ) -> None:
        """A pass over the rows that pass the filters, which come with the column `PIECE`.

        With `once_each`, the cases that another run stands for are left out.
        """

        def job(run: int, numbers: list[int]) -> Callable[..., Any]:
            pieces = {number: self.runs.pieces[number] for number in numbers}
            repeated = self.runs.overlap.repeated if once_each else {}
            left_out = [
                repeated[run, s.key] for _, s in pieces.values() if (run, s.key) in repeated
            ]
            segments = {number: self.runs.segments(piece) for number, piece in pieces.items()}
            return partial(_batch_job, function, run, segments, left_out)

        steps = [Step(size, partial(job, run, numbers)) for run, numbers, size in self._batches()]
        one_pass(doing, self, steps, take, here)

    def frame(self, table: pa.Table) -> pd.DataFrame:
        frame = table.to_pandas(
            types_mapper=lambda t: ListDtype(t) if pa.types.is_list(t) else _NULLABLE.get(t)
        )
        for name in ("case", "q", CASES, PIECE):
            if name in frame and table[name].type == pa.int64():
                frame[name] = frame[name].astype("int64")
        frame.attrs = {"runs": self.runs.origins}
        return frame

    def stored_for(self, names: Sequence[str]) -> list[str]:
        """The stored columns that these are, or follow from."""
        derived = [name for name in names if name not in self.fields]
        inputs = {"q", "run"}.union(*map(inputs_of, derived)) if derived else ()
        return [name for name in self.fields if name in names or name in inputs]

    def completed(self, run: int, table: pa.Table, names: Sequence[str]) -> pa.Table:
        """These columns, from those of one run. Any amounts are kept.

        A column that only other runs have is null.
        """
        constants, rows = {"run": self.runs.names[run]}, np.zeros(len(table), int)
        arrays = {name: table[name] for name in table.column_names if name not in self.fields}
        for name in self.stored_for([*names, *table.column_names]):
            kind = self.fields[name]
            if name in table.column_names:
                arrays[name] = _cast(table[name], kind)
            elif name not in self.runs.stored[run]:
                arrays[name] = pa.array([constants.get(name)], kind).take(rows)
        amounts = [name for name in AMOUNTS if name in arrays]
        return self._with_derived(pa.table(arrays), names).select([*names, *amounts])

    def _known(self, names: Sequence[str]) -> list[str]:
        for name in names:
            if name not in self.fields and not inputs_of(name):
                raise unknown("column", name, self.fields)
        return list(dict.fromkeys(names))

    def _batches(self) -> Iterator[tuple[int, list[int], int]]:
        """The run, the pieces and the parts of each. Few rows are not worth a step of their own."""
        numbers, rows, parts, pieces = list[int](), 0, 0, self.runs.pieces
        for number, (run, stretch) in enumerate(pieces):
            numbers.append(number)
            rows, parts = rows + stretch.rows, parts + stretch.size
            is_last = number + 1 == len(pieces) or pieces[number + 1][0] != run
            if is_last or rows >= PART_ROWS or len(numbers) == _MOST_PIECES_A_BATCH:
                yield run, numbers, parts
                numbers, rows, parts = [], 0, 0

    def rows(
        self, run: int, pieces: Mapping[int, list[Segment]], left_out: Sequence[Array] = ()
    ) -> pa.Table:
        numbered = [(number, each) for number, segments in pieces.items() for each in segments]

        def stored(names: Sequence[str], places: Sequence[int]) -> list[pa.Table]:
            wanted = list({*self.stored_for(names), "case"} & self.runs.stored[run].keys())
            return [numbered[place][1].table(wanted) for place in places]

        everywhere = range(len(numbered))
        tables = stored(self.tested if self.tested or left_out else self.columns, everywhere)
        owners = np.repeat(everywhere, list(map(len, tables)))
        table = pa.concat_tables(tables)
        if self.tested or left_out:
            passing = self._passing(run, table, left_out)
            # Where no row passes, the other columns need not be decoded.
            is_needed = np.isin(owners, used := np.unique(owners[passing]))
            if not len(used):
                return self.table(None).append_column(PIECE, pa.array([], pa.int64()))
            table = pa.concat_tables(stored(self.columns, used.tolist()))
            table, owners = table.take((np.cumsum(is_needed) - 1)[passing]), owners[passing]
        numbers = np.array([number for number, _ in numbered], np.int64)[owners]
        return self.completed(run, table, self.columns).append_column(PIECE, pa.array(numbers))

    def _with_derived(self, table: pa.Table, names: Sequence[str]) -> pa.Table:
        derived = [name for name in names if name not in table.column_names]
        frame = self.frame(table) if derived else None
        for name in derived:
            table = table.append_column(name, pa.array(column(frame, name)))
        return table

    def _passing(self, run: int, table: pa.Table, left_out: Sequence[Array]) -> Array:
        tested = self.completed(run, table, list(dict.fromkeys([*self.tested, "case"])))
        numbered = tested.append_column(_ROW, pa.array(np.arange(len(table))))
        if left_out:
            numbered = numbered.filter(~np.isin(case_numbers(table), np.concatenate(left_out)))
        return np.asarray(filtered(numbered, self.filters)[_ROW].to_numpy())


def _batch_job(
    function: Callable[[Source, pa.Table], Any],
    run: int,
    pieces: Mapping[int, list[Segment]],
    left_out: Sequence[Array],
    source: Source,
    **_: Any,
) -> Any:
    return function(source, source.rows(run, pieces, left_out))


def _unnumbered(_: Source, table: pa.Table) -> pa.Table:
    return table.drop_columns(PIECE)


def _cast(values: pa.ChunkedArray, kind: pa.DataType) -> pa.ChunkedArray:
    if pa.types.is_dictionary(kind) and not pa.types.is_dictionary(values.type):
        values = values.cast(kind.value_type).dictionary_encode()
    return values.cast(kind)


def _common_type(name: str, first: pa.DataType, second: pa.DataType) -> pa.DataType:
    """Texts hold integers too. Long texts are stored once each, and stay so."""
    if first == second:
        return first
    once_each = [kind for kind in (first, second) if pa.types.is_dictionary(kind)]
    if not {first, second} <= {pa.int64(), pa.string(), *once_each}:
        raise InputError(f"the column {name!r} is {first} in one run and {second} in another")
    return once_each[0] if once_each else pa.string()
