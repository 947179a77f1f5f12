"""A digest of rows that depends on their values alone, never on how they were stored."""

import hashlib
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .arrays import one_array
from .schema import VOLATILE, is_list


def stable_columns(table: pa.Table) -> list[str]:
    return sorted(set(table.column_names) - set(VOLATILE))


def rows_digest(table: pa.Table) -> str:
    """SHA-256 of the stable columns of rows that are in case order."""
    digest = hashlib.sha256()
    for name in stable_columns(table):
        digest.update(f"{name}:{table.num_rows}:".encode())
        for piece in _canonical(one_array(table[name])):
            digest.update(piece)
    return digest.hexdigest()


def joint_digest(digests: Iterable[str]) -> str:
    joint = hashlib.sha256()
    for digest in digests:
        joint.update(digest.encode())
    return joint.hexdigest()


def _canonical(array: pa.Array) -> Iterator[Any]:
    """Which values are null; then, of the others, the lengths and the contents."""
    yield array.null_count.to_bytes(8, "little")
    if array.null_count:
        yield np.packbits(array.is_valid().to_numpy(zero_copy_only=False))
        array = array.drop_null()
    if not len(array):
        return
    if is_list(array.type):
        yield np.diff(array.offsets.to_numpy()).astype("<i4", copy=False)
        yield from _canonical(array.flatten())
    elif pa.types.is_dictionary(array.type):
        # Such texts are long, and written out they may not fit in memory.
        texts, places = (
            array.dictionary.cast(pa.large_binary()).to_pylist(),
            array.indices.to_numpy(),
        )
        yield _lengths(array.dictionary)[places]
        yield from map(texts.__getitem__, places.tolist())
    elif pa.types.is_string(array.type) or pa.types.is_large_string(array.type):
        yield _lengths(array)
        yield _contents(array)
    else:
        values = array.to_numpy(zero_copy_only=False)
        yield values.astype(values.dtype.newbyteorder("<"), copy=False)


def _lengths(texts: pa.Array) -> Any:
    return pc.binary_length(texts).to_numpy().astype("<i4", copy=False)


def _contents(texts: pa.Array) -> Any:
    _, raw_offsets, data = texts.cast(pa.large_string()).buffers()
    offsets = np.frombuffer(raw_offsets, np.int64)
    return data[offsets[texts.offset] : offsets[texts.offset + len(texts)]] if data else b""
