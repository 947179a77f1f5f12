"""Solve a block's equation in any ring, by an echelon form of the images of its monomials."""

from collections.abc import Collection

from ...algebra import Quotient, SparseEchelon, add_multiple
from .monomials import Monomials
from .tags import Images, as_tags


def by_elimination(ring: Monomials, size: int, sign: int, occurring: Collection[int]) -> Images:
    """An echelon form that holds every image in the span of these monomials."""
    key = size, sign, ring.solution_space(size, occurring)
    if key not in ring.known_images:
        ring.known_images[key] = Images(_echelon(ring, *key))
    return ring.known_images[key]


def _echelon(ring: Monomials, size: int, sign: int, space: tuple[int, ...]) -> SparseEchelon:
    one, minus_sign = ring.fq.one, -ring.fq.poly([sign])
    echelon, postponed = SparseEchelon(), []
    for monomial in space:
        image = ring.times_shift({monomial: one}, size)
        add_multiple(image, ring.twist({monomial: one}), minus_sign)
        reduced = echelon.reduce(Quotient(image | as_tags({monomial: one}), one))
        # A constant pivot brings no denominator, so the others come last.
        if any(k >= 0 and f.degree() == 0 for k, f in reduced.terms.items()):
            echelon.append(reduced.terms, ring.priority)
        else:
            postponed.append(reduced)
    for reduced in postponed:
        echelon.append(echelon.reduce(reduced).terms, ring.priority)
    return echelon
