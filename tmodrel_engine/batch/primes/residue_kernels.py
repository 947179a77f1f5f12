"""Compiled arithmetic in A/P, over a `field` F_q of logarithms, in which 0 stands for one.

A `prime` of degree m is a row of m + 1 coefficients, and a residue a row of m. `work` is scratch.
"""

from ...arrays import Array, Logarithms
from ...arrays.kernels import add_multiple, cancelling, clear, copy, degree_of, times
from ...compilation import subroutine


@subroutine
def remainder(field: Logarithms, f: Array, top: int, monic: Array) -> None:
    """Reduce f, of degree at most `top`, in place."""
    m = len(monic) - 1
    for n in range(top, m - 1, -1):
        if f[n] != field.zero:
            add_multiple(field, f[n - m :], times(field, f[n], field.minus_one), monic, m)
            f[n] = field.zero


@subroutine
def load(
    field: Logarithms, of_code: Array, target: Array, codes: Array, prime: Array, work: Array
) -> None:
    """Set the target to the residue of a polynomial that is given by its codes."""
    m = len(prime) - 1
    for i in range(max(len(codes), m)):
        work[i] = of_code[codes[i]] if i < len(codes) else field.zero
    remainder(field, work, len(codes) - 1, prime)
    copy(target, work, m - 1)


@subroutine
def multiply_by(field: Logarithms, a: Array, b: Array, prime: Array, work: Array) -> None:
    """Replace a by a b. This is the faster the fewer terms b has."""
    m = len(prime) - 1
    top = degree_of(field, b, m - 1)
    clear(field, work[: m + max(top, 0)])
    for i in range(top + 1):
        add_multiple(field, work[i:], b[i], a, m)
    remainder(field, work, m - 1 + top, prime)
    copy(a, work, m - 1)


@subroutine
def raise_to(field: Logarithms, a: Array, exponent: int, prime: Array, work: Array) -> None:
    """Replace a by a positive power of it, with two rows of work."""
    copy(work[1], a, len(prime) - 2)
    bit = 1
    while 2 * bit <= exponent:
        bit *= 2
    while bit > 1:
        bit //= 2
        multiply_by(field, a, a, prime, work[0])
        if exponent & bit:
            multiply_by(field, a, work[1], prime, work[0])


@subroutine
def set_to_theta(field: Logarithms, a: Array, prime: Array) -> None:
    clear(field, a[: len(prime) - 1])
    if len(prime) > 2:
        a[1] = 0
    else:
        a[0] = times(field, prime[0], field.minus_one)


@subroutine
def invert(field: Logarithms, a: Array, prime: Array, work: Array) -> bool:
    """Replace a by its inverse, unless it is zero, by Euclid's algorithm in four rows of work."""
    m = len(prime) - 1
    # f = u a and g = v a, modulo the prime.
    f, g, u, v = work[0], work[1], work[2], work[3]
    copy(f, prime, m)
    copy(g, a, m - 1)
    clear(field, u[: m + 1])
    clear(field, v[: m + 1])
    v[0], upper, lower = 0, m, degree_of(field, g, m - 1)
    while lower > 0:
        while upper >= lower:
            scale, shift = cancelling(field, f[upper], g[lower]), upper - lower
            add_multiple(field, f[shift:], scale, g, lower + 1)
            add_multiple(field, u[shift:], scale, v, m - shift)
            upper = degree_of(field, f, upper)
        f, g, u, v, upper, lower = g, f, v, u, lower, upper
    if lower < 0:
        return False
    clear(field, a[:m])
    add_multiple(field, a, cancelling(field, field.minus_one, g[0]), v, m)
    return True
