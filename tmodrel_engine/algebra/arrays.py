"""Arithmetic on NumPy arrays of codes, by tables. Only sweeps import this."""

from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .finite_field import FiniteField

Array: TypeAlias = NDArray[Any]

LARGEST_ORDER = 256


class Tables(NamedTuple):
    """quotient[a, b] is -a/b, the multiple of b that cancels a."""

    sum: Array
    product: Array
    quotient: Array


@cache
def tables(fq: FiniteField) -> Tables:
    scalars = [fq.scalar(code) for code in range(fq.q)]
    total = np.array([[fq.code(a + b) for b in scalars] for a in scalars], np.uint8)
    product = np.array([[fq.code(a * b) for b in scalars] for a in scalars], np.uint8)
    return Tables(
        total, product, product[:, [0] + [fq.code(-b.inverse()) for b in scalars[1:]]].copy()
    )


def in_kernel(fq: FiniteField, vectors: Array, matrix: list[list[int]]) -> Array:
    """For each row of `vectors`, whether its product with the matrix is zero."""
    table, rows = tables(fq), np.arange(len(vectors))
    for column in zip(*matrix, strict=True):
        total = np.zeros(len(rows), np.uint8)
        for i, code in enumerate(column):
            if code:
                total = table.sum[total, table.product[code][vectors[rows, i]]]
        rows = rows[total == 0]
    found = np.zeros(len(vectors), bool)
    found[rows] = True
    return found
