"""F_q[t][theta]: a polynomial is the list of its coefficients in theta, from the constant up."""

from .finite_fields import Poly
from .polys import concatenate, cut, inflate

Bivariate = list[Poly]

# One long product costs about as much as this many short ones for each coefficient of the result.
_SHORT_PRODUCTS = 4


def trimmed(f: Bivariate) -> Bivariate:
    length = len(f)
    while length and not f[length - 1]:
        length -= 1
    return f[:length]


def add(f: Bivariate, g: Bivariate) -> Bivariate:
    shared = [a + b if b else a for a, b in zip(f, g, strict=False)]
    return trimmed(shared + f[len(g) :] + g[len(f) :])


def negated(f: Bivariate) -> Bivariate:
    return [-a if a else a for a in f]


def scaled(f: Bivariate, factor: Poly) -> Bivariate:
    return f if factor.is_one() else [a * factor if a else a for a in f]


def twisted(f: Bivariate, power: int) -> Bivariate:
    """f with theta^power for theta."""
    if len(f) < 2:
        return f
    spread = [f[0].context().zero()] * (power * (len(f) - 1) + 1)
    spread[::power] = f
    return spread


def p_th_power(f: Bivariate, p: int) -> Bivariate:
    """For coefficients in the prime field."""
    return twisted([inflate(a, p) for a in f], p)


def times_binomial(f: Bivariate, in_t: int, in_theta: int) -> Bivariate:
    """The product with t^in_t - theta^in_theta."""
    if not f:
        return f
    padding = [f[0].context().zero()] * in_theta
    by_t = [a.left_shift(in_t) if a else a for a in f]
    return [a - b if b else a for a, b in zip(by_t + padding, padding + f, strict=True)]


def times_shift(f: Bivariate, p: int, power: int) -> Bivariate:
    """The product with (t - theta)^power."""
    for step in shift_steps(p, power):
        f = times_binomial(f, step, step)
    return f


def shift_steps(p: int, power: int) -> list[int]:
    """(t - theta)^power is the product of the t^e - theta^e, for these powers e of p."""
    return [p**i for i in range(power.bit_length()) for _ in range(power // p**i % p)]


def multiply(f: Bivariate, g: Bivariate) -> Bivariate:
    """Term by term if few are nonzero, and otherwise as one long product (Kronecker)."""
    if not f or not g:
        return []
    left, right = ([(n, a) for n, a in enumerate(h) if a] for h in (f, g))
    if len(left) * len(right) <= _SHORT_PRODUCTS * (len(f) + len(g)):
        product = [f[0].context().zero()] * (len(f) + len(g) - 1)
        for m, a in left:
            for n, b in right:
                product[m + n] += a * b
        return product
    stride = max(a.degree() for a in f) + max(b.degree() for b in g) + 1
    return cut(concatenate(f, stride) * concatenate(g, stride), stride, len(f) + len(g) - 1)
