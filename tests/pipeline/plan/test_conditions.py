"""`where` keeps the cases that plain filtering keeps, and numbers them consistently."""

import itertools
import operator
from collections import Counter
from functools import cache

import galois
import numpy as np
import pytest

import tmodrel
from commands import drinfeld_pairs, polynomials
from planning import POINT, cases
from tmodrel._plan import first_stage, read_specification, restored, selection

PAIRS = POINT | {"points": ["x", "y"]}
TRIPLES = drinfeld_pairs(None, 1, 2, 2) | {"q": None}
TRIPLES["grid"] = {"q": [2, 3], **TRIPLES["grid"], "x": polynomials(2, zero=True)}


def poly(x):
    return galois.Poly(x.field.fq.codes(x.nums[0])[::-1] or [0], field=FIELDS[x.field.q])


# galois is slow, and the triples have few distinct pairs.
gcd, remainder = cache(galois.gcd), cache(operator.mod)
FIELDS = {q: galois.GF(q, compile="python-calculate") for q in (2, 3)}


@pytest.fixture(scope="module")
def triples():
    found = cases(TRIPLES, "q", "g", "x", "y")
    known = {x: poly(x) for x in {x for row in found for x in row[1:]}}
    return [(row, (row[0], *map(known.get, row[1:]))) for row in found]


@pytest.mark.parametrize(
    ("where", "test"),
    [
        ("x < y", lambda q, g, x, y: int(x) < int(y)),
        ("g ≤ x < y", lambda q, g, x, y: int(g) <= int(x) < int(y)),
        (["x != y", "degree(g) <= degree(x)"], lambda q, g, x, y: x != y and g.degree <= x.degree),
        ("gcd(x, y) == 1", lambda q, g, x, y: gcd(x, y) == 1),
        ("g | y", lambda q, g, x, y: remainder(y, g) == 0),
        ("not divides(g, x) or q = 3", lambda q, g, x, y: remainder(x, g) != 0 or q == 3),
        ("x != 0 and y % x == 1", lambda q, g, x, y: x != 0 and remainder(y, x) == 1),
        ("degree(x + y) < q - 1", lambda q, g, x, y: (x + y).degree < q - 1),
        ("(x == theta or x == -1) and q > 2", lambda q, g, x, y: q > 2 and int(x) in (2, 3)),
        ("2*degree(y) % 3 == 1", lambda q, g, x, y: y.degree == 2),
        ("irreducible(g*g + 1)", lambda q, g, x, y: q == 3 and g.degree == 1),
    ],
)
def test_conditions_agree_with_galois(triples, where, test):
    wanted = [row for row, polys in triples if test(*polys)]
    assert cases(TRIPLES | {"where": where}, "q", "g", "x", "y") == wanted


@pytest.mark.parametrize(
    ("word", "count"), [("irreducible", 3 + 3 + 8), ("squarefree", 1 + 3 + 6 + 18)]
)
def test_the_classical_counts_of_polynomials(word, count):
    spec = POINT | {"q": 3, "grid": {"x": polynomials(3, monic=True)}, "where": [f"{word}(x)"]}
    assert len(cases(spec, "x")) == count


@pytest.mark.parametrize(
    ("extension", "small", "large"),
    [
        (None, *({"kind": "rationals", "max_height": h, "zero": True} for h in (1, 2))),
        (None, polynomials(1, monic=True), polynomials(2)),
        ("c^2 + theta", *[{"kind": "riemann-roch", "divisor": {"infinity": 2}}] * 2),
        (None, ["theta", "1/theta", "2"], ["theta", "1/theta", "2"]),
    ],
)
def test_elements_are_ordered_as_their_generator_lists_them(extension, small, large):
    spec = PAIRS | {"q": 3, "extension": extension, "grid": {"x": small, "y": large}}
    order = {y: n for n, y in enumerate(dict.fromkeys(cases(spec, "y")))}
    wanted = [(x, y) for x, y in cases(spec, "x", "y") if order[x] < order[y]]
    assert cases(spec | {"where": "x < y"}, "x", "y") == wanted


