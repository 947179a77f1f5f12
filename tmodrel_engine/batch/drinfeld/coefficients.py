"""The coefficients and points of a family over K, as fractions whose terms are rows of codes."""

from typing import NamedTuple

import numpy as np

from ...algebra import FiniteField
from ...arrays import LARGEST_ORDER, Array, small_field
from ..cases import Constant, Family, Symbol, in_order_of_need
from ..obstacles import NoFastPathError

_LARGEST_DEGREE = 200
_LARGEST_GROWTH = 1 << 31

# A numerator and a denominator, each with a row for every case or with one for all.
Fraction = tuple[Array, Array]


class DrinfeldCases(NamedTuple):
    """Those cases of a family that are Drinfeld modules. Row i is the case `rows[i]`.

    fractions[i, n] has a numerator and a denominator, which need not be coprime. For n below the
    number of `twists` it is the coefficient of tau^twists[n], and the points follow.
    """

    fq: FiniteField
    rows: Array
    twists: Array
    fractions: Array

    @property
    def powers(self) -> Array:
        """q^k for each of the twists, which increase from 0."""
        return self.fq.q**self.twists


def drinfeld_cases(family: Family) -> DrinfeldCases:
    fq = family.field.fq
    if family.curve or family.dimension > 1:
        raise NoFastPathError("only Drinfeld modules over F_q(theta) have a fast path for this")
    terms = sorted(family.action.terms[0], key=lambda term: term[1])
    if fq.q > LARGEST_ORDER or fq.q ** terms[-1][1] > _LARGEST_GROWTH:
        raise NoFastPathError(f"q is above {LARGEST_ORDER}, or q^r above 2^31")
    symbols: list[Symbol] = [a for _, _, a in terms]  # type: ignore[misc]
    symbols += [x for (x,) in family.points]
    values = _Arithmetic(fq).values([*symbols, *family.field.divisors])
    width = max(f.shape[1] for symbol in symbols for f in values[symbol])
    fractions = np.zeros((family.count, len(symbols), 2, width), np.uint8)
    for n, symbol in enumerate(symbols):
        for part, f in enumerate(values[symbol]):
            fractions[:, n, part, : f.shape[1]] = f
    valid = fractions[:, 1 : len(terms), 0].any(axis=(1, 2))
    for divisor in family.field.divisors:
        valid &= values[divisor][0].any(axis=1)
    twists = np.array([k for _, k, _ in terms], np.int64)
    return DrinfeldCases(fq, np.flatnonzero(valid), twists, fractions[valid])


class _Arithmetic:
    def __init__(self, fq: FiniteField) -> None:
        self._tables, self._minus_one = small_field(fq, 1).code_tables, fq.p - 1
        self._one = np.ones((1, 1), np.uint8)

    def values(self, symbols: list[Symbol]) -> dict[Symbol, Fraction]:
        found: dict[Symbol, Fraction] = {}
        for symbol in in_order_of_need(symbols):
            found[symbol] = self._value(symbol, [found[x] for x in symbol.operands])
        return found

    def _value(self, symbol: Symbol, operands: list[Fraction]) -> Fraction:
        if not operands:
            given = symbol.values if isinstance(symbol, Constant) else symbol.data
            top, bottom = given.numerators[0], given.denominators
            below = self._one if bottom is None else _trimmed(bottom[given.places])
            return _trimmed(top[given.places]), below
        (a, b), (c, d), times = operands[0], operands[-1], self._product
        if symbol.kind == "negative":
            return self._tables.product[self._minus_one][a], b
        if symbol.kind == "product":
            return times(a, c), times(b, d)
        if symbol.kind == "sum":
            return self._sum(times(a, d), times(c, b)), times(b, d)
        if symbol.data == -1:
            return b, a
        return self._power(a, symbol.data), self._power(b, symbol.data)

    def _sum(self, f: Array, g: Array) -> Array:
        width = max(f.shape[1], g.shape[1])
        f, g = (np.pad(h, ((0, 0), (0, width - h.shape[1]))) for h in (f, g))
        return _trimmed(self._tables.sum[f, g])

    def _product(self, f: Array, g: Array) -> Array:
        if f is self._one or g is self._one:
            return g if f is self._one else f
        if f.shape[1] > g.shape[1]:
            f, g = g, f
        total = np.zeros((max(len(f), len(g)), f.shape[1] + g.shape[1] - 1), np.uint8)
        for n in np.flatnonzero(f.any(axis=0)):
            window = total[:, n : n + g.shape[1]]
            window[:] = self._tables.sum[window, self._tables.product[f[:, n, None], g]]
        return _trimmed(total)

    def _power(self, f: Array, exponent: int) -> Array:
        result = f
        for bit in bin(exponent)[3:]:
            result = self._product(result, result)
            if bit == "1":
                result = self._product(result, f)
        return result


def _trimmed(codes: Array) -> Array:
    degree = max(np.flatnonzero(codes.any(axis=0)), default=0)
    if degree > _LARGEST_DEGREE:
        raise NoFastPathError(f"a coefficient or a point has a degree above {_LARGEST_DEGREE}")
    return codes[:, : degree + 1].astype(np.uint8)
