"""Carlitz's factorials and zeta values, and the polynomials H_n of Anderson and Thakur, over F_p.

Both families are the coefficients of some F = 1/(1 - E). As F = (1 - E)^(p - 1) F^p, and p-th
powers cost nothing, coefficient n needs only a few coefficients m <= n/p. The recurrence of F
itself would need every one below n.
"""

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from math import comb, gcd, prod
from typing import NamedTuple

from ...algebra import Bivariate, FiniteField, Poly, bivariate, content, inflate, lcm
from ...notation import Index


class PowerSum(NamedTuple):
    """h_s = H_(s-1) / Pi(s - 1) in lowest terms. Its denominator is a polynomial in t.

    With theta^(q^d) for theta and then theta for t, it is L_d^s times the sum of the a^-s over
    the monic a of degree d.
    """

    numerator: Bivariate
    denominator: Poly


def levels(q: int, n: int) -> list[int]:
    """The powers of q up to n."""
    return [q**i for i in range(n.bit_length()) if q**i <= n]


def p_th_root(p: int, s: Index) -> Index:
    """s/p, for which h and zeta are the p-th roots of those for s; or () if p does not divide s."""
    return () if gcd(*s) % p else tuple(n // p for n in s)


@cache
def carlitz_d(fq: FiniteField, q: int, i: int) -> Poly:
    """D_i, the product of the monic polynomials of degree i."""
    if i == 0:
        return fq.one
    return (fq.one.left_shift(q**i) - fq.x) * carlitz_d(fq, q, i - 1).inflate(q)


def factorial(fq: FiniteField, q: int, n: int) -> Poly:
    """Pi(n), the product of D_i to the i-th digit of n in base q."""
    return _times_brackets(fq.one, fq.p, q, [n // power for power in levels(q, n)[1:]])


def factorials(fq: FiniteField, q: int, s: Iterable[int]) -> Poly:
    """The product of the Pi(s_j - 1)."""
    return prod((factorial(fq, q, n - 1) for n in s if n > q), start=fq.one)


def anderson_thakur(fq: FiniteField, q: int, n: int) -> Bivariate:
    """H_n."""
    numerator, denominator = power_sum(fq, q, n + 1)
    return bivariate.scaled(numerator, factorial(fq, q, n) // denominator)


def _power_sum(fq: FiniteField, q: int, s: int) -> PowerSum:
    """The sum of the h_s x^(s-1) is 1/(1 - E), where E sums G_i x^(q^i) / D_i for i >= 0."""
    if s <= q:
        return PowerSum([fq.one], fq.one)
    p, terms = fq.p, []
    for counts, multinomial, m in _terms(p, levels(q, s - 1), s - 1):
        numerator, denominator = _earlier_power_sum(fq, q, m + 1)
        below = (carlitz_d(fq, q, i) ** count for i, count in enumerate(counts))
        terms.append((counts, multinomial, numerator, prod(below, start=inflate(denominator, p))))
    common = lcm(fq.one, (denominator for *_, denominator in terms))
    total: Bivariate = []
    for counts, multinomial, numerator, denominator in terms:
        term = bivariate.scaled(
            bivariate.p_th_power(numerator, p), common // denominator * multinomial
        )
        # G_i is the product of the t^(q^i) - theta^(q^j) for 1 <= j <= i.
        for i, count in enumerate(counts):
            for j in [*range(1, i + 1)] * count:
                term = bivariate.times_binomial(term, q**i, q**j)
        total = bivariate.add(total, term)
    shared = content(common, filter(None, total))
    if shared.is_one():
        return PowerSum(total, common)
    return PowerSum([a // shared if a else a for a in total], common // shared)


# The largest are needed briefly, and take by far the most memory.
power_sum = lru_cache(maxsize=32)(_power_sum)
_earlier_power_sum = cache(_power_sum)


@lru_cache(maxsize=2048)
def zeta_over_period(fq: FiniteField, q: int, weight: int) -> tuple[Poly, Poly]:
    """zeta(w) / period^w in lowest terms, for a weight that q - 1 divides.

    By Carlitz's theorem it is the coefficient of x^w in x / exp(x), for his exponential.
    """
    if weight % fq.p == 0:
        numerator, denominator = zeta_over_period(fq, q, weight // fq.p)
        return inflate(numerator, fq.p), inflate(denominator, fq.p)
    numerator = _bernoulli(fq, q, weight)
    denominator = _times_brackets(fq.one, fq.p, q, _bernoulli_exponents(q, weight, weight))
    shared = numerator.gcd(denominator)
    return numerator // shared, denominator // shared


@cache
def _bernoulli(fq: FiniteField, q: int, n: int) -> Poly:
    """That coefficient of x^n, times the product of the [j] to the floor of n/(q^j - 1)."""
    if n == 0:
        return fq.one
    p, total = fq.p, fq.zero
    exponents = _bernoulli_exponents(q, n, n)
    for counts, multinomial, m in _terms(p, [power - 1 for power in levels(q, n + 1)[1:]], n):
        # D_i is the product of the [j]^(q^(i - j)).
        left = [
            mine - p * earlier - sum(count * q**i for i, count in enumerate(counts[j:]))
            for j, (mine, earlier) in enumerate(
                zip(exponents, _bernoulli_exponents(q, m, n), strict=True)
            )
        ]
        term = inflate(_bernoulli(fq, q, m) * (multinomial * (-1) ** sum(counts)), p)
        total += _times_brackets(term, p, q, left)
    return total


def _bernoulli_exponents(q: int, n: int, most: int) -> list[int]:
    return [n // (power - 1) for power in levels(q, most + 1)[1:]]


def _times_brackets(f: Poly, p: int, q: int, exponents: list[int]) -> Poly:
    """The product of f and the powers of [1], [2], ..., where [j] is t^(q^j) - t."""
    shift = 0
    for j, exponent in enumerate(exponents, 1):
        shift, step = shift + exponent, q**j - 1
        while exponent:
            exponent, digit = divmod(exponent, p)
            for _ in range(digit):
                f = f.left_shift(step) - f
            step *= p
    return f.left_shift(shift)


def _terms(p: int, steps: list[int], n: int) -> Iterator[tuple[list[int], int, int]]:
    """What coefficient n of F takes from F^p, if the terms of E have the degrees `steps`.

    Each is how often every term of E is taken, a multiple, and the m whose p-th power is taken.
    """
    for counts in _choices(steps, p - 1, n, p):
        multinomial = prod(comb(sum(counts[: i + 1]), count) for i, count in enumerate(counts))
        taken = sum(count * step for count, step in zip(counts, steps, strict=True))
        yield counts, multinomial % p, (n - taken) // p


def _choices(steps: list[int], most: int, n: int, p: int) -> Iterator[list[int]]:
    """Ways to take at most `most` of the steps from n, and leave a multiple of p."""
    if len(steps) == 1:
        count = n * pow(steps[0], -1, p) % p
        if count <= most and count * steps[0] <= n:
            yield [count]
        return
    for count in range(min(most, n // steps[-1]) + 1):
        for lower in _choices(steps[:-1], most - count, n - count * steps[-1], p):
            yield [*lower, count]
