"""Places, found by splitting the maximal order modulo a prime of K, and their valuations."""

from fractions import Fraction
from typing import Any

from ..algebra import InputError, Poly, Rows, Vector, content, multiplicity, reverse
from ..notation import poly_text, typeset
from .element import Element, Field
from .order import Order


class Place:
    """A place of a function field; get one from `places_above` or `infinite_places`.

    `degree` is over F_q; `ramification_index` and `residue_degree` are over the place of K.

    >>> (v,) = FunctionField(3, "c^2 = theta").infinite_places()
    >>> v.ramification_index, v.valuation("c")
    (2, -1)
    """

    def __init__(self, field: Field, prime: Poly | None, index: int, ideal: Rows) -> None:
        fq = field.fq
        self.field, self.prime, self._index, self.ideal = field, prime, index, ideal
        self.order, self.local_prime = local_order(field, prime)
        self.prime_codes = () if prime is None else tuple(fq.codes(prime))
        self.degree = sum(row[i].degree() for i, row in enumerate(ideal))
        self.residue_degree = self.degree // self.local_prime.degree()
        # _lowering / prime has a simple pole here, and no other pole above the prime.
        self._lowering = self.order.annihilator(ideal, self.local_prime)
        self.ramification_index = self._count([f * self.local_prime for f in self.order.one])

    @property
    def below(self) -> Element | None:
        """The monic irreducible polynomial that vanishes here, or None at infinity.

        >>> FunctionField(3, "c^2 = theta").places_above("theta - 1")[0].below
        theta + 2
        """
        return None if self.prime is None else self.field.rational(self.prime)

    def valuation(self, element: Any) -> int:
        """The order of a nonzero element at this place.

        >>> FunctionField(3).places_above("theta")[0].valuation("theta^3 + theta^2")
        2
        """
        x = self.field(element)
        if not x:
            raise InputError("zero has no finite valuation")
        if self.prime is None:
            vector, whole = self.coordinates(x, x.height())[0], -x.height()
        else:
            zeros = multiplicity(content(self.field.fq.zero, x.nums), self.prime)
            vector = [f // self.prime**zeros for f in x.nums]
            whole = zeros - multiplicity(x.den, self.prime)
        alone = self.ramification_index == 1 and self.residue_degree == self.field.degree
        return whole * self.ramification_index + (0 if alone else self._count(vector))

    def coordinates(self, x: Element, height: int) -> tuple[Vector, Poly]:
        """Numerators in the place's order, and a denominator; at infinity, of x / theta^height."""
        if self.prime is not None:
            return x.nums, x.den
        top, pairs = height + x.den.degree(), zip(x.nums, self.field.weights, strict=True)
        return [reverse(f, top - weight) for f, weight in pairs], x.den.reverse()

    def residue(self, vector: Vector) -> Vector:
        """The least representative, modulo this place, of an element of its `order`."""
        for k, row in reversed(list(enumerate(self.ideal))):
            quotient = vector[k] // row[k]
            vector = [f - quotient * g for f, g in zip(vector, row, strict=True)]
        return vector

    def _count(self, vector: Vector) -> int:
        """The order of an integral element."""
        count = 0
        while True:
            divided = [
                divmod(f, self.local_prime) for f in self.order.multiply(vector, self._lowering)
            ]
            if any(remainder for _, remainder in divided):
                return count
            vector, count = [quotient for quotient, _ in divided], count + 1

    def sort_key(self) -> tuple[object, ...]:
        return self.prime is None, len(self.prime_codes), self.prime_codes[::-1], self._index

    def __reduce__(self) -> tuple[object, ...]:
        return _place, (self.field, self.prime_codes, self._index)

    def _label(self) -> tuple[str, str]:
        below = "infinity" if self.prime is None else poly_text(self.field.fq, self.prime, "theta")
        alone = self.ramification_index * self.residue_degree == self.field.degree
        return below, "" if alone else str(self._index + 1)

    def __repr__(self) -> str:
        below, number = self._label()
        return f"({below})" + (number and f"_{number}")

    def latex(self) -> str:
        r"""The place for math mode.

        >>> print(FunctionField(3).infinite_places()[0].latex())
        (\infty)
        """
        below, number = self._label()
        shown = r"\infty" if self.prime is None else typeset(below)
        return f"({shown})" + (number and f"_{{{number}}}")

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def _place(field: Field, codes: tuple[int, ...], index: int) -> Place:
    return places_over(field, field.fq.poly(codes) if codes else None)[index]


def local_order(field: Field, prime: Poly | None) -> tuple[Order, Poly]:
    """The maximal order in which a prime of K is finite, and its polynomial there."""
    return (field.infinite_order, field.fq.x) if prime is None else (field.order, prime)


def places_over(field: Field, prime: Poly | None) -> list[Place]:
    """The places above a monic irreducible polynomial, or above infinity for None."""
    key = () if prime is None else tuple(field.fq.codes(prime))
    if key not in field.known_places:
        field.known_places[key] = _decompose(field.shared, prime)
    places: list[Place] = field.known_places[key]
    return places


def _decompose(field: Field, prime: Poly | None) -> list[Place]:
    order, local = local_order(field, prime)
    if field.degree == 1:
        return [Place(field, prime, 0, [[local]])]
    radical = order.radical(local)
    ideals = []
    for idempotent in _idempotents(order, local):
        others = [f - g for f, g in zip(order.one, idempotent, strict=True)]
        multiples = [order.multiply(others, unit) for unit in order.units]
        ideals.append(order.ideal(radical + multiples, local))
    ideals.sort(key=lambda rows: [field.fq.codes(f) for row in rows for f in row])
    return [Place(field, prime, index, ideal) for index, ideal in enumerate(ideals)]


def _idempotents(order: Order, prime: Poly) -> Rows:
    """The primitive idempotents modulo the prime, which span the solutions of a^q = a."""
    fq = order.fq
    pairs = zip(order.frobenius(fq.q, prime), order.spread(order.units, fq.x, prime), strict=True)
    fixed = order.kernel([[f - g for f, g in zip(a, b, strict=True)] for a, b in pairs], prime)
    idempotents = [order.one]
    for a in fixed:
        if len(idempotents) == len(fixed):
            break
        # (a - value)^(q - 1) is 0 on the components where a takes the value, and 1 elsewhere.
        indicators = [
            order.minus(order.power(order.minus(a, value), fq.q - 1, prime), fq.scalar(1))
            for value in order.eigenvalues(a, len(fixed), prime)
        ]
        parts = (order.multiply(e, [-f for f in i], prime) for e in idempotents for i in indicators)
        idempotents = [part for part in parts if any(part)]
    return idempotents


def degrees_at_infinity(x: Element) -> tuple[Fraction, ...]:
    """The degree of the nonzero x at each place above infinity, where theta has degree 1."""
    if x.field.degree == 1:
        return (Fraction(x.height()),)
    return tuple(
        Fraction(-v.valuation(x), v.ramification_index) for v in places_over(x.field, None)
    )
