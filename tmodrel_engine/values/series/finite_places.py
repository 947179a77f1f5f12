"""Values at a finite place: the constant terms of their partial sums, to a proved precision.

docs/v-adic-proof.md defines them, and proves the bound on the error.
"""

from collections.abc import Iterable, Sequence
from functools import cache, partial
from itertools import accumulate, count, pairwise
from math import prod
from typing import Any

from ...algebra import (
    ErrorPrefix,
    InputError,
    Limit,
    Poly,
    Scalar,
    excerpt,
    finite_field,
    limits,
)
from ...fields import Element, Field, FunctionField, Laurent, Place, completion_at, read_prime
from ...notation import Names
from ..definitions import (
    Factor,
    Letter,
    PolylogFactor,
    Value,
    ZetaFactor,
    check_place_number,
    letters_of,
    power_sum,
    sign_element,
    vanishes,
)

AT_DEGREE = Limit("the degree of the prime `at`", 100)


def read_at(field: FunctionField, at: Any, names: Names) -> Poly:
    return read_prime(field, at, names, AT_DEGREE)


def optional_at(field: FunctionField, at: Any) -> Poly | None:
    """The argument `at` of a public function."""
    with ErrorPrefix("at"):
        return None if at is None else read_at(field, at, {})


def finite_place(
    field: FunctionField, at: Poly, values: Sequence[Value], place: int | None
) -> Place:
    """The place above the prime with this number, from 1; or the first where no u has a pole."""
    prime = field.rational(at)
    places, reasons = field.places_above(prime), []
    place = check_place_number(place, len(places), prime)
    arguments = {
        u: value.label
        for value in reversed(values)
        for factor in value.factors
        if isinstance(factor, PolylogFactor) and not vanishes(factor)
        for u in factor.u
    }
    for number in range(1, len(places) + 1) if place is None else [place]:
        v = places[number - 1]
        if (pole := next((u for u in arguments if v.valuation(u) < 0), None)) is None:
            return v
        reasons.append(
            f"{excerpt(arguments[pole])} has no value at {v}: "
            f"the denominator of {excerpt(str(pole))} has the factor {v.below}"
        )
    raise InputError("; and ".join(reasons))


def series_at(place: Place, values: Sequence[Value], precision: int) -> list[Laurent]:
    """Each value up to O(uniformiser^precision). No argument may have a pole at the place."""
    q, residue = place.field.q, completion_at(place).residue
    # The period is 0 here.
    live = [v for v in values if not v.period and not any(map(vanishes, v.factors))]
    divisors = {value: _divisor(place.field, value) for value in live}
    factors = {factor for value in live for factor in value.factors}
    wanted = precision + max(map(place.valuation, divisors.values()), default=0)
    sums = _PartialSums(place, factors, max((v.weight for v in live), default=0), wanted)
    known = {factor: sums.constant_term(factor) for factor in factors}
    zero = Laurent(q, precision, residue.zero, 0)
    return [
        prod(
            (known[factor] for factor in value.factors), start=sums.expand(1 / divisors[value])
        ).truncated(precision)
        if value in divisors
        else zero
        for value in values
    ]


def _divisor(field: Field, value: Value) -> Element:
    """What the sums with polynomial numerators must be divided by."""
    fq, fp = field.fq, finite_field(field.fq.p)
    entries = (n for factor in value.factors if isinstance(factor, ZetaFactor) for n in factor.s)
    product = prod((power_sum(fp, fq.q, n).denominator for n in entries), start=fp.one)
    return field.rational(fq.ring(fp.codes(product)))


class _PartialSums:
    """The sums with all indices below N, for N up to where they fix the constant terms.

    A product of these constant terms, up to this weight, is right to the precision.
    """

    def __init__(
        self, place: Place, factors: Iterable[Factor], weight: int, precision: int
    ) -> None:
        self._place, self._local = place, completion_at(place)
        depth = max((len(factor.s) for factor in factors), default=0)
        # The terms repeat after place.degree indices, each time with this much more of a pole.
        loss = weight * place.residue_degree * place.ramification_index
        self._start = _first_round(place.field.q**place.degree, loss, depth, precision)
        rounds = self._start + depth
        self._length = max(precision, 1) + loss * rounds + place.ramification_index
        limits.PRECISION.check(self._length)
        self.expand = cache(partial(self._local.expand, length=self._length))
        theta = self.expand(place.field.theta)
        self._thetas = self._twists(theta, rounds * place.degree)
        self._one, self._zero = theta**0, theta.with_terms(self._local.residue.zero)
        brackets = ((theta - twisted).inverse() for twisted in self._thetas[1:])
        self._inverse_l = list(accumulate(brackets, Laurent.__mul__, initial=self._one))
        self._terms, self._sums = cache(self._letter_terms), cache(self._word_sums)

    def constant_term(self, factor: Factor) -> Laurent:
        """Remove the geometric sequences, one for each prefix, by Richardson's extrapolation."""
        place, letters = self._place, letters_of(factor)
        sums = self._sums(letters, factor.star)[self._start * place.degree :: place.degree]
        sums, ratio, units = sums[: len(letters) + 1], place.field.one, []
        assert place.below
        for letter in letters:
            ratio *= place.below ** (letter.s * place.residue_degree)
            ratio /= sign_element(place.field, letter.sign) ** place.degree
            sums = [a - self.expand(ratio) * b for a, b in pairwise(sums)]
            units.append(self.expand(1 / (1 - ratio)))
        return prod(units, start=sums[0])

    def _word_sums(self, letters: tuple[Letter, ...], star: bool) -> list[Laurent]:
        if not letters:
            return [self._one] * (len(self._thetas) + 1)
        inner = self._sums(letters[1:], star)[star:]
        terms = map(Laurent.__mul__, self._terms(letters[0]), inner)
        return list(accumulate(terms, initial=self._zero))

    def _letter_terms(self, letter: Letter) -> list[Laurent]:
        if letter.u is None:
            sign = self.expand(sign_element(self._place.field, letter.sign))
            numerators = self._power_sums(letter.s, sign[0])
        else:
            numerators = self._twists(self.expand(letter.u), len(self._thetas))
        return [x * y**letter.s for x, y in zip(numerators, self._inverse_l, strict=True)]

    def _power_sums(self, s: int, sign: Scalar) -> Iterable[Laurent]:
        """sign^i times the numerator of L_i^s S_i(s), for each i."""
        field = self._place.field
        fq, fp = field.fq, finite_field(field.fq.p)
        rows = (fq.ring(fp.codes(a)) for a in reversed(power_sum(fp, fq.q, s).numerator))
        # Each is written from the order 0, so that no product is shorter than the rest.
        top, *others = (
            self._zero + self._local.up_to(field.rational(a), self._length) for a in rows
        )
        for i, theta in enumerate(self._thetas):
            total = top
            for a in others:
                total = total * theta + a
            yield total.scaled(sign**i)

    @staticmethod
    def _twists(x: Laurent, number: int) -> list[Laurent]:
        return list(accumulate(range(number - 1), lambda y, _: y.twist(), initial=x))


def _first_round(size: int, loss: int, depth: int, precision: int) -> int:
    """The least n from which the bound size^n - loss (n + depth + 1) is high enough for good."""
    return next(
        n
        for n in count(1)
        if size**n - loss * (n + depth + 1) >= precision and size**n * (size - 1) >= loss
    )
