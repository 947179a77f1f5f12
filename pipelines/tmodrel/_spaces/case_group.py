"""Some cases of a sweep that draw on the same spaces, and the rows that they become."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from tmodrel_engine.arrays import Array

from .arguments import Arguments
from .spaces import Column, Listed, Space


class AxisPositions(NamedTuple):
    """For each case of a chunk, which of the axis's values it takes."""

    space: Space
    positions: Array

    def at(self, rows: Any) -> "AxisPositions":
        return AxisPositions(self.space, self.positions[rows])

    def entries(self) -> list["AxisPositions"]:
        """For the generator of u, what each entry draws."""
        assert isinstance(self.space, Arguments)
        return list(map(AxisPositions, self.space.entries, self.space.split(self.positions)))


class RowBlock(NamedTuple):
    """Finished rows. Equal answers are held once, and nothing in it needs FLINT."""

    positions: Array
    cases: Array
    axes: dict[str, Column]
    answers: Column


class CaseGroup:
    """Cases whose axes range over the same spaces, so that they can be handled as arrays.

    `positions` count the cases of a stage, and `cases` are their indices in the grid.
    """

    def __init__(self, positions: Array, cases: Array, axes: dict[str, AxisPositions]) -> None:
        self.positions, self.cases, self.axes = positions, cases, axes

    @cached_property
    def _entries(self) -> dict[str, list[AxisPositions]]:
        return {
            name: d.entries() for name, d in self.axes.items() if isinstance(d.space, Arguments)
        }

    def __len__(self) -> int:
        return len(self.positions)

    def at(self, rows: Array) -> "CaseGroup":
        """The cases at some increasing rows, of which there is at least one."""
        if len(rows) == len(self):
            return self
        # A slice copies nothing.
        chosen = slice(rows[0], rows[-1] + 1) if rows[-1] - rows[0] < len(rows) else rows
        axes = {name: drawn.at(chosen) for name, drawn in self.axes.items()}
        return CaseGroup(self.positions[chosen], self.cases[chosen], axes)

    def entries(self, name: str) -> list[AxisPositions] | None:
        return self._entries.get(name)

    def values(self, row: int) -> dict[str, Any]:
        return {
            name: [space.value(int(positions[row])) for space, positions in self._entries[name]]
            if name in self._entries
            else drawn.space.value(int(drawn.positions[row]))
            for name, drawn in self.axes.items()
        }

    def block(self, answers: Column, labelled: Iterable[str]) -> RowBlock:
        """The rows of all the cases, with the labels of these axes."""
        axes = {name: self.axes[name].space.column(self.axes[name].positions) for name in labelled}
        return RowBlock(self.positions, self.cases, axes, answers)


def constant(value: Any, count: int) -> AxisPositions:
    """An axis on which this many cases all take one value."""
    return AxisPositions(Listed([value], [value]), np.zeros(count, np.int64))


def runs(keys: list[Array], count: int) -> list[slice]:
    """The stretches of rows on which all the keys stay the same."""
    changed = np.zeros(max(count - 1, 0), bool)
    for key in keys:
        changed |= key[1:] != key[:-1]
    edges = [0, *(np.flatnonzero(changed) + 1).tolist(), count]
    return list(map(slice, edges, edges[1:]))


def grouped(*keys: Array) -> list[Array]:
    """The increasing rows of each distinct combination of the keys, in the order of the keys."""
    order = np.lexsort(keys[::-1])
    if not len(order):
        return []
    return [order[run] for run in runs([key[order] for key in keys], len(order))]
