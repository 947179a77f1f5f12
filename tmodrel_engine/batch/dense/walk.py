"""The escape method for a fixed module and points from a fixed finite-dimensional space.

One V then serves every case, and phi_t is one matrix over F_q, so the walk can be compiled.
"""

from collections.abc import Sequence

import numpy as np

from ...algebra import CheckError, FiniteField, coordinates
from ...arrays import Array, small_field
from ...modules import Box, Point
from ..records import numbered_records
from . import kernel

_BUFFER = 1 << 21


class DenseWalk:
    """Point i of a case is an F_q-combination of spaces[i]; `box` must serve all of them."""

    def __init__(self, fq: FiniteField, box: Box, spaces: Sequence[Sequence[Point]]) -> None:
        self._fq = fq
        self._owners = np.array([i for i, space in enumerate(spaces) for _ in space], np.int64)
        vectors = [box.image(v) for v in box.basis()] + [box.vector(p) for s in spaces for p in s]
        sizes = [bound + 1 for bound in box.bounds]
        _, outside = coordinates(
            fq, [[f.right_shift(n) for f, n in zip(v, sizes, strict=True)] for v in vectors]
        )
        matrix = np.zeros((len(vectors), box.dimension + len(outside[0])), np.int64)
        for row, vector in zip(matrix, vectors, strict=True):
            start = 0
            for f, size in zip(vector, sizes, strict=True):
                codes = fq.codes(f.truncate(size))
                row[start : start + len(codes)] = codes
                start += size
        matrix[:, box.dimension :] = outside
        width = matrix.shape[1]
        self._sizes = np.max((matrix != 0) * np.arange(1, width + 1), axis=1, initial=0)
        if fq.q == 2:
            padded = np.pad(matrix.astype(np.uint8), ((0, 0), (0, -width % 64)))
            matrix = np.packbits(padded, axis=1, bitorder="little").view("<i8")
        self._phi, self._spanning = matrix[: box.dimension], matrix[box.dimension :]
        self._space = kernel.workspace(len(spaces), box.dimension, width, matrix.shape[1])

    def solve(self, cases: Array) -> tuple[list[bytes], Array]:
        """The distinct results, and for each case its own. A case is a row of coordinates."""
        numbers, index = {b"": 0}, np.zeros(len(cases), np.int64)
        records = np.empty(_BUFFER + 2 * self._space[2].size, np.uint32)
        ends = np.zeros(len(cases) + 1, np.int64)
        start = 0
        while start < len(cases):
            done = kernel.walk(
                np.ascontiguousarray(cases[start:], np.uint8),
                self._owners,
                self._spanning,
                self._phi,
                self._sizes,
                tuple(small_field(self._fq, 1).code_tables),
                self._space,
                records,
                ends[1:],
            )
            if done < 0:
                raise CheckError("a computed relation does not hold")
            index[start : start + done] = numbered_records(
                records, ends[:done], ends[1 : done + 1], numbers
            )
            start += done
        return list(numbers), index
