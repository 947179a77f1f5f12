"""The paper's divisors for a triangular system of Frobenius difference equations."""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import or_

from ....fields import Divisor, Field, Operator, pole_divisor, principal_divisor, supports


def poles(field: Field, polynomials: Iterable[Operator]) -> Divisor:
    """The divisor of poles of some elements of L[t]."""
    return pole_divisor(field, [a for f in polynomials for a in f.terms.values()])


def join(field: Field, divisors: Iterable[Divisor]) -> Divisor:
    return reduce(or_, divisors, Divisor(field))


def _coefficients(operator: Operator) -> list[tuple[int, Operator]]:
    return [(k, operator.tau_coefficient(k)) for k in sorted({k for k, _ in operator.terms})]


def image_divisor(operator: Operator, divisor: Divisor) -> Divisor:
    """A(D): it bounds the poles of A x when D bounds those of x."""
    field, parts = divisor.field, []
    for k, kappa in _coefficients(operator):
        places = supports([divisor, poles(field, [kappa])])
        orders = {v: min(map(v.valuation, kappa.terms.values())) for v in places}
        parts.append(Divisor(field, {v: field.q**k * divisor[v] - orders[v] for v in places}))
    return join(field, parts)


def solution_divisor(operator: Operator, divisor: Divisor) -> Divisor:
    """D_A: it bounds the poles of x when D bounds those of A x.

    For r = 0 only the term with D remains. The zeros of kappa_r belong to the support.
    """
    field, q = divisor.field, divisor.field.q
    *lower, (r, kappa_r) = _coefficients(operator)
    top = principal_divisor(field, list(kappa_r.terms.values()))
    coefficients = {}
    for v in supports([divisor, top, poles(field, (kappa for _, kappa in lower))]):
        slopes = [
            (top[v] - min(map(v.valuation, kappa.terms.values()))) // (q**r - q**j)
            for j, kappa in lower
        ]
        coefficients[v] = max(0, (divisor[v] + top[v]) // q**r, *slopes)
    return Divisor(field, coefficients)


def coordinate_divisors(
    upper: Sequence[Sequence[Operator]], sides: Sequence[Divisor]
) -> list[Divisor]:
    """The script D_i that bound x_i, where upper * x = y and sides[i] bounds y_i."""
    found: dict[int, Divisor] = {}
    for i in reversed(range(len(upper))):
        later = [image_divisor(upper[i][j], bound) for j, bound in found.items() if upper[i][j]]
        found[i] = solution_divisor(upper[i][i], join(sides[i].field, [sides[i], *later]))
    return [found[i] for i in range(len(upper))]
