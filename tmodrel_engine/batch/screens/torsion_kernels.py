"""Compiled characteristic polynomials of t-modules over residue fields, and their common part.

`small` is F_q, and `large` the residue field.
"""

from ...arrays import Array, Logarithms
from ...arrays.kernels import (
    add_multiple,
    cancelling,
    clear,
    copy,
    gcd,
    multiply,
    plus,
    plus_product,
    times,
)
from ...compilation import compiled, subroutine


@subroutine
def _to_hessenberg(field: Logarithms, matrix: Array) -> None:
    """Conjugate the matrix until it vanishes below its subdiagonal."""
    size = len(matrix)
    for below in range(1, size - 1):
        column, pivot = below - 1, below
        while pivot < size and matrix[pivot, column] == field.zero:
            pivot += 1
        if pivot == size:
            continue
        for k in range(size):
            matrix[pivot, k], matrix[below, k] = matrix[below, k], matrix[pivot, k]
        for k in range(size):
            matrix[k, pivot], matrix[k, below] = matrix[k, below], matrix[k, pivot]
        for row in range(pivot + 1, size):
            if matrix[row, column] != field.zero:
                scale = cancelling(field, matrix[row, column], matrix[below, column])
                add_multiple(
                    field, matrix[row, column:], scale, matrix[below, column:], size - column
                )
                scale = times(field, scale, field.minus_one)
                for k in range(size):
                    matrix[k, below] = plus_product(field, matrix[k, below], scale, matrix[k, row])


@subroutine
def _leading_minors(field: Logarithms, matrix: Array, minors: Array) -> None:
    """minors[n] is the characteristic polynomial of a Hessenberg matrix's first n rows."""
    minors[0, 0] = 0
    for n in range(len(matrix)):
        minors[n + 1, 0] = field.zero
        copy(minors[n + 1, 1:], minors[n], n)
        chain = field.minus_one
        for row in range(n, -1, -1):
            scale = times(field, chain, matrix[row, n])
            add_multiple(field, minors[n + 1], scale, minors[row], row + 1)
            if row:
                chain = times(field, chain, matrix[row, row - 1])


@compiled
def characteristic_polynomials(
    small: Logarithms,
    large: Logarithms,
    twists: Array,
    coordinates: Array,
    terms: Array,
    residues: Array,
    matrix: Array,
    minors: Array,
    found: Array,
) -> None:
    """For each row of `residues`, that of phi_t as a linear map over F_q.

    A row has a coefficient for each row (i, j, k) of `terms`: that of tau^k in entry (i, j).
    coordinates[a] are those of an element of the large field, as elements of the small one.
    """
    degree, size = len(twists), len(matrix)
    for case in range(len(residues)):
        for row in range(size):
            clear(small, matrix[row])
        for term in range(len(terms)):
            for power in range(degree):
                image = times(large, residues[case, term], twists[terms[term, 2], power])
                column = terms[term, 1] * degree + power
                for digit in range(degree):
                    row = terms[term, 0] * degree + digit
                    matrix[row, column] = plus(
                        small, matrix[row, column], coordinates[image, digit]
                    )
        _to_hessenberg(small, matrix)
        _leading_minors(small, matrix, minors)
        copy(found[case], minors[size], size)


@compiled
def tighten(
    small: Logarithms,
    large: Logarithms,
    embedding: Array,
    place: int,
    polynomials: Array,
    choices: Array,
    cases: Array,
    multiples: Array,
    degrees: Array,
    factors: Array,
    work: Array,
) -> None:
    """Bring polynomials[choices[i]], found at the place, to bear on multiples[cases[i]].

    The first two are multiplied, and `factors` counts them. Each later one replaces the multiple
    by a common divisor, unless the prime of the place divides the multiple.
    """
    size = polynomials.shape[1] - 1
    for i in range(len(cases)):
        case, polynomial = cases[i], polynomials[choices[i]]
        multiple, degree = multiples[case], degrees[case]
        if factors[case] < 2:
            factors[case] += 1
            degrees[case] = multiply(small, work, multiple, degree, polynomial, size)
            copy(multiple, work, degrees[case])
            continue
        value = large.zero
        for k in range(degree, -1, -1):
            value = plus_product(large, embedding[multiple[k]], value, place)
        if value != large.zero:
            copy(work, polynomial, size)
            degrees[case] = gcd(small, multiple, degree, work, size)
