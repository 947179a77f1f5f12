import csv

import pandas as pd
import pytest

import tmodrel
from commands import HOSTILE, drinfeld_pairs
from tmodrel_engine import FunctionField, TModule


def test_load_takes_columns_and_filters(polylogs):
    rows = tmodrel.load(polylogs, ["s", "ratio"], {"eulerian": True, "q": [2, 3]})
    assert (list(rows.columns), len(rows), rows["s"][0]) == (["s", "ratio"], 8, [1, 1])
    assert len(tmodrel.load(polylogs, filters=[("q", "<", 3), ("domain", "==", "diverges")])) == 140
    assert len(tmodrel.load(polylogs, "q", {"ratio": None})) == 10875 - 8
    assert len(tmodrel.load(polylogs, "q", {"s": [1, 2]})) == 49 + 676
    assert len(tmodrel.load(polylogs, "q", {"s": [[1, 2], [2, 1]], "u": ["1", "theta"]})) == 4
    with pytest.raises(tmodrel.InputError, match="did you mean 'ratio'"):
        tmodrel.load(polylogs, ["ration"])


def test_load_joins_runs_of_different_tasks(pairs, polylogs):
    rows = tmodrel.load([pairs, polylogs])
    assert rows.groupby("run", sort=False)[["rank", "torsion"]].count().to_numpy().tolist() == [
        [5555, 0],
        [0, 10875],
    ]
    assert (str(rows["rank"].dtype), str(rows["torsion"].dtype)) == ("Int64", "boolean")
    with pytest.raises(tmodrel.InputError, match="this row comes from"):
        tmodrel.problem_of(pairs, rows.iloc[-1])
    assert tmodrel.problem_of(polylogs, next(rows.tail(1).itertuples()))["s"] == [5, 1]


@pytest.mark.parametrize(
    "form", [str, tmodrel.load, pd.read_parquet, lambda folder: tmodrel.load(folder, dask=True)]
)
def test_summaries_of_any_form_of_the_rows(polylogs, form):
    data = form(polylogs)
    table = tmodrel.share(data, "eulerian", "q")
    assert table[["q", "yes", "no", "inapplicable"]].to_numpy().tolist() == [
        [2, 8, 587, 140],
        [3, 0, 7800, 2340],
    ]
    # At q = 2 each index has 7^2 points, and at q = 3, 26^2; weight w has w - 1 indices.
    assert tmodrel.cost(data, "weight")["cases"].tolist() == [
        (49 + 676) * (w - 1) for w in range(2, 7)
    ]
    by_degree = tmodrel.distribution(data, "degree(u)", "q")
    assert by_degree["cases"].tolist() == [15 * n for n in (1, 9 - 1, 49 - 9, 4, 64 - 4, 676 - 64)]
    assert tmodrel.share(data, "torsion", ["depth", "s"])["s"][0] == (1, 1)


def test_a_dask_frame_keeps_its_lists(pairs):
    lazy = tmodrel.load(pairs, dask=True)
    assert (
        lazy[lazy["rank"] == 2]["relations_coeffs"].compute().tolist()
        == tmodrel.load(pairs, filters={"rank": 2})["relations_coeffs"].tolist()
    )


def test_undecided_rows_are_never_a_no():
    rows = pd.DataFrame(
        {"status": ["ok", "ok", "timeout", "crashed", "invalid"], "rank": [1, 0, None, None, None]}
    )
    (found,) = tmodrel.share(rows, "dependent").to_dict("records")
    assert [found[key] for key in ("yes", "no", "undecided", "inapplicable", "share")] == [
        1,
        1,
        2,
        1,
        0.5,
    ]
    assert tmodrel.distribution(rows, "rank")["status"].tolist() == [
        "crashed",
        "invalid",
        "ok",
        "ok",
        "timeout",
    ]


def test_the_degree_of_listed_values_follows_the_users_names(run):
    spec = {
        "task": "relations",
        "q": 3,
        "variables": {"T": "theta"},
        "phi": "T + tau",
        "points": ["x"],
    }
    rows = run(spec | {"grid": {"x": ["T^2", "3*T^5 + 1/T", "(T + 1)^q"]}})
    assert tmodrel.distribution(rows, "degree(x)")["degree(x)"].tolist() == [1, 2, 3]


def test_wilsons_interval():
    """Newcombe (1998) gives 0.2553 to 0.3662 for 81 of 263."""
    rows = pd.DataFrame({"status": "ok", "eulerian": [True] * 81 + [False] * 182})
    found = tmodrel.share(rows, "eulerian").iloc[0]
    assert [found["low"], found["high"]] == pytest.approx([0.2553, 0.3662], abs=5e-5)


def test_only_a_sample_has_an_interval_and_it_holds_the_truth(pairs, run):
    whole = tmodrel.share(pairs, "dependent", "q").iloc[1]
    assert whole["low"] == whole["share"] == whole["high"] == 1232 / 5408
    sampled = tmodrel.share(run(drinfeld_pairs(3, 1, 2, 2, sample=500)), "dependent").iloc[0]
    assert sampled["low"] < whole["share"] < sampled["high"]


def test_a_row_turns_back_into_objects_and_a_file(pairs, tmp_path):
    row = tmodrel.load(pairs, filters={"rank": 1, "q": 3, "degree": 1}).iloc[0]
    problem = tmodrel.problem_of(pairs, row)
    assert problem == tmodrel.problem_of(pairs, row["case"])
    found = tmodrel.objects(problem)
    assert found.module == TModule.drinfeld(FunctionField(3), [row["g"], 1])
    for name in ("row.toml", "row.json"):
        tmodrel.write_problem(problem, tmp_path / name)
        assert tmodrel.solve(tmp_path / name)["relations"] == row["relations"]


