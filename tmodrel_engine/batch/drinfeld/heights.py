"""The canonical heights of points on many Drinfeld modules over K."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...algebra import FiniteField, prime_factors
from ...arrays import Array, combined, distinct_rows, small_field
from ...notation import poly_text
from .coefficients import DrinfeldCases

# A prime is given by its codes from the top down, and infinity by none.
Prime = tuple[int, ...]

_LARGEST_RESIDUE_FIELD = 1 << 14
_LONGEST_SERIES = 1024


class FoundHeights(NamedTuple):
    """`parts` are places, as they print, with a positive part of a height.

    In case rows[i], point j has the parts whose numbers are in outcomes[kinds[i]][j], after -1s.
    """

    rows: Array
    parts: list[tuple[str, Fraction]]
    outcomes: list[list[list[int]]]
    kinds: Array


def many_heights(cases: DrinfeldCases) -> FoundHeights:
    """It leaves out the cases with a pole at a large prime, or with a very long orbit."""
    from .height_kernels import BOUNDED, LEFT_OUT, MANY_STEPS, STAYING

    count, width = len(cases.rows), cases.fractions.shape[1] - len(cases.twists)
    primes, points, places = _places(cases, width)
    degrees = np.array([max(len(prime) - 1, 1) for prime in primes])[places]
    answers = np.full((len(points), 4), LEFT_OUT, np.int64)
    for degree in np.unique(degrees).tolist():
        if cases.fq.q**degree <= _LARGEST_RESIDUE_FIELD:
            at = np.flatnonzero(degrees == degree)
            answers[at] = _local_heights(cases, degree, primes, points[at], places[at])
    steps, numerators, growths, radii = answers.T

    def totals(values: Array) -> Array:
        return np.bincount(points, values, count * width)

    # An orbit that stays in a Riemann-Roch space, for more steps than its dimension, is torsion.
    is_torsion = (totals(steps >= 0) == 0) & (totals(degrees * radii) < MANY_STEPS)
    open_points = (totals(steps == LEFT_OUT) > 0) | ((totals(steps == STAYING) > 0) & ~is_torsion)
    done = ~open_points.reshape(count, width).any(axis=1)

    escaped = np.flatnonzero(steps > BOUNDED)
    found = np.column_stack([places, steps, numerators, growths])[escaped]
    samples, numbers = distinct_rows(found)
    parts = [_part(cases.fq, primes[place], *rest) for place, *rest in found[samples].tolist()]
    samples, kinds = distinct_rows(
        outcomes := _padded(points[escaped], numbers, count, width)[done]
    )
    listed = outcomes[samples].reshape(len(samples), width, outcomes.shape[1] // width).tolist()
    return FoundHeights(cases.rows[done], parts, listed, kinds)


def _places(cases: DrinfeldCases, width: int) -> tuple[list[Prime], Array, Array]:
    """The places in their order; and each pair of a point and a place where it may have a height.

    Point j of case i has the number i * width + j. The pairs are sorted.
    """
    count, slots, _, size = cases.fractions.shape
    terms = slots - width
    samples, kinds = distinct_rows(denominators := cases.fractions[:, :, 1].reshape(-1, size))
    factors = [_factors(cases.fq, row.tobytes()) for row in denominators[samples]]
    primes = [*sorted({p for each in factors for p in each}, key=lambda p: (len(p), p)), ()]
    numbers = {prime: n for n, prime in enumerate(primes)}
    # Every row is padded with infinity, at least once.
    table = np.full((len(factors), max(map(len, factors), default=0) + 1), numbers[()])
    for row, each in zip(table, factors, strict=True):
        row[: len(each)] = [numbers[prime] for prime in each]
    found = table[kinds.reshape(count, slots)]
    shared = np.repeat(found[:, :terms].reshape(count, terms * table.shape[1]), width, axis=0)
    own = found[:, terms:].reshape(count * width, table.shape[1])
    places = np.sort(np.hstack([shared, own]), axis=1)
    is_new = np.diff(places, axis=1, prepend=-1) > 0
    return primes, np.nonzero(is_new)[0], places[is_new]


@lru_cache(maxsize=1 << 16)
def _factors(fq: FiniteField, codes: bytes) -> list[Prime]:
    return [tuple(fq.codes(prime)[::-1]) for prime in prime_factors(fq.poly(codes))]


@lru_cache(maxsize=1 << 14)
def _root(fq: FiniteField, prime: Prime) -> int:
    field = small_field(fq, len(prime) - 1)
    every = np.append(np.arange(field.units), field.zero)
    values = np.full(len(every), field.zero)
    for code in prime:
        values = field.add(field.multiply(values, every), field.of_code[code, None])
    return int(every[values == field.zero][0])


def _local_heights(
    cases: DrinfeldCases, degree: int, primes: list[Prime], points: Array, places: Array
) -> Array:
    from . import height_kernels as kernels

    fq, terms, (_, slots, _, size) = cases.fq, len(cases.twists), cases.fractions.shape
    field, (samples, index) = small_field(fq, degree), combined([places], len(places))
    roots = [_root(fq, primes[n]) if primes[n] else kernels.INFINITY for n in places[samples]]
    rows, columns = np.divmod(points, slots - terms)
    work = kernels.Workspace(
        np.empty((terms + 1, 2, size), np.int32),
        np.empty((terms + 1, 2), np.int64),
        np.empty(terms + 1, np.int64),
        np.empty((terms + 1, _LONGEST_SERIES), np.int32),
        np.empty(terms + 1, np.int64),
        np.empty((2, _LONGEST_SERIES), np.int32),
    )
    frobenius = field.twists[cases.twists % degree]
    module = kernels.Module(field.logarithms, degree, field.of_code, cases.powers, frobenius)
    questions = np.column_stack([rows, terms + columns, np.array(roots)[index]])
    answers = np.empty((len(points), 4), np.int64)
    kernels.local_heights(module, cases.fractions, questions, work, answers)
    return answers


@lru_cache(maxsize=1 << 16)
def _part(
    fq: FiniteField, prime: Prime, steps: int, numerator: int, growth: int
) -> tuple[str, Fraction]:
    name = poly_text(fq, fq.poly(prime[::-1]), "theta") if prime else "infinity"
    return f"({name})", Fraction(max(len(prime) - 1, 1) * numerator, (growth - 1) * growth**steps)


def _padded(points: Array, numbers: Array, count: int, width: int) -> Array:
    """A row for each case, in which each of its sorted points has its numbers at the end."""
    from_end = np.searchsorted(points, points, side="right") - np.arange(len(points))
    most = from_end.max(initial=1)
    table = np.full((count * width, most), -1, np.int32)
    table[points, most - from_end] = numbers
    return table.reshape(count, width * most)
