"""Sum the series of polylogarithms and of the period. They give values, and decide nothing."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import count
from math import floor
from typing import NamedTuple

from ...algebra import Bivariate, InputError, limits, reverse
from ...fields import Completion, Element, Laurent
from ...notation import Index
from ..definitions import divergence, excesses, growth_rates, period_root_at


class Numerator(NamedTuple):
    """A Q in L[t], of these degrees. `twisted(i, theta)` is Q^(i) at the series theta."""

    degree_in_theta: Fraction
    degree_in_t: int
    twisted: Callable[[int, Laurent], Laurent]


def polynomial_numerator(f: Bivariate) -> Numerator:
    """For series in 1/theta."""
    in_t = max(a.degree() for a in f)

    def twisted(times: int, theta: Laurent) -> Laurent:
        power = theta.q**times
        rows = zip(range(0, theta.length, power), reversed(f), strict=False)
        terms = sum((reverse(a, in_t).left_shift(shift) for shift, a in rows), f[0] * 0)
        return theta.with_terms(terms, -power * (len(f) - 1) - in_t)

    return Numerator(Fraction(len(f) - 1), in_t, twisted)


def element_numerator(local: Completion, u: Element) -> Numerator:
    expand = cache(partial(local.expand, u))
    degree = Fraction(-local.place.valuation(u), local.place.ramification_index)
    return Numerator(degree, 0, lambda times, theta: expand(theta.length).twist(times))


def period_power(local: Completion, weight: int, precision: int) -> Laurent:
    """period^weight, which must lie in the completion."""
    q, e, root = local.place.field.q, local.place.ramification_index, period_root_at(local.place)
    theta = local.expand(local.place.field.theta, max(weight * q * e // (q - 1) + precision, 1))
    product = one = theta**0
    for i in count(1):
        if (q**i - 1) * e >= theta.length:
            break
        product *= one - theta * theta.inverse().twist(i)
    power = (theta * product.inverse()) ** weight
    return (power * root.series(theta.length) ** (weight // root.exponent)).truncated(precision)


def nested_sum(
    expand_theta: Callable[[int], Laurent],
    s: Index,
    numerators: Sequence[Numerator],
    precision: int,
) -> Laurent:
    """The sum over i_1 > ... > i_r >= 0 of the products of Q_j^(i_j)(theta) / L_{i_j}^{s_j}.

    `expand_theta` gives that many terms of theta. The result has at least this precision.
    """
    q, e, depth = expand_theta(1).q, -expand_theta(1).order, len(s)
    degrees = [f.degree_in_theta for f in numerators]
    if cause := divergence(q, s, degrees):
        raise InputError(f"the series diverges: {cause}")
    rates = growth_rates(q, excesses(q, s, degrees))
    # By partial summation, a term's degree is at most top - (q^(i_1 - r + 1) - 1) * decay.
    decay = -e * max(rate * q ** (depth - k) for k, rate in enumerate(rates, 1))
    in_t = sum(f.degree_in_t for f in numerators)
    top = floor(e * (rates[-1] - excesses(q, [sum(s)], [0])[0] + in_t))
    limits.PRECISION.check(length := max(top + precision, 1))
    theta = expand_theta(length)
    carlitz_l = theta**0
    if top + precision <= 0:
        return theta.with_terms(theta.terms * 0, -top - 1)
    # sums[j] is the sum over the entries from j on, with indices below the current one.
    sums = {depth: carlitz_l}
    for i in count():
        if i >= depth and (q ** (i - depth + 1) - 1) * decay > length:
            break
        if i:
            carlitz_l *= theta - theta.twist(i)
        inverse = carlitz_l.inverse()
        below = {n: inverse**n for n in set(s[max(depth - 1 - i, 0) :])}
        for j, (n, numerator) in enumerate(zip(s, numerators, strict=True)):
            if j + 1 in sums:
                term = numerator.twisted(i, theta) * below[n] * sums[j + 1]
                sums[j] = sums[j] + term if j in sums else term
    return sums[0].truncated(length - top)
