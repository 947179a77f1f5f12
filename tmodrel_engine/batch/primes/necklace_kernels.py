"""Compiled minimal polynomials, of elements that generate A/P over F_q."""

from ...arrays import Array, Logarithms
from ...arrays.kernels import add_multiple, clear, row_reduce, times
from ...compilation import compiled
from .residue_kernels import multiply_by


@compiled
def minimal_polynomials(
    field: Logarithms, prime: Array, basis: Array, words: Array, powers: Array, work: Array
) -> None:
    """Replace each word of coordinates in the basis by the coefficients below the leading one."""
    degree = len(basis)
    root, power = work[1, :degree], work[2, :degree]
    for case in range(len(words)):
        clear(field, root)
        clear(field, power)
        power[0] = 0
        for i in range(degree):
            add_multiple(field, root, words[case, i], basis[i], degree)
        for n in range(degree + 1):
            for i in range(degree):
                powers[i, n] = power[i]
            multiply_by(field, power, root, prime, work[0])
        row_reduce(field, powers, True, work[3], work[4])
        for i in range(degree):
            words[case, i] = times(field, powers[i, degree], field.minus_one)
