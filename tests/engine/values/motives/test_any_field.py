"""Relations over fields of every kind: planted ones are found, and found ones hold in series."""

import random
from fractions import Fraction
from itertools import product
from types import SimpleNamespace

import pytest

import randoms
from partial_sums import check_by_series, degree, root_of_minus_theta, value_sum
from tmodrel_engine import FunctionField, TModule
from tmodrel_engine.algebra import dependencies
from tmodrel_engine.fields.completions.completion import completion_at
from tmodrel_engine.values.definitions.records import PolylogFactor, Value, ZetaFactor
from tmodrel_engine.values.motives import expansion as blocks
from tmodrel_engine.values.motives import period_part
from tmodrel_engine.values.motives.method import motivic_span

FIELDS = [
    (2, None),
    (3, None),
    (4, None),
    (2, "c^2 + theta"),  # inseparable
    (2, "c^2 + c + theta^3"),  # wild at infinity
    (2, "c^2 + c + 1"),  # new constants
    (2, "c^2 + theta*c + 1"),  # two places at infinity
    (3, "c^2 + 1"),
    (3, "c^2 + theta"),  # holds a root of -theta
    (3, "c^2 + theta^3 + 1"),  # only its completion does
    (3, "c^2 - theta^2 - 1"),
    (3, "c^2 + theta^2 + theta"),  # inert at infinity
    (3, "c^3 - c - 1/theta"),  # wild at a finite place, three places at infinity
]


def li(*letters):
    s, u = zip(*letters, strict=True)
    return Value(f"Li({s}; {u})", 0, (PolylogFactor(s, u),))


def times(*values):
    factors = tuple(f for value in values for f in value.factors)
    return Value("*".join(v.label for v in values), sum(v.period for v in values), factors)


def small(rng, place, s=1, margin=0):
    """A random element at which Li_s converges, and would with this much added to its degree."""
    field = place.field
    u = randoms.nonzero(rng, field)
    while degree(place, u) + margin >= Fraction(s * field.q, field.q - 1):
        u /= field.theta
    return u


def random_place(rng, q, extension):
    field = FunctionField(q, extension)
    number = rng.randint(1, len(field.infinite_places()))
    return field, number, field.infinite_places()[number - 1]


@pytest.mark.parametrize(("q", "extension"), FIELDS)
def test_identities_of_the_series_are_found(q, extension):
    rng = random.Random(f"{q} {extension}")
    field, number, place = random_place(rng, q, extension)
    a, b, tiny = small(rng, place), small(rng, place), small(rng, place, margin=1)
    carlitz, p = field.theta * tiny + tiny**q, field.fq.p
    identities = [
        [li((1, a), (1, b)), li((1, b), (1, a)), li((2, a * b)), times(li((1, a)), li((1, b)))],
        [li((1, a), (1, b)), li((1, tiny), (1, b)), li((1, a + tiny), (1, b))],
        [li((1, tiny)), li((1, carlitz))],
        [li((p, a**p)), times(*[li((1, a))] * p)],
    ]
    for values in identities:
        span = motivic_span(field, values, number)
        assert len(values) - 1 not in span.basis.positions
    values = [value for identity in identities for value in identity]
    assert check_by_series(field, values, motivic_span(field, values, number), 12) >= 4


@pytest.mark.parametrize(("q", "extension"), FIELDS)
def test_depth_one_agrees_with_the_relations_on_a_tensor_power(q, extension):
    """With the period, the span of the Li_s(u) has dimension 1 + the rank of the points."""
    rng = random.Random(f"{extension} {q}")
    field, number, place = random_place(rng, q, extension)
    for s in 1, 2:
        u = small(rng, place, s, margin=s + 1)
        arguments = [u * field.theta**k for k in range(s + 1)] + [u**q, field.one]
        arguments += [small(rng, place, s) for _ in range(2)]
        points = [[0] * (s - 1) + [x] for x in arguments]
        relations = TModule.tensor_power(field, s).relations(points)
        values = [li((s, x)) for x in arguments] + [Value("period", s)]
        span = motivic_span(field, values, number)
        assert len(span.basis.positions) == 1 + len(points) - relations.rank
        assert check_by_series(field, values, span, 12) >= 1


def answer(span, values):
    return span.basis.positions, [span.basis.expansion(i) for i in range(len(values))], span.root


def shuffle_blocks(monkeypatch, rng):
    """Let any word become a block, where the simplest would."""
    monkeypatch.setattr(blocks, "_complexity", lambda x: rng.random())