def test_conditions_on_indices():
    grid = {"q": [2, 4], "s": {"kind": "compositions", "max_weight": 7}}
    spec = {"task": "multizeta", "grid": grid}
    wanted = [(q, s) for q, s in cases(spec, "q", "s") if sum(s) % (q - 1) == 0 and len(s) == 2]
    assert cases(spec | {"where": ["q - 1 | weight", "depth == 2"]}, "q", "s") == wanted
    named = {"task": "multizeta", "q": 3, "s": ["m", "n"], "grid": {"m": [3, 1], "n": [1, 2, 5]}}
    assert cases(named | {"where": ["m < n", "weight != 6"]}, "m", "n") == [(3, 5), (1, 2)]
    polylogs = {"task": "polylog", "q": 2, "s": [1, 1], "grid": {"u": polynomials(2)}}
    assert len(cases(polylogs | {"where": "degree(u) == 1"}, "u")) == 3**2 - 1


def test_integers_written_as_text_are_not_reduced_modulo_p():
    powers = ["q^2", "2", "q", 1]
    spec = PAIRS | {"q": 3, "points": ["theta^m", "theta^n"], "grid": {"m": powers, "n": powers}}
    numbers = dict(zip(cases(spec, "n"), [9, 2, 3, 1], strict=False))
    for where, test in [("m < n", int.__lt__), ("m + n > 5", lambda m, n: m + n > 5)]:
        wanted = [(m, n) for m, n in cases(spec, "m", "n") if test(numbers[m], numbers[n])]
        assert cases(spec | {"where": where}, "m", "n") == wanted


def test_degrees_in_a_tower_are_taken_in_its_generators():
    tower = {"a": "a^2 = theta", "b": "b^2 = theta^3 + theta + 1"}
    grid = {"x": ["a", "a*b", "theta*b", "a/(theta + 1)", "theta^2 + b"]}
    spec = POINT | {"q": 3, "extension": tower, "grid": grid}
    assert [len(cases(spec | {"where": f"degree(x) == {n}"}, "x")) for n in range(3)] == [2, 2, 1]


def test_a_free_name_may_be_u():
    spec = POINT | {"q": 2, "points": ["u"], "grid": {"u": polynomials(2)}}
    assert len(cases(spec | {"where": "degree(u) == 2"}, "u")) == 4


@pytest.mark.parametrize("sample", [None, 700])
def test_positions_and_cases_undo_each_other_across_blocks(monkeypatch, sample):
    monkeypatch.setattr(selection, "_BLOCK", 37)
    stage = first_stage(
        read_specification(
            TRIPLES | {"where": "x < y", "run": {"sample": sample} if sample else {}}
        )
    )
    assert stage.size == (sample or 3 * 28 + 8 * 351)
    positions = np.arange(0, stage.size, 3)
    numbers = np.concatenate([g.cases for g in restored(stage.serialised()).groups(positions)])
    assert (np.diff(numbers) > 0).all()
    assert stage.positions(numbers).tolist() == positions.tolist()


def test_outer_axes_that_no_condition_holds_cost_nothing():
    spec = drinfeld_pairs(2, 40, 3, 3) | {"where": "x < y"}
    assert first_stage(read_specification(spec)).size == (2**41 - 1) * 15 * 14 // 2


@pytest.mark.parametrize("most_counted", [10**6, 0])
def test_every_case_that_is_kept_has_the_same_chance(monkeypatch, most_counted):
    monkeypatch.setattr(selection, "_MOST_COUNTED_FOR_A_SAMPLE", most_counted)
    spec = PAIRS | {"q": 5, "grid": {"x": [1, 2, 3, 4], "y": [1, 2, 3, 4]}, "where": "x < y"}
    drawn = Counter(
        pair
        for seed in range(90)
        for pair in cases(spec | {"run": {"sample": 2, "seed": seed}}, "x", "y")
    )
    assert set(drawn) == set(itertools.combinations([1, 2, 3, 4], 2))
    assert 15 < min(drawn.values()) <= max(drawn.values()) < 45


def test_a_sample_of_a_grid_too_large_to_count(run):
    spec = drinfeld_pairs(2, 1, 40, 40, sample=30) | {"where": ["gcd(x, y) == 1", "x < y"]}
    assert all(galois.gcd(poly(x), poly(y)) == 1 for x, y in cases(spec, "x", "y"))
    assert run(spec)["status"].tolist() == ["ok"] * 30


