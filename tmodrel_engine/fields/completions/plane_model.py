"""A plane curve for a function field that is smooth at a given place.

Its coordinates are x, which is theta or at infinity 1/theta, and an element y without poles above
the place's prime P. Let m be the minimal polynomial over F_q of y's value at the place. The curve
is smooth there if that value generates the residue field, m(y) vanishes at no other place above P,
and P or m(y) has a simple zero. Such a y exists in wild and inseparable extensions too, as the
residue field is perfect.
"""

from collections.abc import Iterator
from hashlib import shake_128
from itertools import count

from ...algebra import Poly, Vector, adjugate, combination, cut, dependencies
from ..element import Element
from ..function_fields import check_field
from ..places import Place, places_over


class PlaneModel:
    """`equation` has the coefficients, polynomials in x, of the curve's polynomial in y.

    At the place, x takes the value of the polynomial `x_in_y` at y.
    """

    def __init__(self, place: Place) -> None:
        self._place, order, fq = place, place.order, place.field.fq
        self.y, self.minimal = next(
            (y, minimal) for y in _candidates(place) if (minimal := _smooth_at(place, y))
        )
        # The powers are those of y times this denominator, which is 1 at the place.
        y, self._unit = place.coordinates(self.y, 0)
        powers = [order.one]
        for _ in range(order.rank):
            powers.append(order.multiply(powers[-1], y))
        self._to_powers, self._determinant = adjugate(fq, powers[:-1])
        top = combination(powers[-1], self._to_powers)
        self.equation = self._rescaled([*(-f // self._determinant for f in top), fq.one])
        minus_x = place.residue([-fq.x * f for f in order.one])
        (relation,) = dependencies(fq, [*_residues_of_powers(place, y)[:-1], minus_x])
        self.x_in_y = relation.truncate(place.degree)

    def in_powers_of_y(self, element: Element) -> tuple[Vector, Poly]:
        """The numerators of 1, y, y^2, ... and their denominator.

        At infinity, they are those of element / theta^height.
        """
        vector, denominator = self._place.coordinates(element, element.height())
        return self._rescaled(combination(vector, self._to_powers)), self._determinant * denominator

    def _rescaled(self, coefficients: Vector) -> Vector:
        return [f * self._unit**j for j, f in enumerate(coefficients)]


def value_at(f: Poly, y: Element) -> Element:
    """f(y), for a polynomial over F_q."""
    field, total = y.field, y.field.zero
    if y == field.theta:
        return field.rational(f)
    for a in reversed(f.coeffs()):
        total = total * y + field.rational(field.fq.ring(a))
    return total


def _other_places(place: Place) -> list[Place]:
    return [v for v in places_over(place.field, place.prime) if v is not place]


def _candidates(place: Place) -> Iterator[Element]:
    """Elements without poles above the prime: the simplest first, and always in one order."""
    field, order, prime = check_field(place.field), place.order, place.local_prime
    at_infinity = place.prime is None
    for y in (y for c in filter(None, field.generators.values()) for y in (1 / c, c)):
        if y.height() <= 0 if at_infinity else y.den.is_one():
            yield y
    basis = field.integral_basis(at_infinity=at_infinity)
    yield from basis

    # Modulo the prime, these vanish at the other places, and a good share are smooth at this one.
    local = order.one
    for other in _other_places(place):
        vanishing = next(row for row in other.ideal if any(place.residue(row)))
        local = order.multiply(local, vanishing, prime)
    for attempt in count():
        seed = shake_128(str(attempt).encode()).digest(4 * order.rank * prime.degree() + 4)
        spread = field.fq.numbered(int.from_bytes(seed)).truncate(order.rank * prime.degree())
        vector = order.multiply(local, cut(spread, prime.degree(), order.rank), prime)
        yield sum((w.scaled(a) for w, a in zip(basis, vector, strict=True)), field.zero)


def _residues_of_powers(place: Place, vector: Vector) -> list[Vector]:
    """Those of an integral element, up to the degree of the place."""
    powers = [place.order.one]
    for _ in range(place.degree):
        powers.append(place.residue(place.order.multiply(powers[-1], vector, place.local_prime)))
    return powers


def _minimal_polynomial(place: Place, vector: Vector) -> Poly:
    """That over F_q of an integral element's value at the place."""
    return dependencies(place.field.fq, _residues_of_powers(place, vector))[0]


def _smooth_at(place: Place, y: Element) -> Poly | None:
    """The polynomial m, if this y makes the curve smooth at the place."""
    vector, _ = place.coordinates(y, 0)
    minimal = _minimal_polynomial(place, vector)
    if minimal.degree() < place.degree or any(
        _minimal_polynomial(v, vector) == minimal for v in _other_places(place)
    ):
        return None
    if place.ramification_index == 1:
        return minimal
    zero = value_at(minimal, y)
    return minimal if zero and place.valuation(zero) == 1 else None
