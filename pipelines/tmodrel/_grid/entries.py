"""One entry of a point or of u, across many cases at once."""

from collections.abc import Collection, Mapping
from math import inf
from typing import Any

import numpy as np

from tmodrel_engine import Element, FunctionField
from tmodrel_engine.algebra.arrays import Array
from tmodrel_engine.algebra.echelon import coordinates
from tmodrel_engine.algebra.parser import Expression, Node
from tmodrel_engine.fields.element import linearised
from tmodrel_engine.fields.reading import read_element

from .element_spaces import Span
from .group import Drawn
from .spaces import distinct

_MOST_VALUES = 4096


def combined(indices: list[Array], count: int) -> tuple[Array, Array]:
    """Number the distinct combinations of some indices. Return a row of each, and each row's."""
    index = np.zeros(count, np.int64)
    for other in indices:
        values, places = distinct(other)
        index = distinct(index * len(values) + places)[1]
    rows = np.zeros(index.max() + 1, np.int64)
    rows[index] = np.arange(count)
    return rows, index


class Entry:
    """An expression whose names either have a fixed meaning or are drawn case by case."""

    def __init__(
        self,
        field: FunctionField,
        part: Any,
        names: Mapping[str, Any],
        axes: Mapping[str, Drawn],
        count: int,
    ) -> None:
        self._field, self._part, self._names, self._count = field, part, names, count
        self._axes = {
            name: drawn
            for name, drawn in axes.items()
            if isinstance(part, Expression) and name in part.names
        }

    def _at(self, values: Mapping[str, Any]) -> Element:
        return read_element(self._field, self._part, {**self._names, **values})

    def _values_at(self, rows: Array) -> list[Element]:
        return [
            self._at({name: space.value(int(at[row])) for name, (space, at) in self._axes.items()})
            for row in rows.tolist()
        ]

    def _combined(self) -> tuple[Array, Array]:
        return combined([drawn.positions for drawn in self._axes.values()], self._count)

    def values(self) -> tuple[list[Element], Array]:
        """A list of values, and the place in it of each case's."""
        rows, index = self._combined()
        return self._values_at(rows), index

    def linear(self) -> tuple[list[Element], Array] | None:
        """Elements that span all the values, and each case's coordinates; None if too costly."""
        spans = {
            name: drawn.space for name, drawn in self._axes.items() if isinstance(drawn.space, Span)
        }
        if len(spans) == len(self._axes) and (not spans or _degree(self._part.root, spans) <= 1):
            origin = dict.fromkeys(spans, 0)
            base = self._at(origin)
            spanning = [
                self._at(origin | {name: b}) - base
                for name, span in spans.items()
                for b in span.basis
            ]
            columns = [span.coordinates(self._axes[name].positions) for name, span in spans.items()]
            shift = np.ones((self._count, int(bool(base))), np.uint8)
            return spanning + [base] * bool(base), np.hstack([*columns, shift])
        rows, index = self._combined()
        if len(rows) > min(_MOST_VALUES, self._count // 2):
            return None
        values = self._values_at(rows)
        basis, codes = coordinates(self._field._fq, linearised(self._field, [[x] for x in values]))
        return [values[i] for i in basis], np.array(codes, np.uint8)[index]


def _degree(node: Node, names: Collection[str]) -> float:
    """A bound for the degree of an expression in the names."""
    if not node.children:
        return int(node.kind == "name" and node.text in names)
    degrees = [_degree(child, names) for child in node.children]
    if node.kind in ("power", "inverse"):
        return inf if any(degrees) else 0
    return sum(degrees) if node.kind == "product" else max(degrees)
