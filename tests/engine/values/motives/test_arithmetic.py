"""Each fast way to compute in L[t], or at infinity, against a plain one."""

import random
from itertools import product

import pytest

import randoms
from tmodrel_engine import FunctionField
from tmodrel_engine.algebra import Quotient, add_multiple, add_part
from tmodrel_engine.algebra.first_basis import FirstBasis
from tmodrel_engine.fields.completions.completion import completion_at
from tmodrel_engine.rings import Twisted
from tmodrel_engine.values import read_values
from tmodrel_engine.values.blocks.monomials import PowersOfTheta
from tmodrel_engine.values.blocks.partial_fractions import PartialFractions
from tmodrel_engine.values.definitions import period_root_at
from tmodrel_engine.values.motives import method as span
from tmodrel_engine.values.motives.local import without_signs
from tmodrel_engine.values.motives.method import motivic_span
from tmodrel_engine.values.motives.period_part import PeriodPart
from tmodrel_engine.values.motives.tate import TateAlgebra

POLYLOGS = {"kind": "polylog"}


def from_coefficients(ring, coefficients):
    total = {}
    for k, x in enumerate(coefficients):
        add_multiple(total, ring.expand(x), ring.fq.one.left_shift(k))
    return total


def as_operator(ring, terms):
    total = Twisted()
    for monomial, f in terms.items():
        scalars = (ring.field.rational(ring.fq.ring(a)) for a in f.coeffs())
        total += Twisted.in_t(a * ring.element(monomial) for a in scalars)
    return total


def check_arithmetic(ring, first, second):
    f, g = from_coefficients(ring, first), from_coefficients(ring, second)
    assert as_operator(ring, f) == Twisted.in_t(first)
    assert as_operator(ring, ring.multiply(f, g)) == Twisted.in_t(first) * Twisted.in_t(second)
    assert as_operator(ring, ring.twist(f)) == Twisted.in_t(first).twist()


@pytest.mark.parametrize(("q", "extension"), [(3, None), *randoms.CURVES])
@pytest.mark.parametrize("size", [1, 12])
def test_partial_fractions_multiply_and_twist_as_elements_do(q, extension, size):
    rng, field = random.Random(size), FunctionField(q, extension)

    def fraction():
        below = (randoms.polynomial(rng, field, size) or field.one) * (field.theta + 1) ** 3
        return randoms.nonzero(rng, field, 2 * size) / below

    check_arithmetic(PartialFractions(field), [fraction(), fraction()], [fraction(), fraction()])


@pytest.mark.parametrize(("q", "size"), [(2, 2), (2, 80), (9, 2), (9, 80)])
def test_powers_of_theta_multiply_and_twist_as_elements_do(q, size):
    rng, field = random.Random(size), FunctionField(q)
    f, g = ([randoms.polynomial(rng, field, size) for _ in range(3)] for _ in range(2))
    check_arithmetic(PowersOfTheta(field), f, g)


@pytest.mark.parametrize(
    ("q", "extension", "values"),
    [
        (2, None, {"kind": "multizeta", "weight": 6}),
        (3, None, {"kind": "alternating", "weight": 4}),
        (2, "c^2 + theta", {"kind": "multizeta", "weight": 5}),
        (3, "c^2 + 1", {"kind": "multizeta", "weight": 12, "max_depth": 2}),
        (3, "c^2 + theta^3 + 1", [{"kind": "multizeta", "weight": 5}, "period*zeta(1, 3)"]),
        (3, "c^2 + theta^2 + theta", [{"kind": "polylog", "weight": 5}, "period^5"]),
        (2, None, [{"kind": "multizeta", "weight": 7, "depth": 4}, "zeta(1, 2)*zeta*(3, 1)"]),
        (3, "c^2 + theta", ["period^3", "period*zeta(2)", "Li(3; theta)", "Li(1, 2; 1, theta^2)"]),
    ],
)
def test_the_smallest_ring_gives_the_answers_of_the_whole_field(q, extension, values, monkeypatch):
    """Only the smallest ring clears blocks thoroughly."""
    field = FunctionField(q, extension)
    values = read_values(field, values, {})
    fast = motivic_span(field, values).basis
    monkeypatch.setattr(span, "_smallest_ring", lambda L, v, _: (PartialFractions(L), v))
    plain = motivic_span(field, values).basis
    assert plain.positions == fast.positions
    assert all(plain.expansion(i) == fast.expansion(i) for i in range(len(values)))


