"""The class modules and units of many Drinfeld modules over K."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...algebra import FiniteField, smith_form
from ...arrays import Array, distinct_rows, small_field
from ...notation import monomial, poly_text
from ...rings import Polynomial
from .coefficients import DrinfeldCases

# A class module of a higher dimension over F_q is rare, and is left to the plain path.
_LARGEST_CLASS = 10
_CODES_AT_ONCE = 1 << 23


class FoundUnits(NamedTuple):
    """Case rows[i] has the invariant factors classes[kinds[i]].

    Its unit is too large to write, or is zero; or else it is the next of the `texts`, and is not
    torsion.
    """

    rows: Array
    classes: list[list[Polynomial]]
    kinds: Array
    is_too_large: Array
    is_zero: Array
    texts: list[str]


def many_units(cases: DrinfeldCases, most: int) -> Iterator[FoundUnits]:
    """It leaves out the cases with denominators, and those whose unit is torsion but not zero."""
    fractions = cases.fractions[:, : len(cases.twists)]
    below = fractions[:, :, 1]
    integral = np.flatnonzero((below[:, :, 0] == 1).all(axis=1) & ~below[:, :, 1:].any(axis=(1, 2)))
    step = max(_CODES_AT_ONCE // (most + 1 + _LARGEST_CLASS**2), 1)
    for start in range(0, len(integral), step):
        chosen = integral[start : start + step]
        yield _walked(
            cases, cases.rows[chosen], np.ascontiguousarray(fractions[chosen, :, 0]), most
        )


def _walked(cases: DrinfeldCases, rows: Array, coefficients: Array, most: int) -> FoundUnits:
    from . import unit_kernels as kernels

    fq, (count, terms, width) = cases.fq, coefficients.shape
    work = kernels.Workspace(
        np.empty(terms, np.int64),
        np.empty((width, width), np.uint8),
        np.empty((width, 2 * width), np.uint8),
        np.empty(width, np.int64),
        np.empty((2, width), np.uint8),
        np.empty(width, np.uint8),
        # A point that has not escaped has an image of degree at most three times the width.
        np.empty((2, most + 3 * width + 1), np.uint8),
    )
    largest = min(_LARGEST_CLASS, width // (fq.q - 1) + 1)
    presentations = np.zeros((count, largest, largest + 1), np.uint8)
    degrees, codes = np.empty(count, np.int64), np.empty(count * (most + 1), np.uint8)
    tables = small_field(fq, 1).code_tables
    kernels.walk_units(
        tables, coefficients, cases.powers, most, work, presentations, degrees, codes
    )
    done = degrees != kernels.LEFT_OUT
    degrees = degrees[done]
    samples, kinds = distinct_rows(found := presentations.reshape(count, -1)[done])
    classes = [_invariants(fq, row.tobytes(), largest + 1) for row in found[samples]]
    texts = _texts(fq, codes, degrees[degrees >= 0])
    return FoundUnits(
        rows[done], classes, kinds, degrees == kernels.TOO_LARGE, degrees == -1, texts
    )


@lru_cache(maxsize=1 << 14)
def _invariants(fq: FiniteField, presentation: bytes, stride: int) -> list[Polynomial]:
    """Each relation ends with its leading 1, at the place where the next orbit starts."""
    cut = (presentation[at : at + stride] for at in range(0, len(presentation), stride))
    tags = [tag for padded in cut if (tag := padded.rstrip(b"\0"))]
    starts = [0, *(len(tag) - 1 for tag in tags)]
    rows = [
        [
            fq.poly(tag[a : b + (j == i)] if j <= i else ())
            for j, (a, b) in enumerate(pairwise(starts))
        ]
        for i, tag in enumerate(tags)
    ]
    return [Polynomial(fq, f) for f, _ in smith_form(fq, rows, len(rows))]


def _texts(fq: FiniteField, codes: Array, degrees: Array) -> list[str]:
    from .unit_kernels import write_polynomials

    pieces, starts, longest_term = _pieces(fq, int(degrees.max(initial=0)).bit_length())
    text = np.empty((degrees + 1).sum() * longest_term, np.uint8)
    length = write_polynomials(codes, degrees, fq.q, pieces, starts, text)
    return str(text[:length].data, "ascii").split("\n")[:-1]


@lru_cache(maxsize=64)
def _pieces(fq: FiniteField, bits: int) -> tuple[Array, Array, int]:
    constants = [poly_text(fq, fq.poly([code]), "theta") for code in range(fq.q)]
    factors = [poly_text(fq, fq.poly([0, code]), "theta")[: -len("theta")] for code in range(fq.q)]
    powers = [monomial("theta", n) for n in range(1 << bits)]
    pieces = [" + ", "\n", *constants, *factors, *powers]
    starts = np.cumsum([0, *map(len, pieces)])
    longest = len(" + ") + max(map(len, constants + factors)) + len(powers[-1])
    return np.frombuffer(bytearray("".join(pieces), "ascii"), np.uint8), starts, longest
