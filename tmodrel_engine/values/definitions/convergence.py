"""Where the series of a multiple polylogarithm converges."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate

from ...algebra import InputError, excerpt, whole
from ...fields import FunctionField

DOMAINS = ("polydisc", "converges", "diverges")


def excesses(q: int, s: Sequence[int], degrees: Iterable[Fraction | int]) -> list[Fraction]:
    """e_j = deg(u_j) - s_j q/(q - 1): the i-th term of entry j has degree about q^i e_j."""
    return [degree - Fraction(n * q, q - 1) for n, degree in zip(s, degrees, strict=False)]


def growth_rates(q: int, excess: Iterable[Fraction]) -> list[Fraction]:
    """e_1 q^(k-1) + ... + e_k for each k. The series converges when all are negative."""
    rates = [Fraction(0)]
    for e in excess:
        rates.append(q * rates[-1] + e)
    return rates[1:]


def divergence(
    q: int, s: Sequence[int], degrees: Iterable[Fraction | int], star: bool = False
) -> str | None:
    """Why the series diverges for arguments of these degrees; None if it converges.

    With `star`, neighbouring summation indices may be equal, so the excesses simply add up.

    >>> divergence(3, [1], [2])
    'u_1 has degree 2, which must be below 3/2'
    """
    degrees = list(degrees)
    excess = excesses(q, s, degrees)
    rates = accumulate(excess) if star else growth_rates(q, excess)
    for j, (degree, rate) in enumerate(zip(degrees, rates, strict=True), 1):
        if rate >= 0:
            earlier = " after the entries before it" * (j > 1)
            return f"u_{j} has degree {degree}, which must be below {degree - rate}{earlier}"
    return None


def domain(q: int, s: Sequence[int], degrees: Sequence[Sequence[Fraction]]) -> str:
    """The best domain among the places above infinity; degrees[j][v] is that of u_j at v.

    Given only the first entries of u, this is the best that the whole can be.
    """
    at_places = [excesses(q, s, at_place) for at_place in zip(*degrees, strict=True)]
    if any(max(excess) < 0 for excess in at_places):
        return "polydisc"
    return "converges" if any(max(growth_rates(q, e)) < 0 for e in at_places) else "diverges"


def converging_place(q: int, s: Sequence[int], degrees: Sequence[Sequence[Fraction]]) -> int | None:
    """The number, from 1, of the first place above infinity at which the series converges."""
    for number, at_place in enumerate(zip(*degrees, strict=True), 1):
        if max(growth_rates(q, excesses(q, s, at_place))) < 0:
            return number
    return None


def check_place(field: FunctionField, place: int | None) -> int | None:
    """The number, from 1, of one of the field's places above infinity; or None."""
    if place is None:
        return None
    return check_place_number(place, len(field.infinite_places()), "infinity")


def check_place_number(place: int | None, count: int, below: object) -> int | None:
    """The same for any place of K, with this count of places above it."""
    if place is not None and (isinstance(place, bool) or not 1 <= whole(place, "place") <= count):
        raise InputError(
            f"place must be from 1 to {count}, the number of places above {below}, "
            f"not {excerpt(place)}"
        )
    return place and int(place)