@pytest.mark.parametrize(("q", "extension"), [(2, None), (3, None), (3, "c^2 + theta")])
def test_large_multiples_of_cleared_blocks_give_the_period(q, extension, monkeypatch):
    """A small prefix lets a large argument follow, but expands in blocks that are not small."""
    field, taken, w = FunctionField(q, extension), [], q + 3
    indices = [value.factors[0].s for value in read_values(field, POLYLOGS | {"weight": w}, {})]
    texts = [
        f"Li({str(s)[1:-1]}; {'1, ' * (len(s) - 1)}theta^{n})"
        for s in indices
        for n in range(2 * q + 3 if len(s) > 2 else 0)
    ]
    values = read_values(field, [f"period^{w}", POLYLOGS | {"weight": w}, *texts], {})
    unfold = PeriodPart._in_products

    def spy(self, x):
        found = list(unfold(self, x))
        taken.extend(b for b in self._blocks if b.taken and b.product in dict(found))
        return found

    monkeypatch.setattr(PeriodPart, "_in_products", spy)
    fast = motivic_span(field, values)
    assert taken
    monkeypatch.setattr(span, "_smallest_ring", lambda L, v, _: (PartialFractions(L), v))
    plain = motivic_span(field, values).basis
    assert all(plain.expansion(i) == fast.basis.expansion(i) for i in range(len(values)))


@pytest.mark.parametrize(("q", "extension"), [(2, None), (5, "c^2 - theta"), (3, "c^2 + 1")])
def test_omega_satisfies_its_equation(q, extension):
    """omega^(1) = (t - theta) omega, and 1/(t - theta) is what it says."""
    field = FunctionField(q, extension)
    completion, ring = completion_at(field.infinite_places()[0]), PartialFractions(field)
    algebra, k = (
        TateAlgebra(without_signs(completion), ring, 40, 1),
        period_root_at(completion.place).exponent,
    )
    omega, inverse = algebra.omega_inverse(k), algebra.shift_inverse()
    assert algebra.twist(omega) == omega * inverse**k
    one = inverse * algebra.expand(ring.shift_power(1), -completion.place.ramification_index)
    assert (one.order, algebra.coefficients(one)) == (0, [1] + [0] * 39)


@pytest.mark.parametrize("q", [2, 5, 9])
def test_first_basis_finds_planted_combinations(q):
    rng, K = random.Random(q), FunctionField(q)
    rows, free = [], []
    for position in range(12):
        if rng.random() < 0.4 and len(free) < 6:
            start = [randoms.element(rng, K, 2) for _ in free] + [randoms.nonzero(rng, K, 2)]
            rows.append(start + [K.zero] * (5 - len(free)))
            free.append(position)
        else:
            scales = [randoms.element(rng, K) for _ in rows]
            rows.append([sum(map(lambda a, r: a * r[j], scales, rows), K.zero) for j in range(6)])
    parts = {}
    for (i, row), j in product(enumerate(rows), range(6)):
        if row[j]:
            add_part(parts, i, {j: row[j].nums[0]}, K.fq.one, row[j].den)
    vectors = [parts.get(i, Quotient({}, K.fq.one)) for i in range(len(rows))]
    basis = FirstBasis(K.fq, vectors)
    assert basis.positions == tuple(free)
    for (i, row), j in product(enumerate(rows), range(6)):
        d, *nums = basis.expansion(i)
        terms = (rows[k][j].scaled(n) for k, n in zip(free, nums, strict=True))
        assert row[j].scaled(d) == sum(terms, K.zero)
