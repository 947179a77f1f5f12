"""Solve a block's equation in any ring, by an echelon form of the images of its monomials."""

from collections.abc import Collection

from ...algebra import Quotient, SparseEchelon, add_multiple
from .monomials import Monomials
from .tags import Images, as_tags


class Elimination:
    """Echelon forms over F_q(t) of the images of monomials, with their tags."""

    def __init__(self, ring: Monomials) -> None:
        self._ring = ring
        self._known: dict[tuple[int, int, tuple[int, ...]], Images] = {}

    def images(self, size: int, sign: int, occurring: Collection[int]) -> Images:
        """An echelon form that holds every image in the span of these monomials."""
        key = size, sign, self._ring.solution_space(size, occurring)
        if key not in self._known:
            self._known[key] = Images(self._echelon(*key))
        return self._known[key]

    def _echelon(self, size: int, sign: int, space: tuple[int, ...]) -> SparseEchelon:
        ring, fq = self._ring, self._ring.fq
        echelon, postponed = SparseEchelon(), []
        for monomial in space:
            image = ring.times_shift({monomial: fq.one}, size)
            add_multiple(image, ring.twist({monomial: fq.one}), -fq.poly([sign]))
            reduced = echelon.reduce(Quotient(image | as_tags({monomial: fq.one}), fq.one))
            # A constant pivot brings no denominator, so the others come last.
            if any(k >= 0 and f.degree() == 0 for k, f in reduced.terms.items()):
                echelon.append(reduced.terms, ring.priority)
            else:
                postponed.append(reduced)
        for reduced in postponed:
            echelon.append(echelon.reduce(reduced).terms, ring.priority)
        return echelon
