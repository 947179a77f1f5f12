"""A digest of rows that depends on their values alone, never on how they were stored."""

import hashlib
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from .schema import VOLATILE


def stable_columns(table: pa.Table) -> list[str]:
    return sorted(set(table.column_names) - set(VOLATILE))


def rows_digest(table: pa.Table) -> str:
    """SHA-256 of the stable columns of rows that are in case order."""
    digest = hashlib.sha256()
    for name in stable_columns(table):
        digest.update(f"{name}:{table.num_rows}:".encode())
        for piece in _canonical(table[name].combine_chunks()):
            digest.update(piece)
    return digest.hexdigest()


def sweep_digest(part_digests: Iterable[str]) -> str:
    return hashlib.sha256("".join(part_digests).encode()).hexdigest()


def _canonical(array: pa.Array) -> Iterator[Any]:
    """Which values are null; then, of the others, the lengths and the contents."""
    yield array.null_count.to_bytes(8, "little")
    if array.null_count:
        yield np.packbits(array.is_valid().to_numpy(zero_copy_only=False))
        array = array.drop_null()
    if not len(array):
        return
    if pa.types.is_list(array.type) or pa.types.is_large_list(array.type):
        yield np.diff(array.offsets.to_numpy()).astype("<i4", copy=False)
        yield from _canonical(array.flatten())
    elif pa.types.is_string(array.type) or pa.types.is_large_string(array.type):
        array = array.cast(pa.string())
        _, raw_offsets, data = array.buffers()
        offsets = np.frombuffer(raw_offsets, np.int32)[array.offset : array.offset + len(array) + 1]
        yield np.diff(offsets).astype("<i4", copy=False)
        yield data[offsets[0] : offsets[-1]] if data else b""
    else:
        values = array.to_numpy(zero_copy_only=False)
        yield values.astype(values.dtype.newbyteorder("<"), copy=False)
