"""Number the distinct values in arrays, and write numbers as their digits."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]


def distinct(positions: Array) -> tuple[list[int], Array]:
    """The distinct positions in order, and for each of the given ones its place among them."""
    found, index = distinct_array(positions)
    return found.tolist(), index


def distinct_array(positions: Array) -> tuple[Array, Array]:
    """The same as `distinct`, as two arrays."""
    if not len(positions) or (high := positions.max()) - (low := positions.min()) > 8 * len(
        positions
    ):
        found, index = np.unique(positions, return_inverse=True)
        return found, index
    offsets = (positions - low).astype(np.int64, copy=False)
    numbers = np.zeros(high - low + 1, np.int64)
    numbers[offsets] = 1
    seen = np.flatnonzero(numbers)
    numbers[seen] = np.arange(len(seen))
    return seen.astype(positions.dtype) + low, numbers.take(offsets)


def combined(indices: Sequence[Array], count: int) -> tuple[Array, Array]:
    """Number the distinct combinations of some indices. Return a row of each, and each row's."""
    index, size = np.zeros(count, np.int64), min(count, 1)
    for other in indices:
        if count and (other != other[0]).any():
            values, places = distinct_array(other)
            if size > 1:
                values, places = distinct_array(index * len(values) + places)
            index, size = places, len(values)
    rows = np.zeros(size, np.int64)
    rows[index] = np.arange(count)
    return rows, index


def distinct_rows(matrix: Array) -> tuple[Array, Array]:
    """As `combined` for the columns of a matrix, which is faster where those are many."""
    whole = np.ascontiguousarray(matrix).view(f"V{matrix.shape[1] * matrix.itemsize}").ravel()
    return np.unique(whole, return_index=True, return_inverse=True)[1:]


def alike(indices: Sequence[Array], count: int, fewest: int) -> Iterator[Array]:
    """The rows, increasing, of each combination of the indices that has at least this many."""
    index = combined(indices, count)[1]
    sizes = np.bincount(index)
    order, ends = np.argsort(index, kind="stable"), np.cumsum(sizes)
    for number in np.flatnonzero(sizes >= fewest).tolist():
        yield order[ends[number] - sizes[number] : ends[number]]


def digits(numbers: Array, q: int, width: int) -> Array:
    """A row of base-q digits for each number, from the lowest up. Numbers may be Python's own."""
    found = np.empty((len(numbers), width), np.uint16 if q <= 1 << 16 else np.uint32)
    step = 62 // q.bit_length() if numbers.dtype == object else max(width, 1)
    for start in range(0, width, step):
        word = numbers
        if numbers.dtype == object:
            word, numbers = (numbers % q**step).astype(np.int64), numbers // q**step
        for place in range(start, min(start + step, width)):
            higher = word // q
            found[:, place], word = word - higher * q, higher
    return found
