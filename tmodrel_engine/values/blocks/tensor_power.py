"""Solve a block's equation, for the sign 1, by the relations among points of a tensor power."""

from collections.abc import Sequence
from functools import lru_cache

from ...algebra import CheckError, Quotient, SparseEchelon, sparse
from ...fields import FunctionField, Operator
from ...modules import Point, TModule
from ...rings import Twisted, dot
from .monomials import Monomials
from .tags import as_tags


def by_relations(
    ring: Monomials, size: int, points: Sequence[Quotient], method: str
) -> list[Quotient]:
    """As `BlockEquations.reduced`. Column i of a rest stands for the numerator of point i."""
    module, modulus = _tensor_power(ring.field, size)
    numerators = [Twisted.in_t(ring.in_t(point.terms)) for point in points]
    relations = module.solver.relations(
        [_coordinates(module, modulus, f) for f in numerators], method
    )
    echelon, fq = SparseEchelon(), ring.fq
    for row in relations.rows:
        multipliers = (
            Twisted.in_t(ring.field.rational(fq.ring(a)) for a in f.coeffs()) for f in row
        )
        g, rest = _divided(dot(multipliers, numerators), modulus)
        if rest:
            raise CheckError("a relation in a tensor power does not give an image")
        solution = ring.from_t({m: x for (_, m), x in g.terms.items()})
        echelon.append(echelon.reduce(Quotient(sparse(row) | as_tags(solution), fq.one)).terms, abs)
    return [echelon.reduce(Quotient({i: fq.one}, point.den)) for i, point in enumerate(points)]


@lru_cache(maxsize=256)
def _tensor_power(field: FunctionField, size: int) -> tuple[TModule, Operator]:
    """The module, and (t - theta)^size."""
    modulus = Twisted.in_t([field.one])
    for _ in range(size):
        modulus *= Twisted.in_t([-field.theta, field.one])
    return TModule.tensor_power(field, size), modulus


def _coordinates(module: TModule, modulus: Operator, f: Operator) -> Point:
    """The coefficients of the rest of f in the powers of t - theta, highest first."""
    field, (_, rest) = module.field, _divided(f, modulus)
    coefficients = []
    while rest.t_degree > 0:
        rest, constant = divmod(rest, Twisted.in_t([-field.theta, field.one]))
        coefficients.append(constant.terms.get((0, 0), field.zero))
    coefficients.append(rest.terms.get((0, 0), field.zero))
    return Point([*[field.zero] * (module.dimension - len(coefficients)), *reversed(coefficients)])


def _divided(f: Operator, modulus: Operator) -> tuple[Operator, Operator]:
    """Replace each overflow g * modulus by g^(1). Return the sum of the g, and what is left."""
    total: Operator = Twisted()
    while f.t_degree >= modulus.t_degree:
        overflow, rest = divmod(f, modulus)
        total, f = total + overflow, rest + overflow.twist()
    return total, f