def test_exports_keep_text_as_text(tmp_path):
    table = pd.DataFrame(
        {"name": [HOSTILE], "s": [(1, 2)], "ratio": ["1/theta^2"], "n": [-3], "no_value": [None]}
    )
    tmodrel.export(table, tmp_path / "t.csv")
    with (tmp_path / "t.csv").open() as file:
        assert list(csv.reader(file))[1] == ["'" + HOSTILE, "[1, 2]", "1/theta^2", "-3", ""]
    tmodrel.export(table, tmp_path / "t.tex")
    latex = (tmp_path / "t.tex").read_text()
    assert r"& (1, 2) & $\frac{1}{\theta^{2}}$ & -3 &" in latex
    assert r"no\_value" in latex
    assert r"\input" not in latex


def test_nothing_is_written_among_the_parts(pairs):
    with pytest.raises(tmodrel.InputError, match="among the parts"):
        tmodrel.report(pairs, pairs / "report.html")


@pytest.mark.parametrize(
    ("filters", "message"),
    [
        ({"u": "11"}, "'u' holds lists of texts, not '11'"),
        ({"u": {"1", "theta"}}, "lists of texts"),
        ({"s": [[1, 2], 3]}, "lists of integers"),
        ({"q": 2.5}, "integers, not 2.5"),
        ({"q": [2, "3"]}, "integers, not '3'"),
        ({"eulerian": "False"}, "True or False"),
        ([("domain", "in", "polydisc")], "needs a list"),
    ],
)
def test_a_filter_of_the_wrong_type_is_refused(polylogs, filters, message):
    with pytest.raises(tmodrel.InputError, match=message):
        tmodrel.load(polylogs, "q", filters)


def test_true_and_false_mean_the_property_where_a_column_of_lists_has_its_name(run):
    spec = {"task": "reduction", "q": 3, "phi": "theta + tau", "points": [1, "theta + 1"]}
    primes = ["theta^2 + 1", "theta^6 + theta^4 + theta^3 + theta^2 + 2*theta + 2"]
    rows = run(spec | {"grid": {"prime": primes}})
    holds = [any(flags) for flags in rows["wieferich"]]
    assert 0 < sum(holds) < len(rows)
    for wanted in (True, False):
        cases = [case for case, flag in enumerate(holds) if flag == wanted]
        for filters in ({"wieferich": wanted}, [("wieferich", "==", wanted)]):
            assert tmodrel.load(run.folder, filters=filters)["case"].tolist() == cases
    flags = list(rows["wieferich"][holds.index(True)])
    found = tmodrel.load(run.folder, filters={"wieferich": flags})
    assert len(found) == rows["wieferich"].tolist().count(flags)
    run(spec | {"grid": {"prime": primes}, "run": {"keep": "wieferich"}})
    dropped = tmodrel.load(run.folder, filters={"wieferich": False})
    assert tmodrel.cost(dropped)["cases"].tolist() == [holds.count(False)]


def test_filters_take_cells_of_a_row_and_any_collection(polylogs):
    row = pd.read_parquet(polylogs).iloc[100]
    assert tmodrel.load(polylogs, "case", dict(row[["q", "s", "u"]]))["case"].tolist() == [100]
    for orders in (2.0, {2}, range(3)):
        assert len(tmodrel.load(polylogs, "q", {"q": orders})) == 15 * 49
    assert tmodrel.load(polylogs, "q", [("q", "in", [2.5])]).empty


def test_the_degree_of_listed_values_follows_each_runs_field_and_names(run):
    spec = {"task": "relations", "q": 9, "phi": "theta + tau", "points": ["x"]}
    spec["grid"] = {"x": ["(z^2 + 1)*theta^3 + theta"]}
    folders = []
    for more in ({"modulus": "z^2 + 1"}, {}):
        run(spec | more)
        folders.append(run.folder)
    assert tmodrel.distribution(folders, "degree(x)", "run")["degree(x)"].tolist() == [1, 3]
    with pytest.raises(tmodrel.InputError, match="needs the column run"):
        tmodrel.distribution(tmodrel.load(folders).drop(columns="run"), "degree(x)")
    rows = run({"task": "polylog", "q": 3, "s": [1], "grid": {"z": ["theta"], "u": [["z"]]}})
    assert tmodrel.distribution(rows, "degree(u)")["degree(u)"].isna().all()


def test_a_run_of_its_whole_grid_has_no_interval(pairs, run):
    whole = tmodrel.share(run(drinfeld_pairs(2, 0, 1, 1, sample=9)), "dependent").iloc[0]
    assert (whole["yes"] + whole["no"], whole["low"]) == (9, whole["high"])
    run(drinfeld_pairs(2, 0, 1, 1, sample=8))
    table = tmodrel.share([pairs, run.folder], "dependent", "run").set_index("run")
    widths = table["high"] - table["low"]
    assert widths[str(pairs)] == 0 < widths[str(run.folder)]


def test_latex_keeps_every_digit_of_a_count(tmp_path):
    tmodrel.export(pd.DataFrame({"cases": [128507.0], "share": [1 / 3]}), tmp_path / "t.tex")
    assert "128507 & 0.3333" in (tmp_path / "t.tex").read_text()
