"""Work out a derived column: a size, a property, or one that a task derives from its answers."""

import re
from collections.abc import Callable, Collection
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tmodrel_engine import InputError

from ..._input import unknown
from ..._store import (
    as_tuples,
    derived_values,
    largest_degree,
    one_array,
    printed_degree,
    value_codes,
    verdict_name,
)
from ..._tasks import TASKS
from ..origins import origins, tasks_of
from .degrees import notation_of, parsed_degree

_DEGREE_OF = re.compile(r"degree\(\s*(\w+(?:\s*,\s*\w+)*)\s*\)")
_OF_INDEX = ("weight", "depth")
_DTYPES = {bool: "boolean", int: "Int64", float: "Float64", str: "string"}

# For each property, the columns that decide it in the tasks that have it.
PROPERTIES: dict[str, dict[str, Callable[[Any], Any]]] = {}
for _task in TASKS.values():
    for _name, (_column, _test) in _task.properties.items():
        PROPERTIES.setdefault(_name, {})[_column] = _test

_VERDICTS = {verdict_name(what): what for what in PROPERTIES}
# The columns that tasks derive from their answers.
_OF_ANSWER = {name: derived for task in TASKS.values() for name, derived in task.derived.items()}


def inputs_of(name: str) -> list[str]:
    """The stored columns that a derived one may follow from; none if there is no such column."""
    if match := _DEGREE_OF.fullmatch(name):
        return re.findall(r"\w+", match[1])
    if name == "trivial":
        tests = (task.summary.trivial for task in TASKS.values())
        return [test.stored_column for test in tests if test]
    if name in _OF_ANSWER:
        return list(_OF_ANSWER[name].inputs)
    if name in _OF_INDEX:
        return ["s"]
    deciding = PROPERTIES.get(_VERDICTS.get(name, name), ())
    return [stored for tested in deciding for stored in _stored_for(tested)]


def sources_of(name: str, stored: Collection[str], present: Collection[str]) -> list[str]:
    """The columns to work one out from, in a sweep that has the `stored` ones.

    A measure or a verdict that is `present` saves what it follows from.
    """
    if name in stored or name in present:
        return [name]
    if verdict_name(name) in present:
        return [verdict_name(name)]
    found = []
    for needed in filter(stored.__contains__, inputs_of(name)):
        measures = [f"degree({needed})"] if _DEGREE_OF.fullmatch(name) else []
        measures += _OF_INDEX if (name, needed) == ("trivial", "s") else ()
        found += measures if measures and {*measures} <= {*present} else [needed]
    return found


def _stored_for(tested: str) -> tuple[str, ...]:
    return _OF_ANSWER[tested].inputs if tested in _OF_ANSWER else (tested,)


def column(frame: pd.DataFrame, name: str) -> pd.Series:
    """A stored column, or else a derived one."""
    if name in frame:
        return frame[name]
    if not inputs_of(name):
        raise unknown("column", name, list(frame.columns))
    if verdict_name(name) in frame:
        found = frame[verdict_name(name)].astype("boolean")
        found = found.fillna(False) if name == "trivial" else found
    elif name in PROPERTIES or name in _VERDICTS:
        found = _verdicts(frame, _VERDICTS.get(name, name))
    elif name in _OF_ANSWER:
        found = _of_answer(frame, name)
    elif name == "trivial":
        found = _trivial(frame)
    elif name in _OF_INDEX:
        found = _of_index(column(frame, "s"), name)
    else:
        degrees = [_degrees(frame, axis) for axis in inputs_of(name)]
        found = pd.Series(np.max([d.to_numpy(float, na_value=np.nan) for d in degrees], axis=0))
        found = found.astype("Int64")
    return pd.Series(found.array, frame.index, name=name)


def _verdicts(frame: pd.DataFrame, what: str) -> pd.Series:
    """Whether each row has a property; null where it has no answer to tell by."""
    tests = PROPERTIES[what]
    known = [name for name in tests if {*_stored_for(name)} <= {*frame.columns}]
    if not known:
        needed = " or ".join(" and ".join(_stored_for(name)) for name in tests)
        raise InputError(f"to tell what is {what}, the rows need the column {needed}")
    found = pd.Series(pd.NA, frame.index, "boolean")
    for name in known:
        values = _of_answer(frame, name) if name in _OF_ANSWER else frame[name].convert_dtypes()
        verdict = tests[name](values).astype("boolean")
        found = found.where(found.notna().to_numpy(), verdict.array)
    return found


def _of_answer(frame: pd.DataFrame, name: str) -> pd.Series:
    derived = _OF_ANSWER[name]
    inputs = pa.table({key: pa.array(column(frame, key)) for key in derived.inputs})
    return pd.Series(pd.array(derived_values(derived, inputs), _DTYPES[derived.scalar]))


def _of_index(indices: pd.Series, name: str) -> pd.Series:
    """The weight or the depth, on arrays: a sweep may have a new index in every row."""
    lists = one_array(pa.array(indices))
    if pa.types.is_null(lists.type):
        return pd.Series(pd.NA, indices.index, "Int64")
    owners = pc.list_parent_indices(lists).to_numpy()
    entries = lists.flatten().to_numpy() if name == "weight" else None
    totals = np.bincount(owners, entries, len(lists)).astype(np.int64)
    return pd.Series(pd.arrays.IntegerArray(totals, indices.isna().to_numpy()))


def _trivial(frame: pd.DataFrame) -> pd.Series:
    found = np.zeros(len(frame), bool)
    for rows, runs in origins(frame):
        tasks = tasks_of(frame, runs)
        if len(tasks) != 1:
            raise InputError("to tell what is trivial, the rows must be known to have one task")
        trivial = tasks[0].summary.trivial
        # A key that the problem fixes is no column: the sweep asks about just such cases.
        known = {*frame.columns, *tasks[0].columns}
        if trivial and known & {trivial.column, trivial.stored_column}:
            tested = mapped(column(frame, trivial.column)[rows], trivial.test)
            found[rows] = tested.to_numpy(bool, na_value=False)
    return pd.Series(found, dtype="boolean")


def _degrees(frame: pd.DataFrame, axis: str) -> pd.Series:
    if (measured := f"degree({axis})") in frame:
        return frame[measured].astype("Int64")
    values = column(frame, axis)
    degrees = pd.Series(pd.NA, range(len(frame)), "Int64")
    for rows, runs in origins(frame):
        notation = notation_of(axis, runs)
        if notation is None:
            found = mapped(values[rows], partial(largest_degree, printed_degree))
            degrees[rows] = found.astype("Int64").array
            continue
        for q in column(frame, "q")[rows].unique().tolist():
            at = rows & (frame["q"] == q).to_numpy()
            of_text = partial(parsed_degree, q, notation)
            degrees[at] = mapped(values[at], partial(largest_degree, of_text)).astype("Int64").array
    return degrees


def mapped(values: pd.Series, function: Callable[[Any], Any] = lambda value: value) -> pd.Series:
    """Apply a function once to each distinct value but null. Lists arrive as tuples."""
    codes, distinct = value_codes(pa.array(values))
    results = [*(function(as_tuples(value)) for value in distinct.to_pylist()), None]
    return pd.Series(np.fromiter(results, object, len(results))[codes], values.index, object)
