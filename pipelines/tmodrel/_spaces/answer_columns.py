"""Many answers that all differ, held as columns, so that none need ever become a dict."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from tmodrel_engine.arrays import Array

Answer = dict[str, Any]


class Lists(NamedTuple):
    """A column of lists: list i has the next lengths[i] of the entries."""

    lengths: Array
    entries: "Cells"

    @property
    def offsets(self) -> Array:
        return np.concatenate([[0], np.cumsum(self.lengths)])

    def take(self, rows: Array) -> "Lists":
        lengths = self.lengths[rows]
        shifts = self.offsets[rows] - (np.cumsum(lengths) - lengths)
        places = np.repeat(shifts, lengths) + np.arange(lengths.sum())
        return Lists(lengths, self.entries.take(places))

    def tolist(self) -> list[list[Any]]:
        entries = self.entries.tolist()
        return [entries[start:stop] for start, stop in pairwise(self.offsets.tolist())]


# An array of texts has them as objects.
Cells: TypeAlias = Array | Lists


class AnswerColumns(Sequence[Answer]):
    """`shared` has the keys whose value is the same in all the answers."""

    def __init__(self, size: int, columns: Mapping[str, Cells], shared: Answer) -> None:
        self._size, self.columns, self.shared = size, columns, shared

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, row: Any) -> Any:
        return self._answers[row]

    def __iter__(self) -> Iterator[Answer]:
        return iter(self._answers)

    @cached_property
    def _answers(self) -> list[Answer]:
        rows = zip(*(cells.tolist() for cells in self.columns.values()), strict=True)
        return [self.shared | dict(zip(self.columns, row, strict=True)) for row in rows]

    def take(self, rows: Array) -> "AnswerColumns":
        columns = {name: cells.take(rows) for name, cells in self.columns.items()}
        return AnswerColumns(len(rows), columns, self.shared)

    def sharing(self, more: Answer) -> "AnswerColumns":
        return AnswerColumns(self._size, self.columns, more | self.shared)


def with_keys(answers: Sequence[Answer], shared: Answer) -> Sequence[Answer]:
    if isinstance(answers, AnswerColumns):
        return answers.sharing(shared)
    return [shared | answer for answer in answers]


def some_answers(answers: Sequence[Answer], rows: Array) -> Sequence[Answer]:
    if isinstance(answers, AnswerColumns):
        return answers.take(rows)
    return [answers[row] for row in rows.tolist()]
