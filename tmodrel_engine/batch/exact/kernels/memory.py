"""The array that kernels work in, and the arithmetic of F_q on codes, whose tables it holds."""

import numpy as np

from ....algebra import FiniteField
from ....arrays import LARGEST_SMALL_FIELD, Array, small_field
from ....compilation import subroutine

# The head of the array: the first address after the tables, the first that is free, the work
# that is left, and the field.
BOTTOM, TOP, WORK, P, Q, _RECIPROCAL, _LOGARITHMS, _WRAP, _ZECH, _CODES = range(10)
# The polynomials 0 and 1.
ZERO, ONE, _HEAD = 10, 11, 13

_WORDS = 1 << 21
# Below this prime, a product is reduced by a multiplication and a shift.
_SHIFT, _SHIFTED_PRIMES = 40, 1 << 13


class TooLargeError(Exception):
    """The case does not fit the memory or the work that a kernel allows it."""


def new_memory(fq: FiniteField) -> Array:
    """q must be a prime, or at most LARGEST_SMALL_FIELD."""
    m = np.zeros(_WORDS, np.int64)
    m[TOP], m[P], m[Q], m[ONE : ONE + 2] = _HEAD, fq.p, fq.q, 1
    m[_RECIPROCAL] = (1 << _SHIFT) // fq.p + 1
    if fq.q <= LARGEST_SMALL_FIELD:
        field = small_field(fq, 1)
        wrap, zech, zero, _ = field.logarithms
        tables = field.of_code, wrap, zech, field.codes(np.arange(zero + 1))
        for place, table in enumerate(tables, _LOGARITHMS):
            m[place], m[TOP] = m[TOP], m[TOP] + len(table)
            m[m[place] : m[TOP]] = table
    m[BOTTOM] = m[TOP]
    return m


@subroutine
def new(m: Array, length: int) -> int:
    """A list of zeros."""
    f: int = m[TOP]
    m[WORK] -= length
    if length >= len(m) - f or m[WORK] < 0:
        raise TooLargeError
    m[TOP], m[f], entries = f + length + 1, length, m[f + 1 : f + 1 + length]
    for i in range(length):
        entries[i] = 0
    return f


@subroutine
def times(m: Array, a: int, b: int) -> int:
    if b == 1:
        return a
    if not m[_LOGARITHMS]:
        return int(a * b % m[P])
    return int(m[m[_CODES] + m[m[_WRAP] + m[m[_LOGARITHMS] + a] + m[m[_LOGARITHMS] + b]]])


@subroutine
def power(m: Array, a: int, exponent: int) -> int:
    result = 1
    while exponent:
        if exponent & 1:
            result = times(m, result, a)
        a, exponent = times(m, a, a), exponent >> 1
    return result


@subroutine
def inverse(m: Array, a: int) -> int:
    if a == 1:
        return 1
    if not m[_LOGARITHMS]:
        return power(m, a, m[Q] - 2)
    return int(m[m[_CODES] + m[Q] - 1 - m[m[_LOGARITHMS] + a]])


@subroutine
def cancelling(m: Array, a: int, b: int) -> int:
    """-a/b, the multiple of the nonzero b that cancels a."""
    return times(m, times(m, a, m[P] - 1), inverse(m, b))


@subroutine
def add_multiple(m: Array, target: int, scale: int, source: int, count: int) -> None:
    """Add a nonzero multiple of the codes from one address on to those from another."""
    m[WORK] -= count
    if m[WORK] < 0:
        raise TooLargeError
    p, into, added = m[P], m[target : target + count], m[source : source + count]
    if m[Q] == 2:
        for i in range(count):
            into[i] ^= added[i]
    elif m[Q] == p < _SHIFTED_PRIMES:
        reciprocal = m[_RECIPROCAL]
        for i in range(count):
            total = into[i] + scale * added[i]
            into[i] = total - p * (total * reciprocal >> _SHIFT)
    elif m[Q] == p:
        for i in range(count):
            into[i] = (into[i] + scale * added[i]) % p
    else:
        logarithms, wrap, codes = m[m[_LOGARITHMS] :], m[m[_WRAP] :], m[m[_CODES] :]
        zech = m[_ZECH] + 2 * (m[Q] - 1)
        for i in range(count):
            a, b = logarithms[into[i]], wrap[logarithms[scale] + logarithms[added[i]]]
            into[i] = codes[wrap[a + m[zech + b - a]]]
