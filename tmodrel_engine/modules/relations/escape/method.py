"""The escape method: follow each point under phi_t until it leaves V or closes a relation."""

from collections.abc import Sequence
from itertools import count

from ....algebra import Poly
from ...action import Action
from ...points import Point
from .bounds import Bounds, Poles, poles_of
from .box import Box
from .leading_terms import eliminated
from .leading_walk import leading_relations
from .levels import levelled_map
from .walk import Walk

_BOXES_KEPT = 64
_ALIKE_KEPT = 32


class Escape:
    """The method for one module. It keeps all that does not depend on the points."""

    def __init__(self, action: Action) -> None:
        self._action, self._fq = action, action.field.fq
        self._bounds = Bounds(action, eliminated(action))
        self._boxes: dict[tuple[object, ...], list[tuple[list[Poles | None], Box]]] = {}

    def box(self, points: Sequence[Point]) -> Box:
        """A V for the relations among any F_q-linear combinations of the points."""
        sides = list(map(poles_of, zip(*points, strict=True)))
        # Polynomials are slow to hash, so the key has only the lengths of the denominators.
        key = tuple([side and (len(side[0]), side[1]) for side in sides])
        if len(self._boxes) >= _BOXES_KEPT:
            self._boxes.clear()
        alike = self._boxes.setdefault(key, [])
        for known, box in alike:
            if known == sides:
                return box
        box = Box(self._action, self._bounds.solutions(sides), sides)
        alike[:] = *alike[-_ALIKE_KEPT:], (sides, box)
        return box

    def relations(self, points: Sequence[Point]) -> list[Poly]:
        """Packed rows that generate the relation module."""
        box = self.box(points)
        vectors = list(map(box.vector, points))
        if phi := levelled_map(box):
            return leading_relations(phi, vectors)
        walk = Walk(box, len(points))
        walk.follow(zip(vectors, map(self._fq.one.left_shift, count()), strict=False))
        return walk.relations
