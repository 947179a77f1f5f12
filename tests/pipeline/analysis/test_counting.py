"""Each case counts once: those that `keep` did not store, and those that two folders share."""

import shutil
from dataclasses import replace
from functools import cache
from pathlib import Path

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import tmodrel
from commands import command, drinfeld_pairs
from tmodrel._analysis.reading import runs
from tmodrel._store import Disagreement

KEYS = ["q", "degree(x, y)", "trivial"]


@pytest.fixture(scope="module")
def folders(client, tmp_path_factory):
    """Degrees up to (2, 1) and (1, 2), which overlap; and up to (2, 2), with and without keep."""
    specifications = {
        "wide": drinfeld_pairs(3, 0, 2, 1),
        "tall": drinfeld_pairs(3, 0, 1, 2),
        "whole": drinfeld_pairs(3, 0, 2, 2),
        "kept": drinfeld_pairs(3, 0, 2, 2, keep="dependent"),
    }
    root = tmp_path_factory.mktemp("counting")
    return {n: tmodrel.sweep(spec, root / n, client).folder for n, spec in specifications.items()}


def summaries(data):
    return [
        tmodrel.share(data, "dependent", KEYS),
        tmodrel.share(data, "torsion"),
        tmodrel.distribution(data, "invariants", "g"),
        tmodrel.cost(data, "degree(y)")[["degree(y)", "cases"]],
    ]


of_folder = cache(summaries)


def assert_same(data, wanted):
    expected_ones = of_folder(wanted) if isinstance(wanted, Path) else summaries(wanted)
    for found, expected in zip(summaries(data), expected_ones, strict=True):
        assert_frame_equal(found, expected)


FORMS = [lambda x: x, tmodrel.load, lambda x: tmodrel.load(x, dask=True)]


@pytest.mark.parametrize("form", FORMS)
def test_keep_changes_no_summary(folders, form):
    assert len(tmodrel.load(folders["kept"])) < 2 * 26 * 26
    assert_same(form(folders["kept"]), folders["whole"])


@pytest.mark.parametrize("filters", [{"g": "1"}, [("degree(x)", "<", 2)], {"rank": 0}])
def test_filters_choose_among_the_cases_that_were_only_counted_too(folders, filters):
    assert_same(*(tmodrel.load(folders[name], filters=filters) for name in ("kept", "whole")))


def test_rows_that_cannot_tell_of_the_counted_cases_are_refused(folders):
    rows, changed = (tmodrel.load(folders["kept"]) for _ in range(2))
    changed.loc[0, "rank"] = 0
    # The first of these loses no stored row, and yet asks about other cases than all.
    for data in (rows[rows["rank"] > 0], rows.head(), changed, pd.read_parquet(folders["kept"])):
        with pytest.raises(tmodrel.InputError, match="kept only the rows that are dependent"):
            tmodrel.share(data, "dependent")
    with pytest.warns(UserWarning, match="If its sweep has `keep`"):
        tmodrel.share(pd.DataFrame(rows.to_dict("list")), "dependent")


@pytest.mark.parametrize("form", [*FORMS, lambda x: tmodrel.load(x).sample(frac=1, random_state=0)])
def test_a_case_in_two_folders_counts_once(folders, form):
    whole = tmodrel.load(folders["whole"], ["*", "degree(x)", "degree(y)"])
    union = whole[(whole["degree(x)"] < 2) | (whole["degree(y)"] < 2)]
    assert len(union) == 2 * (26 * 8 + 8 * 26 - 8 * 8)
    assert_same(form([folders["wide"], folders["tall"]]), union)


def test_overlaps_with_keep_and_with_the_same_folder(folders):
    assert_same([folders["wide"], folders["kept"], folders["wide"]], folders["whole"])
    assert_same(tmodrel.load([folders["wide"]] * 2), folders["wide"])


def test_a_cut_frame_counts_the_cases_that_it_has(folders):
    rows = tmodrel.load([folders["wide"], folders["tall"]])
    assert_same(rows[rows["run"] == str(folders["tall"])], folders["tall"])
    assert tmodrel.cost(rows, "run")["cases"].tolist() == [2 * 26 * 8] * 2
    with pytest.warns(UserWarning, match="share 128 cases, which may count twice"):
        tmodrel.share(rows.drop(columns="case"), "dependent")


def test_a_disagreement_is_said_everywhere(folders, monkeypatch, tmp_path):
    found = runs.overlap
    planted = [Disagreement((0, 1), (5, 7), ["rank"])]
    monkeypatch.setattr(runs, "overlap", lambda x: replace(found(x), disagreements=planted))
    both = [folders["wide"], folders["tall"]]
    words = f"case 5 of {both[0]} and case 7 of {both[1]}, in rank"
    with pytest.warns(UserWarning, match=words):
        tmodrel.share(both, "dependent")
    tmodrel.report(both, tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text()
    assert page.index(words) < page.index('<div class="finding">')


def test_status_of_several_folders(folders, tmp_path, monkeypatch):
    shutil.copytree(folders["kept"], tmp_path / "kept")
    shown = command("status", folders["wide"], "~/kept", env={"HOME": str(tmp_path)}).stdout
    assert "Together: 1,352 distinct cases, and 416 repeats" in shown
    ranks = tmodrel.load(folders["whole"])["rank"].value_counts()
    assert f"{ranks[0]:,} cases of rank 0, {ranks[1]} cases of rank 1" in shown
    assert f"{ranks[0]:,} cases only counted" in shown
    assert [found.done for found in tmodrel.status([folders["wide"], folders["kept"]])] == [
        416,
        1352,
    ]
