"""The filters of `load`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from tmodrel_engine import InputError

Filters = Mapping[str, Any] | Sequence[Any]


def tested_columns(filters: Filters | None) -> list[str]:
    if not filters or isinstance(filters, Mapping):
        return list(filters or ())
    try:
        clauses = [filters] if isinstance(filters[0][0], str) else filters
        return [name for clause in clauses for name, _, _ in clause]
    except (TypeError, ValueError, IndexError):
        raise InputError(
            "filters must be a mapping, or a list of (column, operator, value)"
        ) from None


def filtered(table: pa.Table, filters: Filters | None) -> pa.Table:
    try:
        if isinstance(filters, Mapping):
            for name, wanted in filters.items():
                table = table.filter(_matches(table[name].combine_chunks(), wanted))
        elif filters:
            table = table.filter(pq.filters_to_expression(filters))
    except (pa.ArrowException, ValueError, TypeError) as error:
        raise InputError(f"the filters do not fit the columns: {error}") from None
    return table


def _matches(column: pa.Array, wanted: Any) -> pa.Array:
    """What is wanted is one value of the column's type, which may be None, or a list of them."""
    depth, kind = 0, column.type
    while pa.types.is_list(kind):
        depth, kind = depth + 1, kind.value_type
    values = list(wanted) if _depth(wanted) > depth else [wanted]
    return pc.is_in(as_text(column), as_text(pa.array(values, column.type)))


def _depth(value: Any) -> int:
    return 1 + max(map(_depth, value), default=0) if isinstance(value, list | tuple | set) else 0


def as_text(array: pa.Array) -> pa.Array:
    """Texts that are equal when the values are, as Arrow cannot compare lists."""
    if not pa.types.is_list(array.type):
        return array.cast(pa.string())
    lengths = pc.list_value_length(array)
    offsets = np.concatenate([[0], np.cumsum(lengths.fill_null(0).to_numpy())]).astype(np.int32)
    inner = pa.ListArray.from_arrays(offsets, as_text(array.flatten()).fill_null(""))
    return pc.binary_join_element_wise(lengths.cast(pa.string()), pc.binary_join(inner, ","), ":")
