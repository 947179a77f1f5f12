"""Compiled finite multizeta values, by the recursion of `values/finite/power_sums.py`."""

from ...arrays import Array, Logarithms
from ...arrays.kernels import add_multiple, clear, copy
from ...compilation import compiled, subroutine
from .residue_kernels import invert, multiply_by, raise_to, set_to_theta


@subroutine
def _add_product(
    field: Logarithms, total: Array, a: Array, b: Array, prime: Array, work: Array
) -> None:
    copy(work[1], a, len(total) - 1)
    multiply_by(field, work[1], b, prime, work[0])
    add_multiple(field, total, 0, work[1], len(total))


@subroutine
def _next_degree(
    field: Logarithms, q: int, carlitz: Array, twisted: Array, prime: Array, work: Array
) -> None:
    """Advance theta^(q^d), and the coefficients of E_d, from d - 1 to d."""
    m, inverse, term = len(prime) - 1, work[4], work[5]
    raise_to(field, twisted, q, prime, work)
    set_to_theta(field, inverse, prime)
    add_multiple(field, inverse, field.minus_one, twisted, m)
    invert(field, inverse, prime, work)
    for i in range(len(carlitz) - 1, -1, -1):
        if i:
            copy(term, carlitz[i - 1], m - 1)
            raise_to(field, term, q, prime, work)
            add_multiple(field, carlitz[i], field.minus_one, term, m)
        multiply_by(field, carlitz[i], inverse, prime, work[0])


@compiled
def finite_values(
    field: Logarithms,
    q: int,
    s: Array,
    primes: Array,
    carlitz: Array,
    series: Array,
    sums: Array,
    work: Array,
    found: Array,
) -> None:
    """For primes of one degree. series[n - 1] is S_d(n), and sums[j] the value of s[j:] so far."""
    twisted = work[6]
    for case in range(len(primes)):
        prime = primes[case]
        for table in (carlitz, sums):
            for row in range(len(table)):
                clear(field, table[row])
        carlitz[0, 0] = sums[len(s), 0] = 0
        set_to_theta(field, twisted, prime)
        for degree in range(len(prime) - 1):
            if degree:
                _next_degree(field, q, carlitz, twisted, prime, work)
            copy(series[0], carlitz[0], len(prime) - 2)
            for n in range(1, len(series)):
                clear(field, series[n])
                i, step = 0, 1
                while step <= n:
                    _add_product(field, series[n], series[n - step], carlitz[i], prime, work)
                    i, step = i + 1, step * q
            for j in range(len(s)):
                _add_product(field, sums[j], series[s[j] - 1], sums[j + 1], prime, work)
        copy(found[case], sums[0], len(prime) - 2)
