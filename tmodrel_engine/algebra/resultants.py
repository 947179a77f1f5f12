"""Polynomials in y over F_q[x], as lists of coefficients from the constant up."""

from collections.abc import Iterable

from .bivariate import trimmed
from .finite_fields import Poly
from .polys import Vector


def resultant(monic: Vector, other: Vector) -> Poly:
    """Up to its sign, for `other` of lower degree. This is the subresultant algorithm."""
    a, b = monic, trimmed(other)
    g = h = monic[-1]
    while len(b) > 1:
        drop = len(a) - len(b)
        divisor = g * h**drop
        a, b = b, [f // divisor for f in _pseudo_remainder(a, b)]
        g = a[-1]
        h = g**drop // h ** (drop - 1)
    return b[0] ** (len(a) - 1) // h ** (len(a) - 2) if b else h.context().zero()


def _pseudo_remainder(a: Vector, b: Vector) -> Vector:
    """The remainder modulo b of a times the leading coefficient of b to 1 + deg a - deg b."""
    rest, (*lower, lead) = list(a), b
    while len(rest) >= len(b):
        top = rest.pop()
        rest = [f * lead if f else f for f in rest]
        for k, g in enumerate(lower if top else (), len(rest) - len(lower)):
            rest[k] -= top * g
    return trimmed(rest)


def have_common_root(polynomials: Iterable[Vector], prime: Poly) -> bool:
    """Whether they have one in the algebraic closure of F_q[x] modulo the prime."""
    common: Vector = []
    for polynomial in polynomials:
        b = trimmed([f % prime for f in polynomial])
        while b:
            inverse = b[-1].inverse_mod(prime)
            monic = [f * inverse % prime for f in b]
            common, b = monic, trimmed([f % prime for f in _pseudo_remainder(common, monic)])
    return len(common) != 1
