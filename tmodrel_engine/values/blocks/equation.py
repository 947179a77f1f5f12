"""The equation of one block: which S in L[t] are an *image* g (t - theta)^size - sign g^(1).

Modulo the images, L[t] is the group of L-points of a twisted tensor power of Carlitz's module.
Each solver is the fastest on some inputs by far; docs/eulerian-proof.md has the times.
"""

from collections.abc import Collection, Iterable, Sequence

from ...algebra import Quotient
from .division import by_division
from .elimination import by_elimination
from .monomials import Monomials, PowersOfTheta
from .tags import Images
from .tensor_power import by_relations

# From this size on, or this many monomials in g, division is faster than elimination.
_HEAVY, _MANY_MONOMIALS = 24, 48


class BlockEquations:
    """The equations of all sizes in one ring. With a `method`, that finds the relations."""

    def __init__(self, ring: Monomials, method: str | None = None) -> None:
        self.ring, self.method = ring, method

    def reduced(self, size: int, points: Sequence[Quotient]) -> list[Quotient]:
        """For the sign 1: each point plus the image of some g in L(t), which its tags record.

        The other columns hold a *rest*. A combination of the points over F_q(t) is an image
        exactly if that of their rests is zero, and g is then the combination of theirs.
        """
        if self.method:
            return by_relations(self.ring, size, points, self.method)
        images = self.images(size, 1, {monomial for point in points for monomial in point.terms})
        return [images.reduce(point).lowest() for point in points]

    def images(self, size: int, sign: int, occurring: Collection[int]) -> Images:
        """What reduces any point in the span of these monomials."""
        ring = self.ring
        is_large = size >= _HEAVY or max(occurring, default=0) >= _MANY_MONOMIALS * ring.field.q
        if is_large and sign == 1 and isinstance(ring, PowersOfTheta):
            return by_division(ring, size)
        return by_elimination(ring, size, sign, occurring)


class PointSpan:
    """The span over F_q(t) of the images of one equation, and of the points that are added."""

    def __init__(
        self, equations: BlockEquations, size: int, sign: int, expected: Iterable[int]
    ) -> None:
        """Monomials beyond those `expected` may come, but each time cost a new echelon form."""
        self._equations, self._equation = equations, (size, sign)
        self._occurring, self._points = set(expected), dict[int, Quotient]()
        self._start(equations.images(size, sign, self._occurring))

    def reduce(self, point: Quotient) -> Quotient:
        """The point plus a member of the span, with its tags. Its rest is 0 if it is a member."""
        if not self._occurring.issuperset(point.terms):
            self._occurring.update(point.terms)
            images = self._equations.images(*self._equation, self._occurring)
            if images is not self._images:
                self._start(images)
        return self._span.reduce(point)

    def add(self, number: int, point: Quotient) -> None:
        """Add a point outside the span, with a number for its tag."""
        terms, den = self.reduce(point)
        self._points[number] = point
        self._span.echelon.append(terms | {-2 - 2 * number: den}, self._equations.ring.priority)

    def _start(self, images: Images) -> None:
        self._images, self._span = images, images._replace(echelon=images.echelon.copy())
        for number, point in self._points.items():
            self.add(number, point)
