"""Polynomials over F_q, as lists of codes from the constant up whose last is not zero."""

from ....arrays import Array
from ....compilation import subroutine
from .memory import ONE, ZERO, P, Q, add_multiple, cancelling, inverse, new, power, times


@subroutine
def trimmed(m: Array, f: int) -> int:
    """Drop the zeros at the end, in place."""
    length = m[f]
    while length and not m[f + length]:
        length -= 1
    m[f] = length
    return f


@subroutine
def leading(m: Array, f: int) -> int:
    return int(m[f + m[f]])


@subroutine
def is_one(m: Array, f: int) -> bool:
    return bool(m[f] == 1 and m[f + 1] == 1)


@subroutine
def place(m: Array, target: int, source: int, count: int) -> None:
    """Copy codes from one address to another."""
    into, copied = m[target : target + count], m[source : source + count]
    for i in range(count):
        into[i] = copied[i]


@subroutine
def piece(m: Array, f: int, start: int, stop: int) -> int:
    """A new polynomial, of the coefficients from `start` to before `stop`."""
    g = new(m, max(min(stop, m[f]) - start, 0))
    place(m, g + 1, f + 1 + start, m[g])
    return trimmed(m, g)


@subroutine
def copy(m: Array, f: int) -> int:
    return shifted(m, f, 0)


@subroutine
def shifted(m: Array, f: int, places: int) -> int:
    """A new polynomial: f times a power of the variable."""
    g = new(m, m[f] + places if m[f] else 0)
    place(m, g + 1 + places, f + 1, m[f])
    return g


@subroutine
def coordinate_of(m: Array, packed: int, j: int, width: int) -> int:
    """Entry j of a packed row, in which the coefficients of its entries take turns."""
    f = new(m, (m[packed] - j + width - 1) // width)
    for i in range(m[f]):
        m[f + 1 + i] = m[packed + 1 + i * width + j]
    return trimmed(m, f)


@subroutine
def read(m: Array, codes: Array, start: int) -> tuple[int, int]:
    """A polynomial that is written as its length and its codes, and where the next starts."""
    f = new(m, codes[start])
    for i in range(1, m[f] + 1):
        m[f + i] = codes[start + i]
    return f, start + m[f] + 1


@subroutine
def plus(m: Array, f: int, scale: int, g: int) -> int:
    """f + scale g."""
    if not scale or not m[g]:
        return f
    total = new(m, max(m[f], m[g]))
    place(m, total + 1, f + 1, m[f])
    add_multiple(m, total + 1, scale, g + 1, m[g])
    return trimmed(m, total)


@subroutine
def scaled(m: Array, f: int, scale: int) -> int:
    return f if scale == 1 else plus(m, ZERO, scale, f)


@subroutine
def monic(m: Array, f: int) -> int:
    return ONE if m[f] == 1 else scaled(m, f, inverse(m, leading(m, f)))


@subroutine
def product(m: Array, f: int, g: int) -> int:
    if m[f] > m[g]:
        f, g = g, f
    if m[f] <= 1:
        return scaled(m, g, m[f + 1]) if m[f] else ZERO
    total = new(m, m[f] + m[g] - 1)
    for i in range(1, m[f] + 1):
        if m[f + i]:
            add_multiple(m, total + i, m[f + i], g + 1, m[g])
    return total


@subroutine
def twisted(m: Array, f: int, exponent: int) -> int:
    """f^exponent, for a power of q."""
    if m[f] <= 1 or exponent == 1:
        return f
    g = new(m, (m[f] - 1) * exponent + 1)
    for i in range(m[f]):
        m[g + 1 + i * exponent] = m[f + 1 + i]
    return g


@subroutine
def divide_in_place(m: Array, f: int, g: int) -> None:
    """Leave the remainder in the first deg g entries of f, and minus the quotient after them."""
    degree, cancels_one = m[g] - 1, cancelling(m, 1, leading(m, g))
    for top in range(f + m[f], f + degree, -1):
        if m[top]:
            m[top] = times(m, m[top], cancels_one)
            add_multiple(m, top - degree, m[top], g + 1, degree)


@subroutine
def divided(m: Array, f: int, g: int) -> tuple[int, int]:
    """The quotient and the remainder."""
    if is_one(m, g):
        return f, ZERO
    if m[f] < m[g]:
        return ZERO, f
    both, quotient = copy(m, f), new(m, m[f] - m[g] + 1)
    divide_in_place(m, both, g)
    add_multiple(m, quotient + 1, m[P] - 1, both + m[g], m[quotient])
    m[both] = m[g] - 1
    return quotient, trimmed(m, both)


@subroutine
def gcd(m: Array, f: int, g: int) -> int:
    """It is monic. One of the two is not zero."""
    if m[f] == 1 or m[g] == 1:
        return ONE
    if f != g:
        f, g = copy(m, f), copy(m, g)
        while m[g] > 1:
            divide_in_place(m, f, g)
            m[f] = min(m[f], m[g] - 1)
            f, g = g, trimmed(m, f)
        if m[g]:
            return ONE
    return monic(m, f)


@subroutine
def lcm(m: Array, f: int, g: int) -> int:
    """Of monic polynomials."""
    return f if f == g or m[g] == 1 else product(m, divided(m, f, gcd(m, f, g))[0], g)


@subroutine
def multiplicity(m: Array, f: int, factor: int) -> int:
    """For a nonzero f."""
    count = 0
    while m[f] >= m[factor]:
        if f == factor:
            return count + 1
        f, remainder = divided(m, f, factor)
        if m[remainder]:
            break
        count += 1
    return count


@subroutine
def squarefree_factor(m: Array, f: int) -> tuple[int, int]:
    """A squarefree s other than 1, and an r, such that the monic f is a power of s r."""
    p = m[P]
    while m[f] > 2:
        derivative = new(m, m[f] - 1)
        for i in range(1, m[f]):
            m[derivative + i] = times(m, m[f + 1 + i], i % p)
        if m[trimmed(m, derivative)]:
            repeated = gcd(m, f, derivative)
            return divided(m, f, repeated)[0], repeated
        root = new(m, (m[f] - 1) // p + 1)
        for i in range(m[root]):
            m[root + 1 + i] = power(m, m[f + 1 + i * p], m[Q] // p)
        f = root
    return f, ONE
