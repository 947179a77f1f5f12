"""The committed results belong to their specifications, and the small ones reproduce."""

import json
from functools import cache
from itertools import product

import pandas as pd
import pytest

import formulas
import tmodrel
from references import ROOT
from tmodrel._plan.specification import read_specification
from tmodrel_engine import FunctionField, check_identity, value_span
from tmodrel_engine.notation import codes_text

STUDIES = sorted(path.stem for path in (ROOT / "experiments").glob("*.toml"))
GUARD = "'"
# These take minutes; `make reproduce` checks them.
LARGE = {"eulerian_multizeta", "multizeta_dimensions", "alternating_dimensions", "double_zetas"}


@pytest.mark.parametrize("study", STUDIES)
def test_study(study, client):
    folder = ROOT / "results" / study
    manifest = json.loads((folder / "_manifest.json").read_text())
    assert (
        manifest["identity"] == read_specification(ROOT / "experiments" / f"{study}.toml").identity
    )
    found = tmodrel.status(folder)
    assert (found.complete, found.not_ok) == (True, 0)
    if study not in LARGE:
        record = tmodrel.reproduce(folder, client, sample=20)
        assert (record["reproduced"], record["compared"]) == (True, 20)


def dimensions(study):
    return tmodrel.load(ROOT / "results" / study, ["q", "w", "dimension"]).values.tolist()


def test_the_dimensions_are_the_published_ones():
    assert all(
        d == formulas.multizeta_dimension(q, w) for q, w, d in dimensions("multizeta_dimensions")
    )
    assert all(
        d == formulas.alternating_dimension(q, w)
        for q, w, d in dimensions("alternating_dimensions")
    )
    assert all(d >= formulas.double_zeta_bound(q, w) for q, w, d in dimensions("double_zetas"))


def test_the_relations_over_the_constants_start_where_proved_and_fit_the_series():
    rows = tmodrel.load(ROOT / "results" / "constant_relations", ["q", "w", "rank", "audit"])
    for q, w, rank, audit in rows.to_numpy():
        assert audit == "agreed"
        assert min(rank, 2) == min(max(w - 2 * q, 0), 2)
        assert 2 ** (w - 1) - rank == formulas.dimension_over_constants(q, w)


@pytest.mark.parametrize(("q", "weight"), [(2, 13), (4, 14), (5, 13)])
def test_the_series_fits_beyond_the_study(q, weight):
    span = value_span(q, {"kind": "multizeta", "weight": weight}, over="F_q")
    assert span.dimension == formulas.dimension_over_constants(q, weight)


def test_the_tables_have_their_ratios_and_fields():
    """The first ratios of each q are read back, and proved as identities."""
    tables = ROOT / "results" / "tables"
    assert pd.read_csv(tables / "cyclotomic_polylogs.csv")["extension"].notna().all()
    for name, unit in ("eulerian_multizeta", "period^{}"), ("zeta_like", "zeta({})"):
        rows = pd.read_csv(tables / f"{name}.csv")
        assert rows.notna().all(axis=None)
        for q, s, ratio in rows.groupby("q").head(2).to_numpy():
            right = unit.format(sum(json.loads(s)))
            assert check_identity(q, f"zeta({s[1:-1]}) = {ratio.lstrip(GUARD)}*{right}")


def test_the_v_adic_bounds_are_the_conjectured_dimensions():
    assert all(d == formulas.v_adic_dimension(q, w) for q, w, d in dimensions("v_adic_dimensions"))


@pytest.mark.parametrize(("q", "p"), [(3, 3), (4, 2), (5, 5), (7, 7), (8, 2), (9, 3)])
def test_the_eulerian_indices_form_three_families(q, p):
    rows = tmodrel.load(ROOT / "results" / "eulerian_multizeta", ["s"], {"q": q, "eulerian": True})
    assert {tuple(s) for s in rows["s"] if len(s) > 1} == formulas.eulerian_families(q, p, 1024)


@pytest.mark.parametrize(
    ("study", "q", "degrees"),
    [
        ("dependence", 2, (10, 0, 10)),
        ("dependence", 3, (6, 0, 6)),
        ("dependence", 4, (5, 0, 5)),
        ("dependence", 5, (4, 0, 4)),
        ("dependence_far", 2, (3, 4, 13)),
        ("dependence_far", 3, (1, 2, 9)),
    ],
)
def test_the_pairs_beyond_torsion_are_the_multiples_of_a_point(study, q, degrees):
    """`degrees` are the largest of x, and the least and the largest of y."""
    rows = dependent_pairs(study)
    rows = rows[(rows["q"] == q) & rows["beyond_torsion"]]
    found = {(g, frozenset(pair)) for g, *pair in rows[["g", "x", "y"]].to_numpy()}
    field, wanted = FunctionField(q), set()
    for codes in product(range(q), repeat=2):
        g = codes_text(field.fq, field.fq.codes(field.fq.poly(list(codes))), "theta")
        for pair in formulas.multiples_of_a_point(q, g, degrees[2]):
            smaller, larger = sorted(field(x).nums[0].degree() for x in pair)
            if smaller <= degrees[0] and larger >= degrees[1]:
                wanted.add((g, pair))
    assert found == wanted != set()


@cache
def dependent_pairs(study):
    return tmodrel.load(ROOT / "results" / study, ["q", "g", "x", "y", "beyond_torsion"])


def test_beyond_q_2_the_only_torsion_points_found_are_the_constants():
    rows = tmodrel.load(ROOT / "results" / "drinfeld_torsion", ["generators"], {"q": [3, 4, 5]})
    assert rows["generators"].drop_duplicates().tolist() == [[["1"]]]


def test_the_results_stay_small():
    assert sum(path.stat().st_size for path in (ROOT / "results").rglob("*")) < 25 * 10**6
