"""The results of some cases of one part: the rows that are stored, and the outcomes of the rest."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tmodrel_engine.arrays import Array

from ..._tasks import LIFTED_REFUSAL, UNDECIDED
from ..formats import PART_ROWS


@dataclass(frozen=True)
class Outcomes:
    """The case at positions[i] has the row index[i] of the table. Positions increase.

    A row that dropped cases share has a null for the case, the name and each axis but q.
    """

    positions: Array
    table: pa.Table
    index: Array

    def at(self, places: Any) -> "Outcomes":
        return Outcomes(self.positions[places], self.table, self.index[places])

    def with_table(self, table: pa.Table) -> "Outcomes":
        return Outcomes(self.positions, table, self.index)

    def among(self, positions: Array) -> "Outcomes":
        """Those at some of the positions."""
        return self.at(np.searchsorted(self.positions, positions))

    def compacted(self) -> "Outcomes":
        """Without the rows that no case has."""
        if not len(self.index):
            return self.with_table(self.table[:0])
        is_used = np.bincount(self.index, minlength=len(self.table)) > 0
        # Unlike `take`, a filter does not first join all the chunks.
        table = self.table if is_used.all() else self.table.filter(is_used)
        return Outcomes(self.positions, table, (np.cumsum(is_used) - 1).take(self.index))

    def have_status(self, statuses: Sequence[str]) -> Array:
        found: Array = pc.is_in(self.table["status"], pa.array(statuses)).to_numpy()[self.index]
        return found

    def say_nothing(self) -> Array:
        """Which are undecided, or refused by an earlier release for a reason that holds no more."""
        lifted = pc.match_substring(self.table["message"], LIFTED_REFUSAL).fill_null(False)
        found: Array = self.have_status(UNDECIDED) | lifted.to_numpy()[self.index]
        return found

    def are_dropped(self) -> Array:
        found: Array = self.table["case"].is_null().to_numpy()[self.index]
        return found

    def decided(self) -> "Outcomes":
        return self.at(~self.have_status(UNDECIDED))


class Rows(NamedTuple):
    """Row i of the table is that of the case at positions[i]. Positions increase.

    In the `forgotten` columns the dropped cases have nulls, whatever their answers were.
    `answers` are those of the stored rows in fewer rows, without their axes; `cases` are the
    numbers of all the cases; and `coded` is the table with its repeated texts in dictionaries.
    These three only save work, and need not be at hand.
    """

    positions: Array
    table: pa.Table
    dropped: Outcomes
    forgotten: tuple[str, ...] = ()
    answers: Outcomes | None = None
    cases: Array | None = None
    coded: pa.Table | None = None

    @classmethod
    def all_stored(cls, positions: Array, table: pa.Table) -> "Rows":
        return cls(positions, table, Outcomes(positions[:0], table[:0], np.zeros(0, np.int64)))

    @property
    def size(self) -> int:
        return len(self.positions) + len(self.dropped.positions)

    @property
    def part(self) -> int:
        return int(max([0, *self.positions[:1], *self.dropped.positions[:1]])) // PART_ROWS

    def all_positions(self) -> Array:
        if not len(self.dropped.positions):
            return self.positions
        return np.sort(np.concatenate([self.positions, self.dropped.positions]), kind="stable")

    def forgetting(self, columns: Sequence[str]) -> "Rows":
        """With nulls in these columns of the dropped cases."""
        table = self.dropped.table
        for name in columns:
            place = table.column_names.index(name)
            table = table.set_column(place, name, pa.nulls(len(table), table[name].type))
        return self._replace(dropped=self.dropped.with_table(table), forgotten=tuple(columns))

    def outcomes(self) -> Outcomes:
        """Those of all the cases, stored or dropped."""
        stored = Outcomes(self.positions, self.table, np.arange(len(self.table)))
        dropped = self.dropped.with_table(self.dropped.table.select(self.table.column_names))
        return merged_outcomes([stored, dropped])

    def unlabelled(self) -> list[Outcomes]:
        """Those of the stored cases and of the dropped, of which only the answers are wanted."""
        stored = self.answers or Outcomes(self.positions, self.table, np.arange(len(self.table)))
        return [stored, self.dropped]


def merged_rows(pieces: Sequence[Rows]) -> Rows:
    """Of two results for one case, the later stands."""
    assert not any(piece.forgotten for piece in pieces)
    found = merged_outcomes([piece.outcomes() for piece in pieces])
    is_stored = ~found.are_dropped()
    stored = found.at(is_stored).compacted()
    in_order = np.array_equal(stored.index, np.arange(len(stored.table)))
    table = stored.table if in_order else stored.table.take(stored.index)
    return Rows(stored.positions, table, found.at(~is_stored).compacted())


def merged_outcomes(pieces: Sequence[Outcomes]) -> Outcomes:
    """Of two for one case, the later stands. All lie in one part."""
    table = pa.concat_tables(piece.table for piece in pieces)
    starts = np.cumsum([0, *(len(piece.table) for piece in pieces)])
    held = [(x, start) for x, start in zip(pieces, starts, strict=False) if len(x.positions)]
    if len(held) == 1:
        ((only, start),) = held
        return Outcomes(only.positions, table, only.index + start)
    first = min((piece.positions[0] for piece, _ in held), default=0)
    last = max((piece.positions[-1] for piece, _ in held), default=-1)
    index = np.full(last + 1 - first, -1)
    for piece, start in held:
        index[piece.positions - first] = piece.index + start
    if index.min(initial=0) >= 0:
        return Outcomes(np.arange(first, last + 1), table, index)
    offsets = np.flatnonzero(index >= 0)
    return Outcomes(offsets + first, table, index[offsets])