def test_a_sweep_with_conditions_is_part_of_the_whole(run, pairs, client):
    whole = tmodrel.load(pairs).set_index("case")
    spec = drinfeld_pairs(None, 1, 2, 2) | {"where": ["x < y"]}
    rows = run(spec | {"grid": {"q": [2, 3], **spec["grid"]}})
    assert len(rows) == 3 * 21 + 8 * 325
    assert rows["rank"].tolist() == whole["rank"][rows["case"]].tolist()
    assert tmodrel.reproduce(run.folder, client, sample=40)["reproduced"]


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("__import__('os')", "where: "),
        ("x", "true or false"),
        ("degre(x) < 2", "did you mean 'degree'"),
        ("(x < y", "do not pair"),
        ("weight < 3", "unknown name 'weight'"),
        ("gcd(x) == 1", "at least 2"),
        ("x + 1 % y == 0", "brackets"),
        ("x \u2212 1 % y == 0", "brackets"),
        (r"x % y \cdot g == 0", "brackets"),
        ("x == 1 | y == 1", "means `divides`"),
        ("x(1) == 1", "ambiguous"),
        ("irreducible(1/x)", "not a polynomial"),
        ("x < x", "no case"),
        ("(x < y) < 1", "expected a value"),
        ([3], "is text"),
    ],
)
def test_bad_conditions_are_named(where, message):
    with pytest.raises(tmodrel.InputError, match=message):
        read_specification(drinfeld_pairs(2, 1, 1, 1) | {"where": where})


SMALL = PAIRS | {"q": 3, "grid": {"x": polynomials(1, zero=True), "y": polynomials(1, zero=True)}}


@pytest.mark.parametrize(
    ("where", "same"),
    [
        ("x == 1/2", "2*x == 1"),
        ("x + (1/2) == 2^-1*y", "2*x + 1 == y"),
        ("degree(x) < 1/2 & y != 0", "degree(x) == 0 and y != 0"),
        ("(x == 1) && y == 2 || x == y", "(x == 1 and y == 2) or x == y"),
        (r"x \leq y \land \neg x \mid y", "x <= y and not x | y"),
        ("(x + y)(x - y) == 0", "x^2 == y^2"),
        ("2(x + 1) == (q - 1)(y)", "x + 1 == y"),
        ("x > 0", "x != 0"),
    ],
)
def test_other_spellings(where, same):
    assert cases(SMALL | {"where": where}, "x", "y") == cases(SMALL | {"where": same}, "x", "y")


@pytest.mark.parametrize(
    ("where", "message"),
    [
        *((f"x {sign} y", "write !=") for sign in ("~=", "<>", "/=", "=/=", "!==")),
        ("~x == 1", "write `not`"),
        ("!irreducible(x)", "write `not`"),
        ("x =< y", "write <="),
        *(
            (f"{value} == 0", r"% \(theta - a\)")
            for value in (
                *("(x + y)(0)", "(x*y)(theta + 1)", "x (0)", "x^2(1)", "x^{2}(1)", "(x + 1)(y)"),
                *("gcd(x, y)(0)", r"x\left(0\right)", "twist(x, 1)(0)", "(x + y)^2(0)"),
            )
        ),
        *(
            (test, r"compare degree\(x\)")
            for test in ("x <= 3", "1 < x", "x + y < q", "x > degree(y)", "gcd(x, y) > 1")
        ),
        ("degree(x) // 2 == 0", "never rounds"),
        ("degree(x)/2 % 2 == 0", "1/2 is not an integer"),
        ("x == 1/3", "division by zero"),
    ],
)
def test_ambiguous_conditions_say_what_to_write(where, message):
    with pytest.raises(tmodrel.InputError, match=message):
        read_specification(SMALL | {"where": where})


@pytest.mark.parametrize(
    "where",
    [
        "(" * 400_000 + "x < y" + ")" * 400_000,
        "not " * 200_000 + "x < y",
        "squarefree(2^1277 - 1)",
        "irreducible(2^3217 - 1)",
        "irreducible(theta^900000 + x)",
    ],
    ids=lambda text: text[:30],
)
def test_conditions_meet_limits(where):
    with pytest.raises(tmodrel.InputError, match="the limit is"):
        read_specification(SMALL | {"where": where})


@pytest.mark.filterwarnings("error")
def test_integers_that_stand_for_elements():
    spec = PAIRS | {"q": 3, "grid": {"x": [0, 1, 2], "y": [0, 1, 2]}}
    assert cases(spec | {"where": "x == 1/2 and x != y"}, "x", "y") == [(2, 0), (2, 1)]
    assert cases(spec | {"where": "(x + y) % 3 == 0"}, "x") == [0, 1, 2]
    with pytest.warns(UserWarning, match="not modulo 3"):
        assert cases(spec | {"where": "x + y == 0"}, "x") == [0]
