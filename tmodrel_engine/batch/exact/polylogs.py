"""Which polylogarithms are not torsion, by the compiled walk, and where their series converge."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ...algebra import InputError
from ...arrays import Array, combined
from ...notation import Index
from ...values import DOMAINS, Polylog, domain, not_torsion
from ..cases import Curve, Symbol, SymbolField, polylog_family
from ..obstacles import NoFastPathError

_UNKNOWN = -1
# Slopes are rounded down to multiples of 1/_SCALE, which is far less than any two differ by.
_SCALE = 1 << 20


def walked_polylogs(
    field: SymbolField,
    curve: Curve | None,
    s: Index,
    u: Sequence[Symbol],
    count: int,
    *,
    at_one_place: bool,
) -> tuple[Array, list[Polylog], Array]:
    """The cases that are not torsion, their distinct results, and each one's place among those.

    The special point of a suffix is an image of the whole one, so the short ones are tried first.
    The domain is that `at_one_place`, whichever it is, or else the best at any.
    """
    from .solving import solved

    if len(u) != len(s) or not all(u):
        raise InputError("u needs a nonzero entry for each of s")
    field.divisors += u
    domains, is_free = np.full(count, _UNKNOWN), np.zeros(count, bool)
    left = None
    for start in reversed(range(len(s))):
        family = polylog_family(field, curve, s[start:], u[start:], count)
        try:
            for found in solved(family, left, watched=u if left is None else ()):
                is_free[found.cases[found.places == 0]] = True
                if found.degrees and len(found.cases):
                    domains[found.cases] = _domains(field.q, s, found.degrees, at_one_place)
        except (InputError, NoFastPathError):
            # What stopped some cases takes nothing from those that were settled.
            if (domains == _UNKNOWN).all():
                raise
        left = np.flatnonzero(~is_free & (domains != _UNKNOWN))
    rows = np.flatnonzero(is_free & (domains != _UNKNOWN))
    return rows, list(map(not_torsion, DOMAINS)), domains[rows]


def _domains(q: int, s: Index, polynomials: Sequence[Array], at_one_place: bool) -> Array:
    """Each case's number in DOMAINS, from the degrees in its entries' characteristic polynomials.

    Their Newton polygons give each entry's least and greatest degree above infinity, but not which
    degrees meet at one place. So the domain is known only if that makes no difference.
    """
    longest = max(each.shape[1] for each in polynomials)
    columns = []
    for degrees in polynomials:
        steps = np.arange(1, degrees.shape[1])
        # The degree of a zero coefficient only has to be far below any other.
        degrees = np.maximum(degrees, -(1 << 32)) * _SCALE
        columns.append(((degrees[:, -1:] - degrees[:, -2::-1]) // steps).min(axis=1))
        columns.append((degrees[:, 1:] // steps).max(axis=1))
    samples, index = combined(columns, len(columns[0]))
    numbers = []
    for row in samples.tolist():
        extremes = [Fraction(int(x[row]), _SCALE).limit_denominator(longest) for x in columns]
        least, greatest = extremes[::2], extremes[1::2]
        # Where entry k is least, each other entry is at most its greatest.
        places = [
            [least[j] if j == k else greatest[j] for k in range(len(s))] for j in range(len(s))
        ]
        best = domain(q, s, [[x] for x in least])
        attained = domain(q, s, [[x] for x in greatest] if at_one_place else places)
        numbers.append(DOMAINS.index(best) if best == attained else _UNKNOWN)
    found: Array = np.array(numbers)[index]
    return found
