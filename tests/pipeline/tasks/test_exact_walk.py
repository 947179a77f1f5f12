"""The compiled walk gives the plain method's answer, yes or no, on every task that it serves."""

import random
from functools import partial
from unittest.mock import Mock

import numpy as np
import pytest
from numba.core.dispatcher import Dispatcher

import randoms
from batching import compared
from commands import polynomials
from grids import random_sweep, rationals, sweep
from tmodrel._tasks.relations import many
from tmodrel_engine import CheckError, FunctionField
from tmodrel_engine.batch import exact_relations, load_exact_walk
from tmodrel_engine.batch.exact import kernels

TOWER = {"a": "a^2 + theta", "b": "b^2 - f"}


def walked(spec, share=0.85):
    """The answers of the walk alone, which must give this share of those that are ok."""
    found = compared(spec, "by_families")
    missed = sum(answer["status"] == "ok" for answer in found.left)
    assert len(found.together) >= share * (len(found.together) + missed), found.obstacle
    return found.together


def finds(answers):
    keys = "rank", "torsion_dimension", "saturation_dimension"
    return sum(any(map(answer.get, keys)) for answer in answers)


def saturation(spec):
    return spec | {"task": "saturation"}


def test_warming_up_runs_every_kernel(monkeypatch):
    """One that was left out would be compiled under the limits of a case."""
    spies = [
        monkeypatch.setattr(kernels, name, spy := Mock(wraps=kernel)) or spy
        for name, kernel in vars(kernels).items()
        if isinstance(kernel, Dispatcher)
    ]
    load_exact_walk.__wrapped__()
    assert len(spies) > 1 and all(spy.called for spy in spies)


def test_random_families():
    specs = list(map(random_sweep, range(100, 120)))
    specs += [saturation(spec) for spec in specs[::4]]
    found = [walked(spec, share=0) for spec in specs]
    assert sum(map(bool, found)) > 17
    assert sum(finds(answers) > 0 for answers in found) > 8


@pytest.mark.parametrize("q", [2, 3, 4, 5, 9, 16])
def test_planted_torsion_and_divisions(q):
    """t - a kills x. Powers of the characteristic stand among the poles."""
    phi = "theta + g*tau + ((a - theta)*x - g*x^q)/x^(q^2)*tau^2"
    xs = ["1", "theta - z", "1/(theta - 1)", "theta/(theta + 1)^2"][: 4 if q < 9 else 2]
    grid = {"g": polynomials(1, zero=True), "a": [0, "z"], "x": xs}
    assert finds(walked(sweep(q, phi, grid, sample=50))) > 10
    grid = {"g": polynomials(1), "x": rationals(1), "e": [0, 1]}
    spec = sweep(q, "theta + g*tau", grid, ["(theta + e)*x + g*x^q", "g/theta"], sample=50)
    assert finds(walked(saturation(spec))) > 20


@pytest.mark.parametrize("q", [3, 4, 257, 8209, 65537])
def test_relations_that_differ_in_every_case(q):
    grid = {"g": polynomials(1), "x": ["theta", "theta + 1", "z*theta + 1"]}
    spec = sweep(q, "theta + g*tau", grid, ["1", "x", "g"][: 3 if q < 9 else 2], sample=30)
    assert finds(walked(spec)) > 5


@pytest.mark.parametrize(
    ("q", "extension", "phi"),
    [
        (3, "c^2 = f", "theta + tau"),
        (3, {"y": "y^2 - f"}, "theta + tau"),
        (3, TOWER, "theta + tau"),
        (3, {"a": "a^2 = f", "b": "b^2 = a^2 - 1"}, "theta - theta/f*tau"),
        (2, {"a": "a^2 + a = theta", "b": "b^2 + b = a*f"}, "theta + a*tau"),
        (2, "c^3 + theta*c + f", "theta + theta/c*tau"),
        (5, "f*c^2 + c + theta", "theta - theta/c^4*tau"),
        (3, "c - f", "theta - theta/c^2*tau"),
    ],
)
def test_curves_and_towers_that_vary(q, extension, phi):
    spec = sweep(q, phi, {"f": polynomials(4 if q < 3 else 2)}, None, extension, 24)
    assert finds(walked(spec))
    name = "c" if isinstance(extension, str) else [*extension][-1]
    assert finds(walked(spec | {"task": "relations", "points": [name, f"theta*{name}", "1", "f"]}))


def test_a_reducible_step_of_a_tower_stays_invalid():
    spec = sweep(
        3, "theta + tau", {"x": polynomials(3)}, None, TOWER | {"b": "b^2 + theta*x^2"}, 20
    )
    found = compared(spec)
    assert not found.together and {answer["status"] for answer in found.left} == {"invalid"}


@pytest.mark.parametrize(
    ("q", "extension"), [(3, {"a": "a^2 + theta", "c": "c^2 - a"}), *randoms.CURVES]
)
def test_points_of_a_fixed_extension(q, extension):
    field, rng = FunctionField(q, extension), random.Random(q)
    xs = list({str(randoms.nonzero(rng, field, 1)): None for _ in range(16)})
    grid = {"x": xs, "g": [1, "theta"]}
    spec = sweep(q, "theta + g*tau", grid, ["x", "theta*x + g*x^q", "1/x"], extension, 30)
    assert finds(walked(spec, share=0.7)) > 10


