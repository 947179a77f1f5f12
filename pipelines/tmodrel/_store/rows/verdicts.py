"""Whether answers have each property of their task, as columns that can be counted and stored."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import pyarrow as pa

from ..._tasks import DerivedColumn
from .arrays import as_tuples, fewer_rows, one_array, with_ones
from .layout import Layout
from .schema import ARROW_TYPES


def verdict_name(what: str) -> str:
    """No axis can have this name, whereas one may have that of the property."""
    return f"is({what})"


def verdict_columns(layout: Layout) -> dict[str, DerivedColumn]:
    """Those that the sweep's answers decide, with the verdict on which are trivial."""
    task, tests = layout.task, dict[str, tuple[str, Callable[[Any], Any], bool]]()
    if trivial := task.summary.trivial:
        tests["trivial"] = trivial.column, trivial.test, trivial.by_degrees
    tests |= {what: (name, test, False) for what, (name, test) in task.properties.items()}
    found = {}
    for what, (name, test, by_degrees) in tests.items():
        tested = task.derived.get(name) or DerivedColumn(object, (name,), as_tuples, by_degrees)
        if {*tested.inputs} <= {*layout.answer_columns}:
            verdict = partial(_verdict, test, tested.function)
            found[verdict_name(what)] = tested._replace(scalar=bool, function=verdict)
    return found


def derived_values(derived: DerivedColumn, table: pa.Table) -> pa.Array:
    """Worked out once for each distinct answer."""
    inputs = table.select(derived.inputs)
    if derived.by_degrees:
        inputs = pa.table({name: with_ones(one_array(inputs[name])) for name in derived.inputs})
    inputs, kinds = fewer_rows(inputs)
    values = list(map(derived.of, inputs.to_pylist()))
    return pa.array(values, ARROW_TYPES[derived.scalar]).take(kinds)


def with_derived(table: pa.Table, columns: Mapping[str, DerivedColumn]) -> pa.Table:
    for name, derived in columns.items():
        table = table.append_column(name, derived_values(derived, table))
    return table


def _verdict(test: Callable[[Any], Any], tested: Callable[..., Any], *inputs: Any) -> bool | None:
    return None if (value := tested(*inputs)) is None else bool(test(value))
