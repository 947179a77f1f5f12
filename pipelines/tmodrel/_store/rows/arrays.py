"""What Arrow lacks for arrays of any of our types: the size of each value, and which are equal."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tmodrel_engine.arrays import Array, combined

from .schema import is_list

# Reading so many rows costs less than finding which are equal.
_FEW_ROWS = 256


def one_array(column: pa.Array | pa.ChunkedArray) -> pa.Array:
    if not isinstance(column, pa.ChunkedArray):
        return column
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def value_bytes(array: pa.Array) -> Array:
    """The bytes that each value takes when it is written out in full."""
    if is_list(array.type):
        totals = np.concatenate([[0], np.cumsum(value_bytes(array.values))])
        return np.asarray(np.diff(totals[array.offsets.to_numpy()]) + 4)
    if pa.types.is_dictionary(array.type):
        lengths = pc.binary_length(array.dictionary).take(array.indices)
    elif pa.types.is_string(array.type) or pa.types.is_large_string(array.type):
        lengths = pc.binary_length(array)
    else:
        return np.full(len(array), 8)
    return np.asarray(lengths.fill_null(0).to_numpy(), np.int64) + 4


def slices_of(sizes: Array, most: int) -> Iterator[slice]:
    """Cut some values into stretches of about `most` bytes."""
    cuts = np.flatnonzero(np.diff(np.cumsum(sizes) // most)) + 1
    return (slice(*ends) for ends in pairwise([0, *cuts.tolist(), len(sizes)]))


def distinct_rows(table: pa.Table) -> tuple[Array, Array]:
    """The place of one row of each kind, and for each row the number of its kind."""
    return combined([value_codes(column)[0] for column in table.columns], len(table))


def fewer_rows(table: pa.Table) -> tuple[pa.Table, Array]:
    """A table to be read row by row, without most repeats; and the place there of each row."""
    if len(table) <= _FEW_ROWS:
        return table, np.arange(len(table))
    firsts, kinds = distinct_rows(table)
    return table.take(firsts), kinds


def value_codes(column: pa.Array | pa.ChunkedArray) -> tuple[Array, pa.Array]:
    """For each row the place of its value among the distinct ones, or -1 for null; and those.

    The distinct values come in the order in which they first appear.
    """
    array = one_array(column)
    if pa.types.is_dictionary(array.type):
        codes, indices = value_codes(array.indices)
        return codes, array.dictionary.take(indices)
    encoded = pc.dictionary_encode(_numbered(array) if is_list(array.type) else array)
    codes = encoded.indices.fill_null(-1).to_numpy().astype(np.int64)
    if not is_list(array.type):
        return codes, encoded.dictionary
    first = np.zeros(len(encoded.dictionary) + 1, np.int64)
    first[codes[::-1]] = np.arange(len(codes))[::-1]
    return codes, array.take(first[:-1])


def _numbered(lists: pa.Array) -> pa.Array:
    """Integers that are equal when the lists are. Most are empty as a rule, and cost nothing."""
    lengths = pc.list_value_length(lists).fill_null(0).to_numpy()
    filled = np.flatnonzero(lengths)
    # A list is compared as the bytes of its entries' codes.
    offsets = np.concatenate([[0], np.cumsum(lengths[filled], dtype=np.int64)]) * 8
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(value_codes(lists.flatten())[0])]
    texts = pa.Array.from_buffers(pa.large_binary(), len(filled), buffers)
    numbers = np.full(len(lists), -1)
    numbers[filled] = pc.dictionary_encode(texts).indices
    return pa.array(numbers, mask=lists.is_null().to_numpy(zero_copy_only=False))


def narrowed(table: pa.Table, optional: Sequence[str], most: int) -> pa.Table:
    """Leave out optional columns, the most varied first, until `most` kinds of row are left."""
    # The first rows are enough to rule out the columns that are slowest to number.
    varied = {n for n in optional if len(value_codes(table[n][: 16 * most])[1]) > most}
    codes = {n: value_codes(table[n])[0] for n in table.column_names if n not in varied}
    for name in sorted(
        (n for n in optional if n not in varied), key=lambda name: -codes[name].max()
    ):
        if len(combined(list(codes.values()), len(table))[0]) <= most:
            break
        del codes[name]
    return table.select(list(codes))


def with_ones(array: pa.Array) -> pa.Array:
    """Lists of the same lengths, with 1 for each number."""
    if not is_list(array.type):
        return pa.repeat(pa.scalar(1, array.type), len(array))
    entries, own = [with_ones(array.values)], array.buffers()[:2]
    return pa.Array.from_buffers(array.type, len(array), own, offset=array.offset, children=entries)


def as_tuples(value: Any) -> Any:
    return tuple(map(as_tuples, value)) if isinstance(value, list) else value
