"""Carlitz's factorials and the polynomials H_n of Anderson and Thakur (1990), over F_p."""

from functools import cache

from ..algebra.finite_field import FiniteField, Poly
from .bivariate import Bivariate, add, scaled


def levels(q: int, n: int) -> list[int]:
    """The powers of q up to n."""
    return [q**i for i in range(n.bit_length()) if q**i <= n]


@cache
def carlitz_d(fq: FiniteField, q: int, i: int) -> Poly:
    """D_i, the product of the monic polynomials of degree i."""
    if i == 0:
        return fq.one
    return (fq.one.left_shift(q**i) - fq.x) * carlitz_d(fq, q, i - 1).inflate(q)


def factorial(fq: FiniteField, q: int, n: int) -> Poly:
    """Pi(n), the product of D_i to the i-th digit of n in base q."""
    product = fq.one
    for i, power in enumerate(levels(q, n)):
        product *= carlitz_d(fq, q, i) ** (n // power % q)
    return product


@cache
def _table(fq: FiniteField, q: int) -> list[Bivariate]:
    return [[fq.one]]


def anderson_thakur(fq: FiniteField, q: int, n: int) -> Bivariate:
    """H_n, by its recurrence over the powers q^i <= n."""
    table = _table(fq, q)
    for m in range(len(table), n + 1):
        total: Bivariate = []
        whole = factorial(fq, q, m)
        for i, power in enumerate(levels(q, m)):
            term = scaled(
                table[m - power], whole // (carlitz_d(fq, q, i) * factorial(fq, q, m - power))
            )
            for j in range(1, i + 1):
                by_t = [a.left_shift(power) if a else a for a in term]
                term = add(by_t, [fq.zero] * q**j + [-a if a else a for a in term])
            total = add(total, term)
        table.append(total)
    return table[n]
