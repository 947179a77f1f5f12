"""The filters of `load`."""

import copy
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from tmodrel_engine import InputError
from tmodrel_engine.algebra import excerpt

from ..._store import value_codes, verdict_name
from ..columns import PROPERTIES

Filters = Mapping[str, Any] | Sequence[Any]

_SCALARS: dict[pa.DataType, tuple[str, list[type]]] = {
    pa.bool_(): ("True or False", [bool]),
    pa.int64(): ("integers", [int]),
    pa.float64(): ("numbers", [int, float]),
    pa.string(): ("texts", [str]),
}


def read_filters(
    filters: Filters | None, stored: Mapping[str, pa.DataType]
) -> tuple[Filters, list[str]]:
    """A copy of the filters, and the columns that they test.

    A stored column hides a property of its name, but only the property can be True or False.
    """

    def meant(name: str, value: Any) -> str:
        is_hidden = name in PROPERTIES and stored.get(name, pa.bool_()) != pa.bool_()
        return verdict_name(name) if is_hidden and isinstance(value, bool | np.bool_) else name

    filters = copy.deepcopy(filters) or {}
    if isinstance(filters, Mapping):
        filters = {meant(name, value): value for name, value in filters.items()}
        return filters, list(filters)
    try:
        given = [filters] if isinstance(filters[0][0], str) else filters
        clauses = [[(meant(name, x), how, x) for name, how, x in clause] for clause in given]
    except (TypeError, ValueError, IndexError):
        raise InputError(
            "filters must be a mapping, or a list of (column, operator, value)"
        ) from None
    tests = [test for clause in clauses for test in clause]
    for name, how, value in tests:
        # Arrow would take the letters of a text as the choices.
        if how in ("in", "not in") and isinstance(value, str):
            raise InputError(f"the filter {how!r} on {name!r} needs a list, not {excerpt(value)}")
    return clauses, [name for name, _, _ in tests]


def filtered(table: pa.Table, filters: Filters) -> pa.Table:
    try:
        if isinstance(filters, Mapping):
            for name, wanted in filters.items():
                table = table.filter(_matches(name, table[name].combine_chunks(), wanted))
        else:
            table = table.filter(pq.filters_to_expression(filters))
    except (pa.ArrowException, ValueError, TypeError) as error:
        raise InputError(f"the filters do not fit the columns: {error}") from None
    return table


def _matches(name: str, column: pa.Array, wanted: Any) -> pa.Array:
    """What is wanted is one value of the column's type, which may be None, or a list of them."""
    if pa.types.is_dictionary(column.type):
        distinct = pa.concat_arrays([column.dictionary, pa.nulls(1, column.type.value_type)])
        return _matches(name, distinct, wanted).take(column.indices.fill_null(len(distinct) - 1))
    one = _plain(wanted)
    if _fits(one, column.type):
        values = [one]
    else:
        values = list(map(_plain, one)) if isinstance(one, list | set | frozenset) else [one]
    # Arrow would cut a text into letters for a list, and round a fraction for an integer.
    for value in values:
        if not _fits(value, column.type):
            raise TypeError(f"{name!r} holds {_described(column.type)}, not {excerpt(value)}")
    codes, _ = value_codes(pa.concat_arrays([pa.array(values, column.type), column]))
    return pa.array(np.isin(codes[len(values) :], codes[: len(values)]))


def _plain(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple | range):
        return list(map(_plain, value))
    return None if value is pd.NA else value


def _fits(value: Any, kind: pa.DataType) -> bool:
    if value is None:
        return True
    if pa.types.is_list(kind):
        return isinstance(value, list) and all(_fits(entry, kind.value_type) for entry in value)
    if kind == pa.int64() and isinstance(value, float):
        return value.is_integer()
    return type(value) in _SCALARS[kind][1]


def _described(kind: pa.DataType) -> str:
    return (
        f"lists of {_described(kind.value_type)}" if pa.types.is_list(kind) else _SCALARS[kind][0]
    )