def test_a_listed_zero_that_lowers_the_rank():
    grid = {"g": polynomials(2, zero=True), "D": [0, 1, "theta"]}
    walked(sweep(3, "theta + g*tau + D*tau^2", grid, ["1", "theta"]), share=0.95)


@pytest.mark.parametrize(
    ("q", "extension", "s", "u", "grid"),
    [
        (2, None, [1, 2], None, {"u": rationals(2, zero=True)}),
        (2, None, [1, 1, 2], None, {"u": polynomials(2, zero=True)}),
        (3, None, [20], None, {"u": rationals(2)}),
        (3, None, [2], None, {"u": [f"theta^{n} + {a}" for n in range(1, 9) for a in range(3)]}),
        (3, "c^2 + theta", [1, 2], ["c", "x + c"], {"x": rationals(3)}),
        (3, "c^2 = f", [1], ["c + x"], {"f": polynomials(4), "x": ["0", "theta^2"]}),
        (3, "c^2 = theta^2 + 1", [1, 1], ["x*(c + theta)", "c - x"], {"x": rationals(2)}),
        (2, "c^3 + theta^2*c + f", [2], ["c^2/x"], {"f": polynomials(4), "x": [1, "theta^5"]}),
    ],
)
def test_polylogarithms_and_their_domains(q, extension, s, u, grid):
    problem = {"task": "polylog", "q": q, "extension": extension, "s": s, "u": u}
    spec = {key: value for key, value in problem.items() if value} | {"grid": grid}
    found = compared(spec | {"run": {"sample": 90}}, "by_families")
    missed = [answer for answer in found.left if answer.get("torsion") is False]
    assert len(found.together) > 3 * len(missed), found.obstacle


@pytest.mark.parametrize(
    ("extension", "grid"),
    [
        ("c^2 = theta^4 + 1", {"x": polynomials(3), "n": [1, 2, 3]}),
        ("c^2 = theta^4 + f", {"f": polynomials(2), "x": [1, "theta^2"], "n": [1, 2]}),
    ],
)
def test_polylogarithms_at_a_named_place(extension, grid):
    """The two places give c opposite leading terms, so that often the domain depends on them."""
    spec = {"task": "polylog", "q": 3, "extension": extension, "s": [1], "u": ["x + c"]}
    found = compared(spec | {"place": "n", "grid": grid, "run": {"sample": 120}}, "by_families")
    assert len(found.together) > 15
    assert {"diverges", "polydisc"} <= {answer.get("domain") for answer in found.left}


def test_a_named_place_must_exist_in_the_field_of_each_case():
    grid = {"extension": ["c^2 = theta^2 + 1", ""], "x": polynomials(2)}
    found = compared({"task": "polylog", "q": 3, "s": [1], "u": ["x"], "place": 2, "grid": grid})
    assert sum(answer["status"] == "invalid" for answer in found.left) == 26


@pytest.mark.parametrize(
    ("q", "extension"), [(257, "c^2 - z"), (257, "c^2 - theta"), (65537, "c^4 - z")]
)
def test_extensions_at_a_large_q(q, extension):
    spec = sweep(q, "theta + g*tau", {"g": polynomials(1)}, ["c", "theta*c", "1"], extension, 16)
    assert len(walked(spec)) == 16


@pytest.mark.parametrize("q", [2, 3, 4, 65537])
def test_bases_that_are_written_as_arrays(q, monkeypatch):
    """Of every rank, and with and without torsion in the span."""
    tables = []
    table = many._table
    monkeypatch.setattr(many, "_table", lambda *given: tables.append(given) or table(*given))
    monkeypatch.setattr(many, "exact_relations", partial(exact_relations, fewest_in_arrays=1))
    grid = {"g": polynomials(1 if q > 2 else 3), "x": ["1", "theta", "theta + 1", "theta^2"]}
    ranks = set()
    for points in ["1", "x", "g"], ["theta + g", "theta", "x", "1"], ["g", "g*x"]:
        ranks |= {
            each["rank"] for each in walked(sweep(q, "theta + g*tau", grid, points, sample=30))
        }
    assert tables and {1, 2} <= ranks


def test_cases_that_are_too_large_are_left():
    grid = {"x": [f"theta^{n}" for n in range(1000, 1020)]}
    found = compared(sweep(2, "theta + tau", grid) | saturation({"points": ["x"]}), "by_families")
    assert found.left and "too large" in found.obstacle


def test_a_relation_that_does_not_hold_is_withheld(monkeypatch):
    solve = kernels.solve_cases

    def with_a_hidden_coordinate(m, shape, inputs, values, points, results):
        # It is 1 in each point. Only the check looks at it.
        wider = np.full((len(points), 2, 2), kernels.memory.ONE)
        solve(m, shape, inputs, values, wider, results)

    spec = sweep(3, "theta + tau", {"x": polynomials(3)}, ["x", "-x"])
    assert finds(walked(spec)) == 80
    monkeypatch.setattr(kernels, "solve_cases", with_a_hidden_coordinate)
    with pytest.raises(CheckError):
        walked(spec)
