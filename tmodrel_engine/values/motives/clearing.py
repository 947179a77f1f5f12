"""Clear the point of a function, one lighter block at a time: step 4 of docs/values-proof.md."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from ...algebra import FiniteField, Parts, Poly, Quotient, Sparse, add_part, open_part, scaled
from ..blocks import BlockEquations, PointSpan, untagged
from .words import Product

# From this many terms in g on, its product with (t - theta)^size has a faster way of its own.
_MANY_TERMS = 12


class Remainder(NamedTuple):
    """The function x = (m_product - sum of taken[b] m_b)/scale, with D(x) = sum of point[b] n_b.

    The b are the numbers of blocks. A block is itself a remainder, whose x is the m of its number.
    The scale is a numerator and a denominator in t, or None for 1.
    """

    product: Product
    weight: int
    character: int
    point: Parts
    taken: Parts
    scale: tuple[Poly, Poly] | None = None


class _Level(PointSpan):
    """One block, as the heavier functions of one weight and character meet it.

    Its points are the coefficients of its n in the pivots whose points have no later block.
    """

    def __init__(
        self, equations: BlockEquations, size: int, sign: int, expected: Iterable[int], own: Parts
    ) -> None:
        super().__init__(equations, size, sign, expected)
        self._ring, self._size, self._own = equations.ring, size, own

    @cached_property
    def _shifted(self) -> Parts:
        shift, parts = self._ring.times_shift, self._own.items()
        return {b: Quotient(shift(terms, self._size), den) for b, (terms, den) in parts}

    def carry(self, point: Parts, g: Sparse, den: Poly) -> None:
        """Add to the point the part of D(m g/den) that lies in lighter blocks."""
        ring = self._ring
        if len(g) >= _MANY_TERMS and self._own:
            parts, g = self._own, ring.times_shift(g, self._size)
        else:
            parts = self._shifted
        for lighter, (terms, below) in parts.items():
            if lighter in point:
                total, cofactor = open_part(point, lighter, below * den)
                ring.add_product(total, terms, scaled(g, cofactor))
                if not total:
                    del point[lighter]
            else:
                point[lighter] = Quotient(ring.multiply(terms, g), below * den)


class Clearing:
    """Clears the remainders of one weight and character, by the `blocks` found so far."""

    def __init__(
        self, equations: BlockEquations, blocks: Sequence[Remainder], weight: int, character: int
    ) -> None:
        self._equations, self._blocks = equations, blocks
        self._weight, self._character = weight, character
        self._levels: dict[int, _Level] = {}
        # What clears later remainders: the point of each, without its last part, and its function.
        self._pivots: list[tuple[Parts, Parts]] = []

    def prepare(self, b: int, expected: Iterable[int]) -> _Level:
        """Make ready for coefficients of n_b with these monomials."""
        block, equations = self._blocks[b], self._equations
        sign = sign_ratio(equations.ring.fq, self._character, block.character)
        level = _Level(equations, self._weight - block.weight, sign, expected, block.point)
        self._levels[b] = level
        return level

    def clear(self, x: Remainder, *, thorough: bool) -> None:
        """Take multiples of blocks from x, in place, to remove each n_b from its point.

        Stop at one that cannot be removed; or if `thorough`, leave only its rest, and go on.
        """
        point, taken, left = x.point, x.taken, Parts()
        while point:
            part = point.pop(b := max(point))
            level = self._levels.get(b) or self.prepare(b, part.terms)
            terms, den = level.reduce(part)
            rest, g, counts = untagged(terms)
            if rest and not thorough:
                left[b] = part
                break
            if rest:
                left[b] = Quotient(rest, den)
            negated = -den
            for number, count in counts.items():
                its_point, its_function = self._pivots[number]
                for lighter, (theirs, below) in its_point.items():
                    add_part(point, lighter, theirs, count, below * den)
                for other, (theirs, below) in its_function.items():
                    add_part(taken, other, theirs, count, below * negated)
            if g:
                taken[b] = Quotient(g, negated)
                level.carry(point, g, den)
        point.update(left)

    def add_pivot(self, point: Parts, function: Parts) -> None:
        """Clear later remainders by the sum of function[b] m_b too. It has this cleared point."""
        lighter = dict(point)
        self._levels[last := max(point)].add(len(self._pivots), lighter.pop(last))
        self._pivots.append((lighter, function))


def sign_ratio(fq: FiniteField, character: int, other: int) -> int:
    """In codes."""
    return 1 if character == other else fq.code(fq.scalar(character) / fq.scalar(other))
