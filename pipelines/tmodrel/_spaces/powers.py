"""Make each power such as theta^n an axis of its own, so that cases need not share their n."""

from collections.abc import Iterator
from typing import Any

from tmodrel_engine import Element, FunctionField, InputError
from tmodrel_engine.arrays import combined
from tmodrel_engine.fields import read_element
from tmodrel_engine.notation import Expression, Node

from .._input import Problem
from .case_group import AxisPositions, CaseGroup
from .spaces import Listed

_CASES_A_VALUE = 3
# By the kind of a node, the place from which its children are integers.
_FIRST_INTEGER = {"power": 1, "twist": 1, "integer": 0, "index": 0}


class Powers:
    """`axes` has the powers that `lifted` has taken out, by names that no user can write."""

    def __init__(
        self, problem: Problem, group: CaseGroup, varying: set[str], field: FunctionField
    ) -> None:
        self._problem, self._group, self._field = problem, group, field
        self._varying = varying
        self.axes: dict[str, AxisPositions] = {}

    def lifted(self, part: Any) -> Any:
        """The part, with a name for each power in the field whose exponent varies."""
        if isinstance(part, list):
            return list(map(self.lifted, part))
        if not isinstance(part, Expression) or part.names.isdisjoint(self._varying):
            return part
        return part._replace(simple=None, tree=self._lifted(part, part.root))

    def _lifted(self, whole: Expression, node: Node) -> Node:
        is_wanted = node.kind == "power" and not self._varying.isdisjoint(integer_names(node))
        if is_wanted and (axis := self._axis(whole._replace(simple=None, tree=node))):
            name = f"#{len(self.axes)}"
            self.axes[name] = axis
            return Node("name", node.position, text=name)
        # An exponent stays an integer.
        count = _FIRST_INTEGER.get(node.kind, len(node.children))
        lifted = (self._lifted(whole, child) for child in node.children[:count])
        return node._replace(children=(*lifted, *node.children[count:]))

    def _axis(self, power: Expression) -> AxisPositions | None:
        group, used = self._group, set(integer_names(power.root, counting=True))
        indices = [drawn.positions for name, drawn in group.axes.items() if name in used]
        samples, index = combined(indices, len(group))
        if len(samples) * _CASES_A_VALUE > len(group):
            return None
        values = [self._value(power, row) for row in samples.tolist()]
        if all(value is None for value in values):
            return None
        return AxisPositions(Listed(values, values), index)

    def _value(self, power: Expression, row: int) -> Element | None:
        try:
            return read_element(self._field, power, self._problem.names(self._group.values(row)))
        except InputError:
            return None


def integer_names(node: Node, *, counting: bool = False) -> Iterator[str]:
    """The names that stand where an integer must; or all, if `counting` says that the node does."""
    if node.kind == "name" and counting:
        yield node.text
    for place, child in enumerate(node.children):
        is_integer = counting or place >= _FIRST_INTEGER.get(node.kind, place + 1)
        yield from integer_names(child, counting=is_integer)
