"""The finite space V that holds all Horner states, and coordinates that tell it from the rest."""

from collections.abc import Iterator, Sequence
from copy import copy

from ....algebra import Poly, Vector, inflate, lcm, limits
from ....fields import Element
from ...action import Action
from ...points import Point
from .bounds import Poles

Term = tuple[int, int, Poly]  # a source entry, the power q^k of its twist, and a multiplier


class Box:
    """V is the set of points whose coordinate j has at most the poles `allowed[j]`.

    A point of V, of phi_t(V), or with at most the poles of `sides`, becomes a vector of
    polynomials. Multiply each coordinate by its allowed denominator, and write it in the
    integral basis: the vector has the polynomial parts, then the numerators of the proper
    fractions. The point lies in V exactly when entry k has degree at most `bounds[k]`, for all k.
    """

    def __init__(
        self, action: Action, allowed: Sequence[Poles], sides: Sequence[Poles | None]
    ) -> None:
        self._field = field = action.field
        self.fq, self._allowed = field.fq, allowed
        n, q, one = field.degree, field.q, field.fq.one
        self.bounds: list[int] = []
        self._common: list[Poly] = []
        # For each polynomial of the image, its terms, and what divides it if anything does.
        self._terms: list[list[Term]] = []
        self._divisors: list[tuple[int, Poly]] = []
        for row, (denominator, height), side in zip(action.over_base, allowed, sides, strict=True):
            below = []
            for j, k, a in row:
                source = allowed[j // n][0]
                below.append(a.den if source is one else a.den * inflate(source, q**k))
            limits.TWISTED_DEGREE.check(sum(map(len, below)) - len(below))
            common = lcm(denominator, [*below, side[0]] if side else below)
            self._common.append(common)
            extra = None if common == denominator else common // denominator
            first = len(self._terms)
            for weight in field.weights:
                if extra is not None:
                    self._divisors.append((len(self.bounds), extra))
                self.bounds.append(max(height + len(denominator) - weight, 0) - 1)
                self._terms.append([])
            for (j, k, a), own in zip(row, below, strict=True):
                factor = None if own == common else common if own is one else common // own
                for index, f in enumerate(a.nums, first):
                    if f:
                        self._terms[index].append((j, q**k, f if factor is None else f * factor))
        self.bounds += [-1] * len(self._divisors)

    @property
    def dimension(self) -> int:
        return sum(self.bounds) + len(self.bounds)

    def widened(self, bounds: list[int]) -> "Box":
        """The box with larger bounds. A larger V changes no answer."""
        box = copy(self)
        box.bounds = bounds
        return box

    def terms_without_fractions(self) -> list[list[Term]] | None:
        """The terms of each polynomial part of an image, if no image has a proper fraction."""
        terms = list(self._terms)
        for k, divisor in self._divisors:
            if any(multiplier % divisor for _, _, multiplier in terms[k]):
                return None
            terms[k] = [(j, power, multiplier // divisor) for j, power, multiplier in terms[k]]
        return terms

    def vector(self, point: Point) -> Vector:
        numerators: Vector = []
        for x, common in zip(point, self._common, strict=True):
            numerators += x.nums if x.den is common else x.over(common)
        return self._split(numerators) if self._divisors else numerators

    def image(self, vector: Vector) -> Vector:
        """phi_t of a vector in V."""
        numerators = []
        zero = self.fq.zero
        for terms in self._terms:
            total = zero
            for j, power, multiplier in terms:
                if f := vector[j]:
                    total += multiplier * (f if power == 1 else inflate(f, power))
            numerators.append(total)
        return self._split(numerators) if self._divisors else numerators

    def _split(self, numerators: Vector) -> Vector:
        for k, divisor in self._divisors:
            f = numerators[k]
            numerators[k], remainder = f.divmod(divisor) if f else (f, f)
            numerators.append(remainder)
        return numerators

    def point(self, vector: Vector) -> Point:
        """The point of a vector in V."""
        n = self._field.degree
        return Point(
            Element(self._field, vector[j * n : (j + 1) * n], denominator)
            for j, (denominator, _) in enumerate(self._allowed)
        )

    def basis(self) -> Iterator[Vector]:
        """The monomials of V."""
        limits.BASIS.check(self.dimension)
        for k, bound in enumerate(self.bounds):
            for degree in range(bound + 1):
                yield self.monomial(k, degree)

    def monomial(self, entry: int, degree: int) -> Vector:
        vector = [self.fq.zero] * len(self.bounds)
        vector[entry] = self.fq.one.left_shift(degree)
        return vector
