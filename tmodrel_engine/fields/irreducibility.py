"""Find a factor of a polynomial over K, or prove that there is none."""

from ..algebra import FiniteField, Poly, Vector, combination, combine, dependencies, resultant
from ..rings import Twisted
from .element import Element, Field
from .integral_basis import IntegralBasis


def singular_factor(base: Field, lower: Vector) -> Twisted[Element] | None:
    """A proper factor of f = y^n + sum of lower[i] y^i, found whenever f is not squarefree.

    If there is none, f is coprime to one of its two partial derivatives.
    """
    fq = base.fq
    coefficients = [*lower, fq.one]
    by_y = [f * i for i, f in enumerate(coefficients)][1:]
    partial = by_y if any(by_y) else [f.derivative() for f in lower]
    if not any(partial):
        return over_base(base, [root_parts(fq, f)[0] for f in coefficients[:: fq.p]])
    if not any(partial[1:]) or resultant(coefficients, partial):
        return None
    return over_base(base, coefficients).gcd(over_base(base, partial))


def component_factor(base: Field, lower: Vector, basis: IntegralBasis) -> Twisted[Element] | None:
    """A proper factor of a squarefree f, if it has one.

    K[y]/(f) is a product of fields, one for each factor of f, and so is its ring of constants.
    The solutions of a^q = a there are one copy of F_q for each.
    """
    fq, order = base.fq, basis.order
    constants = order.units[: basis.weights.count(0)]
    if len(constants) == 1:
        return None
    moved = [[f - g for f, g in zip(order.power(a, fq.q), a, strict=True)] for a in constants]
    for tag in dependencies(fq, moved):
        fixed = combine(tag, constants)
        values = order.eigenvalues(fixed, len(constants), None)
        if len(values) > 1:
            zero_divisor = combination(order.minus(fixed, values[0]), basis.rows)
            return over_base(base, [*lower, fq.one]).gcd(over_base(base, zero_divisor))
    return None


def over_base(base: Field, coefficients: Vector) -> Twisted[Element]:
    return Twisted.in_t(base.rational(f) for f in coefficients)


def root_parts(fq: FiniteField, f: Poly) -> Vector:
    """The f_j such that f is the sum of theta^j f_j^p."""
    return [fq.ring([a.pth_root() for a in f.coeffs()[j :: fq.p]]) for j in range(fq.p)]
