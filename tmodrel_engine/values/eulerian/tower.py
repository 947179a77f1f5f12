"""The one construction behind polylogarithms and multizeta values (Chang, Papanikolas and Yu).

The t-module of Q_1, ..., Q_r in L[t] is a tower of tensor powers of the Carlitz module. A
polynomial S in L[t] is a point of the w-th tensor power, and b in F_q[t] kills it exactly when

    b S = g (t - theta)^w - g^(1)    for some g in L[t].

Once the blocks of a suffix are killed, all that is left of the special point is
Q_k * g (t - theta)^w in the block before them, up to sign. So a suffix with a torsion point is
summed up by its weight, its annihilator, and the *carry* g (t - theta)^w.

Twisted i times, at t = theta and over L_i^w, the carry is a partial sum of the value's series,
times the annihilator and (-1)^depth. So its leading term gives the ratio to the period, exactly.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from ...algebra import (
    CheckError,
    Poly,
    Quotient,
    Sparse,
    Vector,
    add_multiple,
    lcm,
    scaled,
)
from ...fields import Place, completion_at
from ..blocks import BlockEquations, untagged
from ..definitions import period_root_at


@dataclass(frozen=True, eq=False)
class Tower:
    """A suffix whose special point is torsion. Its carry lies in the ring of the `equations`."""

    equations: BlockEquations
    weight: int
    annihilator: Poly
    carry: Sparse

    @classmethod
    def empty(cls, equations: BlockEquations) -> "Tower":
        ring = equations.ring
        return cls(equations, 0, ring.fq.one, ring.from_bivariate([ring.fq.one]))

    def point(self, factor: Sparse) -> Sparse:
        """What is left in a new first block, whose Q is the factor."""
        return self.equations.ring.multiply(factor, self.carry)

    def extended(self, s: int, factor: Sparse) -> "Tower | None":
        """The tower with one more block, or None if its point is not torsion."""
        ring, weight, point = self.equations.ring, self.weight + s, self.point(factor)
        ((tags, b),) = self.equations.reduced(weight, [Quotient(point, ring.fq.one)])
        rest, minus_g, _ = untagged(tags)
        if rest:
            return None
        g = scaled(minus_g, -ring.fq.one)
        carry, expected = ring.times_shift(g, weight), ring.twist(g)
        add_multiple(expected, point, b)
        if carry != expected:
            raise CheckError("an annihilator does not kill its block of the tower")
        return Tower(self.equations, weight, self.annihilator * b, carry)

    def free_parts(self, weight: int, points: Sequence[Sparse]) -> list[Vector]:
        """The points' images under an F_q[t]-linear map whose kernel is their torsion."""
        fq = self.equations.ring.fq
        rests = self.equations.reduced(weight, [Quotient(point, fq.one) for point in points])
        common = lcm(fq.one, (rest.den for rest in rests))
        columns = sorted({column for rest in rests for column in rest.terms if column >= 0}) or [0]
        return [[terms.get(k, fq.zero) * (common // den) for k in columns] for terms, den in rests]

    def over_period(self, depth: int, place: Place) -> Poly:
        """annihilator * value / period^weight, for a value that converges at the place.

        Up to its sign, that is the value at the place of carry / (-theta)^(w q/(q - 1)).
        """
        local, root = completion_at(place), period_root_at(place)
        power, left = divmod(self.weight * place.field.q, root.exponent)
        order, top = self.equations.ring.leading(self.carry, local)
        first = root.series(1) ** power
        if left or order != first.order:
            raise CheckError("the carry of a convergent value does not have the period's degree")
        scale = first.terms[0].inverse()
        # Over K the scale is 1 or -1, and the carry may lie over the prime field.
        if place.field.degree > 1:
            limit = local.restrict(top * scale)
        else:
            limit = top if scale.is_one() else -top
        return -limit if (self.weight + depth) % 2 else limit
