"""One entry of a point or of u, across many cases at once."""

from collections.abc import Collection, Mapping
from math import inf, prod
from typing import Any

import numpy as np

from tmodrel_engine import Element, FunctionField
from tmodrel_engine.arrays import LARGEST_ORDER, Array, combined
from tmodrel_engine.batch import (
    LinearElements,
    ListedElements,
    NoFastPathError,
    WrittenElements,
    element_codes,
    gathered,
)
from tmodrel_engine.fields import read_element
from tmodrel_engine.notation import Expression, Node

from .._input import Problem
from .case_group import AxisPositions, CaseGroup
from .element_spaces import FractionSpace, Span

_MOST_VALUES = 4096


class VaryingElement:
    """An expression for a field element, some of whose names take a new value in each case."""

    def __init__(
        self,
        field: FunctionField,
        part: Any,
        names: Mapping[str, Any],
        axes: Mapping[str, AxisPositions],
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
        return combined(self.indices(), self._count)

    def values(self) -> ListedElements:
        """A list of values, and the place in it of each case's."""
        rows, index = self._combined()
        return ListedElements(self._values_at(rows), index)

    def written(self) -> WrittenElements:
        if self._axes and self._part.root.kind == "name":
            ((space, positions),) = self._axes.values()
            if isinstance(space, FractionSpace):
                return space.written(positions)
        values, places = self.values()
        return gathered(list(map(element_codes, values)), places)

    @property
    def most_values(self) -> int:
        """A bound on the number of its values in the whole sweep."""
        return prod(drawn.space.size for drawn in self._axes.values())

    def indices(self) -> list[Array]:
        """Cases that agree in all of these have the same value."""
        return [drawn.positions for drawn in self._axes.values()]

    def linear(self, cases_a_value: int = 2) -> LinearElements:
        """Elements that span all the values, and each case's coordinates.

        Values that must be computed one by one have to serve so many cases each, on average.
        """
        if self._field.q > LARGEST_ORDER:
            raise NoFastPathError(f"q is above {LARGEST_ORDER}")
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
            return LinearElements(spanning + [base] * bool(base), np.hstack([*columns, shift]))
        rows, index = self._combined()
        if len(rows) > min(_MOST_VALUES, max(self._count // cases_a_value, 1)):
            raise NoFastPathError("an entry takes too many values, and is not linear in the axes")
        return ListedElements(self._values_at(rows), index).linear()


def varying_elements(problem: Problem, group: CaseGroup, parts: list[Any]) -> list[VaryingElement]:
    """Some expressions of the problem, across cases that share their field."""
    field = problem.field(group.values(0))
    axes = {name: group.axes[name] for name in problem.free_names}
    return [VaryingElement(field, part, problem.aliases, axes, len(group)) for part in parts]


def _degree(node: Node, names: Collection[str]) -> float:
    """A bound for the degree of an expression in the names."""
    if not node.children:
        return int(node.kind == "name" and node.text in names)
    degrees = [_degree(child, names) for child in node.children]
    if node.kind not in ("sum", "negative", "product"):
        return inf if any(degrees) else 0
    return sum(degrees) if node.kind == "product" else max(degrees)