@pytest.mark.parametrize(("q", "extension"), [field for field in FIELDS if field[0] < 4])
@pytest.mark.parametrize("depth", [1, 2])
def test_large_terms_that_cancel_outside_the_polydisc(q, extension, depth, monkeypatch):
    """A tiny prefix lets a large argument follow, but may expand in blocks that are not tiny."""
    rng, lengths = random.Random(f"{q} {extension}"), []
    field, number, place = random_place(rng, q, extension)
    theta, b = field.theta, small(rng, place, margin=1)
    a, g = small(rng, place) / theta**8, theta**6 + theta**5
    # Li_1 is linear, and takes theta b + b^q to theta Li_1(b).
    head, tail = [(1, a)], [(1, field.one)] * (depth - 1)
    values = [li((1, x), *tail) for x in (b, theta * b + b**q + a, theta * b + b**q)]
    values += [li(*head, *tail, (1, x)) for x in (g, theta * g + g**q)]
    if depth == 1:
        values += [li((2, x * a * g)) for x in (field.one, theta)]
    else:
        values += [li(*head, (2, x * g)) for x in (field.one, theta)]
    values.append(Value("period", depth + 1))
    span = motivic_span(field, values, number)
    assert check_by_series(field, values, span, 12) >= 1

    monkeypatch.setattr(period_part, "CANCELLING", SimpleNamespace(check=lengths.append))
    shuffle_blocks(monkeypatch, rng)
    for _ in range(4):
        assert answer(motivic_span(field, values, number), values) == answer(span, values)
    assert extension or depth > 1 or max(lengths) > 1


def random_values(rng, field, place, weight):
    """Convergent values of one weight, from few enough arguments that relations are common."""
    theta, u = field.theta, randoms.nonzero(rng, field, 1)
    units = [field.one, u, u**field.q, u + 1, 1 / (theta + 1)]
    pool = [x * theta**k for x in rng.sample(units, 2) if x for k in range(-3, 4)]

    def factor(w):
        s = []
        while sum(s) < w:
            s.append(rng.randint(1, w - sum(s)))
        if rng.random() < 0.15:
            return Value(f"zeta({s})", 0, (ZetaFactor(tuple(s)),))
        letters, rate = [], 0
        for n in s:
            room = Fraction(n * field.q, field.q - 1) - field.q * rate
            fitting = [x for x in pool if degree(place, x) < room]
            letters.append((n, rng.choice(fitting or [1 / theta])))
            rate = degree(place, letters[-1][1]) - room
        return li(*letters)

    values = [Value("period", weight)]
    for _ in range(24):
        w = weight if rng.random() < 0.7 else rng.randint(1, weight)
        rest = [] if w == weight else [rng.choice([factor(weight - w), Value("pi", weight - w)])]
        values.append(times(factor(w), *rest))
    rng.shuffle(values)
    return values


def short_relations(place, span, values, degree_bound, terms):
    """The relations of small degree that the series of the basis values satisfy."""
    completion, fq = completion_at(place), place.field.fq
    root, e = root_of_minus_theta(place, None, terms), place.ramification_index
    plain = [values[i] for i in span.basis.positions if values[i].period % (fq.q - 1) == 0]
    sums = [value_sum(place, value, root, terms)[0] for value in plain]
    lowest = min(map(place.valuation, sums)) - e * degree_bound
    vectors = []
    for x, k in product(sums, range(degree_bound + 1)):
        series = completion.expand(x * place.field.theta**k, e * terms)
        coefficients = series.terms.left_shift(series.order - lowest).truncate(e * terms).coeffs()
        lifts = [completion.constants.lift(a) for a in coefficients]
        vectors.append([fq.ring([f[j] for f in lifts]) for j in range(place.residue_degree)])
    return dependencies(fq, vectors)


@pytest.mark.parametrize(("q", "extension"), FIELDS)
def test_random_lists_against_series(q, extension, monkeypatch):
    rng = random.Random(f"lists {q} {extension}")
    field, number, place = random_place(rng, q, extension)
    values = random_values(rng, field, place, 2)
    span = motivic_span(field, values, number)
    assert check_by_series(field, values, span, 16) > 0
    assert not short_relations(place, span, values, 2, 240)
    shuffle_blocks(monkeypatch, rng)
    assert answer(motivic_span(field, values, number), values) == answer(span, values)


def test_short_relations_sees_a_relation_that_is_left_in_a_basis():
    field = FunctionField(3, "c^2 + 1")
    values = [li((1, field.c / field.theta)), li((1, field.c - field.c / field.theta**3))]
    span = SimpleNamespace(basis=SimpleNamespace(positions=(0, 1)))
    assert short_relations(field.infinite_places()[0], span, values, 2, 240)
