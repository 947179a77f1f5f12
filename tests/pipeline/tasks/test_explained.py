"""The properties that set apart what torsion explains, and the torsion that K has already."""

import random
from itertools import product

import pyarrow as pa
import pytest

import tmodrel
from commands import drinfeld_pairs, polynomials
from references import ROOT
from tmodrel._plan import read_specification
from tmodrel._store.rows import Layout, derived_values, verdict_columns
from tmodrel._tasks import Keeping
from tmodrel._tasks.torsion.answer import has_new_point
from tmodrel_engine import FunctionField, TModule

# At q = 3 the point 1 is torsion here, and phi_t(theta) = theta^9 - theta^4 + theta^2.
PHI = "theta - theta*tau + tau^2"
IMAGE = "theta^9 - theta^4 + theta^2"


@pytest.mark.parametrize(
    ("points", "is_beyond"),
    [
        (["theta", "theta^2"], False),
        (["theta", "2*theta"], False),
        (["1", "theta"], False),
        (["theta", "theta + 1"], False),
        (["theta", "theta^2", "theta^2 - theta + 1"], False),
        (["theta", IMAGE], True),
        (["theta", IMAGE + " + 1"], True),
        (["1", "theta", IMAGE], True),
        (["theta", "theta", IMAGE], True),
    ],
)
def test_a_relation_is_beyond_torsion_unless_it_has_constant_coefficients_modulo_torsion(
    points, is_beyond
):
    answer = tmodrel.solve({"task": "relations", "q": 3, "phi": PHI, "points": points})
    assert Keeping("relations", "beyond_torsion")(answer) == is_beyond


def test_beyond_torsion_agrees_with_counting_the_torsion_combinations(run):
    """Carlitz's module at q = 2 has four torsion points, which t^2 + t kills."""
    small = polynomials(3)
    spec = {"task": "relations", "q": 2, "phi": "theta + tau", "points": ["theta^2", "x", "y"]}
    run(spec | {"grid": {"x": small, "y": polynomials(4)}, "where": ["x < y"]})
    rows = tmodrel.load(run.folder, ["x", "y", "rank", "beyond_torsion"])
    field = FunctionField(2)
    torsion = {str(field(x)) for x in ("0", "1", "theta", "theta + 1")}
    for x, y, rank, is_beyond in rows.itertuples(index=False):
        sums = (f"{a}*theta^2 + {b}*({x}) + {c}*({y})" for a, b, c in product((0, 1), repeat=3))
        assert is_beyond == (sum(str(field(text)) in torsion for text in sums) < 2**rank)
    assert set(rows["beyond_torsion"][rows["rank"] > 0]) == {True, False}


@pytest.mark.parametrize("folder", ["format_1/relations", "format_2/relations_kept"])
def test_old_sweeps_tell_what_is_beyond_torsion(folder):
    folder = ROOT / "tests" / "data" / folder
    rows = tmodrel.load(folder, ["rank", "degree", "invariants_coeffs", "relation_height"])
    # A single relation loses the gcd of its entries, which is the one invariant of the span.
    single = rows[rows["rank"] == 1]
    lost = [sum(len(f) - 1 for f in invariants) for invariants in single["invariants_coeffs"]]
    assert len(single) > 0
    assert single["relation_height"].tolist() == (single["degree"] - lost).tolist()
    share = tmodrel.share(folder, "beyond_torsion").iloc[0]
    assert share["yes"] == (rows["relation_height"] > 0).sum()
    assert share["yes"] + share["no"] == tmodrel.status(folder).done


@pytest.mark.parametrize(("q", "equation"), [(2, "c^2 + theta*c + f"), (3, "c^2 + f")])
def test_new_torsion_is_what_k_lacks_and_can_be_kept(run, q, equation):
    spec = {"task": "torsion", "q": q, "phi": "theta + tau", "extension": equation}
    spec["grid"] = {"f": ["1", "theta", "theta^3", "theta^3 + theta + 1", "1/theta"]}
    over_k = sum(f.degree for f in TModule.carlitz(FunctionField(q)).torsion().invariants)
    answers = {
        f: tmodrel.solve({**spec, "grid": None, "extension": equation.replace("f", f"({f})")})
        for f in spec["grid"]["f"]
    }
    sizes = {f: x["torsion_dimension"] for f, x in answers.items() if x["status"] == "ok"}
    larger = [f for f, size in sizes.items() if size > over_k]
    assert 0 < len(larger) < len(sizes)
    run(spec | {"run": {"keep": "new_torsion"}})
    assert tmodrel.load(run.folder, ["f"], {"status": "ok"})["f"].tolist() == larger
    share = tmodrel.share(run.folder, "new_torsion").iloc[0]
    assert (share["yes"], share["no"]) == (len(larger), len(sizes) - len(larger))


@pytest.mark.parametrize("name", ["c", "z_1", "zeta", "theta2", "atheta", "λ"])
def test_any_name_of_a_generator_makes_a_point_new(name):
    old = ["(z^2 + 1)*theta^12/(theta + z)", "2"]
    assert not has_new_point([old]) and has_new_point([old, ["0", f"theta + 2*{name}"]])


def test_what_only_the_degrees_decide_is_as_with_the_coefficients():
    rng = random.Random(1)

    def codes(count):
        return [[rng.randrange(1, 99) for _ in range(rng.randrange(3))] for _ in range(count)]

    answers = [
        {"relations_coeffs": [codes(2)] * rng.randrange(3), "invariants_coeffs": codes(1)}
        if rng.random() < 0.9
        else {"relations_coeffs": None, "invariants_coeffs": None}
        for _ in range(600)
    ]
    layout = Layout(read_specification(drinfeld_pairs(2, 1, 1, 1)))
    table = pa.Table.from_pylist(answers)[7:]
    columns = [*layout.task.derived.values(), *verdict_columns(layout).values()]
    found = [column for column in columns if column.by_degrees]
    assert len(found) == 3
    for column in found:
        assert derived_values(column, table).to_pylist() == list(map(column.of, answers[7:]))
