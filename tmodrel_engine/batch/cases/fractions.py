"""Make and print many polynomials and fractions in theta, which are rows of codes."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from ...algebra import FiniteField
from ...arrays import Array, distinct, largest_degree, small_field
from ...fields import fraction_text
from ...notation import codes_text, monomial
from .elements import WrittenElements


def written_fractions(numerators: Array, denominators: Array | None = None) -> WrittenElements:
    """A case for each row. The fractions are in lowest terms, with monic denominators."""
    heights = degrees_of(numerators)
    if denominators is not None:
        heights = np.maximum(heights, degrees_of(denominators))
    return WrittenElements([numerators], denominators, heights, np.arange(len(heights)))


def continued_fractions(
    fq: FiniteField, levels: Iterable[tuple[Array, Array]], inverted: Array, height: int
) -> WrittenElements:
    """The fractions a_0 + 1/(a_1 + 1/...), or where `inverted` their inverses.

    Level n has the cases that have an a_n, and a row of codes for each. A case without any is zero.
    """
    field = small_field(fq, 1)
    # A convergent is its numerator and denominator, with their coefficients taking turns.
    final = np.full((len(inverted), 2 * height + 2), field.zero, np.int32)
    last, before = final.copy(), final.copy()
    final[:, 1] = last[:, 0] = before[:, 1] = 0
    active, degrees = np.arange(len(inverted)), np.zeros(len(inverted), np.int64)
    for cases, quotients in levels:
        staying = np.searchsorted(active, cases)
        active, before, last = cases, last.take(staying, axis=0), before.take(staying, axis=0)
        used = 2 * degrees[cases].max() + 2
        for n, codes in enumerate(quotients.T):
            rows, size = np.flatnonzero(codes), min(used, 2 * (height + 1 - n))
            product = field.multiply(before[rows, :size], field.of_code[codes[rows], None])
            last[rows, 2 * n : 2 * n + size] = field.add(last[rows, 2 * n : 2 * n + size], product)
        degrees[cases] += degrees_of(quotients)
        final[cases] = last
    top, bottom = final[:, ::2], final[:, 1::2]
    top, bottom = np.where(inverted[:, None], bottom, top), np.where(inverted[:, None], top, bottom)
    leads = bottom[np.arange(len(bottom)), degrees_of(bottom != field.zero)]
    scale = field.power(leads, -1)[:, None]
    return written_fractions(
        *(field.codes(field.multiply(f, scale)).astype(np.uint16, order="C") for f in (top, bottom))
    )


def fraction_texts(fq: FiniteField, values: WrittenElements) -> list[str]:
    """What `str` gives for each case's value, which lies in K."""
    tops = polynomial_texts(fq, values.numerators[0][values.places], "theta")
    if values.denominators is None:
        return tops
    bottoms = polynomial_texts(fq, values.denominators[values.places], "theta")
    return list(map(fraction_text, tops, bottoms))


def polynomial_texts(fq: FiniteField, codes: Array, variable: str) -> list[str]:
    """Printing would cost more than solving, so texts are joined from remembered pieces."""
    step, pieces = largest_degree(fq.q, 256), []
    for shift in range(0, codes.shape[1], step):
        block = codes[:, shift : shift + step]
        numbers, index = distinct(block @ fq.q ** np.arange(block.shape[1]))
        factor = f"*{monomial(variable, shift)}" if shift else ""
        texts = [
            # At a large q, there are too many plain multiples to remember.
            f" + {n}{factor}" if 1 < n < fq.p else _piece_text(fq, n, shift, step, variable)
            for n in numbers
        ]
        pieces.append(np.array(texts, object)[index].tolist())
    return [text[3:] or "0" for text in map("".join, zip(*reversed(pieces), strict=True))]


@lru_cache(maxsize=1 << 16)
def _piece_text(fq: FiniteField, number: int, shift: int, length: int, variable: str) -> str:
    codes = [number // fq.q**n % fq.q for n in range(length)]
    return " + " + codes_text(fq, [0] * shift + codes, variable) if number else ""


def degrees_of(codes: Array) -> Array:
    """0 for zero."""
    degrees = np.zeros(len(codes), np.int64)
    for n in range(1, codes.shape[1]):
        degrees[codes[:, n] != 0] = n
    return degrees
