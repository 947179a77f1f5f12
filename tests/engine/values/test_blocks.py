"""The solvers of a block's equation, against its definition and against each other."""

import random

import pytest

import randoms
from tmodrel_engine import FunctionField
from tmodrel_engine.algebra import FirstBasis, Quotient, add_multiple, scaled
from tmodrel_engine.values.blocks import (
    BlockEquations,
    PartialFractions,
    PointSpan,
    PowersOfTheta,
    untagged,
)
from tmodrel_engine.values.blocks.division import by_division
from tmodrel_engine.values.blocks.elimination import by_elimination


def image(ring, size, g):
    total = ring.multiply(g, ring.shift_power(size))
    add_multiple(total, ring.twist(g), -ring.fq.one)
    return total


def relations(fq, reduced):
    rests = [Quotient({k: f for k, f in terms.items() if k >= 0}, den) for terms, den in reduced]
    basis = FirstBasis(fq, rests)
    return [basis.expansion(i) for i in range(len(rests))]


@pytest.mark.parametrize("seed", range(40))
def test_all_solvers_agree_and_find_a_planted_image(seed):
    rng, polynomial = random.Random(seed), seed % 2
    field = FunctionField(rng.choice([2, 3, 4]), None if seed % 4 else "c^2 + theta*c + theta")
    ring, fq = (PowersOfTheta if polynomial else PartialFractions)(field), field.fq

    def element():
        if polynomial:
            return field.rational(fq.numbered(rng.randrange(1, fq.q**5)))
        return randoms.nonzero(rng, field, 1)

    size, g = rng.randint(1, 5), ring.from_t({0: element(), 1: element()})
    first, planted = ring.expand(element()), image(ring, size, g)
    dependent = scaled(first, fq.x)
    add_multiple(dependent, planted, fq.one)
    vectors = [first, dependent, ring.expand(field.one), planted]
    points = [Quotient(v, fq.one) for v in vectors]
    solvers = [by_elimination(ring, size, 1, {m for v in vectors for m in v})]
    solvers += [by_division(ring, size)] if polynomial else []
    found = [[images.reduce(point).lowest() for point in points] for images in solvers]
    found += [BlockEquations(ring, m).reduced(size, points) for m in ("escape", "paper")]
    for reduced in found:
        assert relations(fq, reduced) == relations(fq, found[0])
        tags, den = reduced[-1]
        assert (untagged(tags), den) == (({}, scaled(g, -fq.one), {}), 1)


@pytest.mark.parametrize("q", [2, 3, 4])
@pytest.mark.parametrize("kind", [PowersOfTheta, PartialFractions])
def test_a_span_keeps_its_points_when_it_meets_worse_poles(q, kind):
    """The last degree is one at which division takes over from elimination."""
    field = FunctionField(q)
    ring, fq, theta = kind(field), field.fq, field.theta
    span, point = PointSpan(BlockEquations(ring), 3, 1, ()), ring.expand(theta ** (3 * q + 1))
    span.add(7, Quotient(point, fq.one))
    for x in theta, theta**9 + 1, theta**50 if kind is PowersOfTheta else 1 / (theta + 1) ** 3:
        member = image(ring, 3, ring.expand(x))
        add_multiple(member, point, fq.x)
        tags, den = span.reduce(Quotient(member, fq.one)).lowest()
        assert (untagged(tags), den) == (({}, ring.expand(-x), {7: -fq.x}), 1)


def test_long_denominators_need_no_factoring():
    field, rng = FunctionField(3), random.Random(0)
    a, b = (field.rational(field.fq.numbered(rng.randrange(3**150, 3**151))) for _ in range(2))
    ring = PartialFractions(field)
    for x in 1 / (a * b), 1 / a, field.theta / (a * b**2), 1 / field.theta:
        assert ring.in_t(ring.expand(x)) == [x]
    assert ring.multiply(ring.expand(1 / a), ring.expand(1 / b)) == ring.expand(1 / (a * b))
