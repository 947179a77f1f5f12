"""The compiled Smith form of a small square matrix over F_q[t], whose determinant is known.

Entries are kept reduced modulo that `order`, of degree n, in rows of 2 n + 1 coefficients.
"""

from ...arrays import Array, Logarithms
from ...arrays.kernels import (
    add_multiple,
    cancelling,
    copy,
    degree_of,
    gcd,
    multiply,
    reduce,
    times,
)
from ...compilation import subroutine
from .residue_kernels import remainder


@subroutine
def _swap(f: Array, g: Array, size: int) -> None:
    for i in range(size):
        f[i], g[i] = g[i], f[i]


@subroutine
def _clear_column(field: Logarithms, matrix: Array, k: int, count: int, order: Array) -> bool:
    """Euclid's algorithm on the rows from k on. Return whether there was anything to clear."""
    n, changed = len(order) - 1, False
    for i in range(k + 1, count):
        while degree_of(field, matrix[i, k], n - 1) >= 0:
            changed, degree = True, degree_of(field, matrix[i, k], n - 1)
            pivot = degree_of(field, matrix[k, k], n - 1)
            if pivot < 0 or degree < pivot:
                for j in range(k, count):
                    _swap(matrix[i, j], matrix[k, j], n)
                continue
            scale = cancelling(field, matrix[i, k, degree], matrix[k, k, pivot])
            shift = degree - pivot
            for j in range(k, count):
                add_multiple(field, matrix[i, j, shift:], scale, matrix[k, j], n)
                remainder(field, matrix[i, j], n - 1 + shift, order)
    return changed


@subroutine
def _diagonalise(field: Logarithms, matrix: Array, count: int, order: Array) -> None:
    """Transposing keeps the Smith form, and lets row operations serve for the columns."""
    for k in range(count - 1):
        rounds = 0
        while _clear_column(field, matrix, k, count, order) or not rounds:
            rounds += 1
            for i in range(k, count):
                for j in range(k, i):
                    _swap(matrix[i, j], matrix[j, i], len(order) - 1)


@subroutine
def invariant_factors(
    field: Logarithms, matrix: Array, count: int, order: Array, degrees: Array, work: Array
) -> None:
    """Leave them on the diagonal, monic and each dividing the next, and note their degrees."""
    n = len(order) - 1
    _diagonalise(field, matrix, count, order)
    for k in range(count):
        copy(work[0], order, n)
        degrees[k] = gcd(field, matrix[k, k], degree_of(field, matrix[k, k], n - 1), work[0], n)
    for k in range(count):
        f = matrix[k, k]
        for j in range(k + 1, count):
            # Replace the two by their greatest common divisor and least common multiple.
            g = matrix[j, j]
            both = multiply(field, work[0], f, degrees[k], g, degrees[j])
            degrees[k] = common = gcd(field, f, degrees[k], g, degrees[j])
            reduce(field, work[0], both, f, common)
            degrees[j] = both - common
            copy(g, work[0, common:], degrees[j])
        inverse = cancelling(field, field.minus_one, f[degrees[k]])
        for i in range(degrees[k] + 1):
            f[i] = times(field, f[i], inverse)
