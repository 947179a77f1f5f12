"""Compiled arithmetic in a `SmallField`, and with polynomials over it.

A polynomial is a row of logarithms from the constant up, with its degree beside it; -1 for zero.
"""

import numpy as np

from ..compilation import compiled, subroutine
from .numbering import Array
from .small_fields import Logarithms


@subroutine
def times(field: Logarithms, a: int, b: int) -> int:
    return field.wrap[a + b]  # type: ignore[no-any-return]


@subroutine
def plus(field: Logarithms, a: int, b: int) -> int:
    return field.wrap[a + field.zech[b - a + field.zero]]  # type: ignore[no-any-return]


@subroutine
def cancelling(field: Logarithms, a: int, b: int) -> int:
    """-a/b, the multiple of the nonzero b that cancels a."""
    return times(field, times(field, a, field.minus_one), field.wrap[field.zero // 2 - b])


@subroutine
def copy(target: Array, source: Array, degree: int) -> None:
    for i in range(degree + 1):
        target[i] = source[i]


@subroutine
def clear(field: Logarithms, target: Array) -> None:
    for i in range(len(target)):
        target[i] = field.zero


@subroutine
def degree_of(field: Logarithms, f: Array, most: int) -> int:
    while most >= 0 and f[most] == field.zero:
        most -= 1
    return most


@subroutine
def plus_product(field: Logarithms, a: int, b: int, c: int) -> int:
    """a + b c. Unsigned indices spare numba's test for negative ones, in the innermost loops."""
    product = field.wrap[np.uint64(b + c)]
    step = field.zech[np.uint64(product - a + field.zero)]
    return field.wrap[np.uint64(a + step)]  # type: ignore[no-any-return]


@subroutine
def add_multiple(field: Logarithms, target: Array, scale: int, source: Array, size: int) -> None:
    if scale != field.zero:
        for i in range(size):
            target[i] = plus_product(field, target[i], scale, source[i])


@subroutine
def multiply(field: Logarithms, product: Array, f: Array, m: int, g: Array, n: int) -> int:
    """Set product = f g, for degrees m and n, and return its degree."""
    if m < 0 or n < 0:
        return -1
    clear(field, product[: m + n + 1])
    for i in range(m + 1):
        add_multiple(field, product[i:], f[i], g, n + 1)
    return m + n


@subroutine
def reduce(field: Logarithms, f: Array, m: int, g: Array, n: int) -> int:
    """Replace f by its remainder modulo g, and return its degree. f[n:] gets minus the quotient."""
    for top in range(m, n - 1, -1):
        f[top] = cancelling(field, f[top], g[n])
        add_multiple(field, f[top - n :], f[top], g, n)
    return degree_of(field, f, min(m, n - 1))


@subroutine
def gcd(field: Logarithms, f: Array, m: int, g: Array, n: int) -> int:
    """Replace f by a greatest common divisor, and return its degree. This spoils g."""
    while n >= 0:
        m = reduce(field, f, m, g, n)
        if m < 0:
            copy(f, g, n)
            return n
        n = reduce(field, g, n, f, m)
    return m


@compiled
def evaluate(field: Logarithms, of_code: Array, codes: Array, at: int, values: Array) -> None:
    """The values at one point of polynomials over F_q, which are rows of codes."""
    clear(field, values)
    # The rows go innermost, so that no step waits for the last.
    for i in range(codes.shape[1] - 1, -1, -1):
        for row in range(len(codes)):
            values[row] = plus_product(field, of_code[codes[row, i]], values[row], at)


@compiled
def row_reduce(field: Logarithms, matrix: Array, reduced: bool, pivots: Array, used: Array) -> int:
    """Bring the matrix to an echelon form, note its pivot columns, and return its rank."""
    rank = 0
    for column in range(matrix.shape[1]):
        found = rank
        while found < len(matrix) and matrix[found, column] == field.zero:
            found += 1
        if found == len(matrix):
            continue
        # Scale the pivot's row, swap it into place, and note which of its entries are not zero.
        inverse, count = cancelling(field, field.minus_one, matrix[found, column]), 0
        for j in range(column, matrix.shape[1]):
            a, matrix[found, j] = matrix[found, j], matrix[rank, j]
            matrix[rank, j] = times(field, a, inverse)
            if a != field.zero:
                used[count], count = j, count + 1
        for i in range(0 if reduced else rank, len(matrix)):
            if i != rank and matrix[i, column] != field.zero:
                scale = times(field, matrix[i, column], field.minus_one)
                for j in used[:count]:
                    matrix[i, j] = plus_product(field, matrix[i, j], scale, matrix[rank, j])
        pivots[rank], rank = column, rank + 1
    return rank
