"""A sweep that reuses others is held against a fresh one."""

import json
import shutil
from functools import cache
from types import SimpleNamespace

import pandas as pd
import pytest

import tmodrel
from commands import command, drinfeld_pairs, faults, polynomials, saved, snapshot
from references import DATA
from tmodrel._store import StoredSweep, overlap

# Any use of this client would fail.
IDLE = SimpleNamespace(submit=None)

SMALL = drinfeld_pairs(2, 0, 1, 2)
CARLITZ = {"task": "relations", "q": 3, "phi": "theta + tau"}
TOWER = {"a": "a^2 = -theta", "b": "b^2 = a^2 - 1"}
FORMAT_1 = sorted([*DATA.glob("format_1/*"), *DATA.glob("unfinished_format_1/*")])


def changed(spec, **keys):
    """With other keys, or other axes under `grid`. None removes a key."""
    grid = {"grid": spec["grid"] | keys.pop("grid", {})} if "grid" in spec else {}
    return {key: value for key, value in (spec | keys | grid).items() if value is not None}


def search(task, weight):
    return {"task": task, "search": {"q": [2], "max_weight": weight}}


def taken(folder):
    runs = json.loads((folder / "_manifest.json").read_text())["runs"]
    return [old["cases"] for run in runs for old in run.get("reused", ())]


# The old sweep, the new one, and how many cases they share; None for all of the old.
GROWTH = {
    "one degree more": (SMALL, drinfeld_pairs(2, 1, 2, 2), None),
    "one degree less": (SMALL, drinfeld_pairs(2, 0, 1, 1), 9),
    "another q too": (SMALL, changed(SMALL, q=None, grid={"q": [3, 2], "y": ["1"]}), 3),
    "a condition": (SMALL | {"where": ["x < y"]}, SMALL, None),
    "a sample": (drinfeld_pairs(2, 1, 2, 2, sample=20), drinfeld_pairs(2, 1, 2, 2), None),
    "other names, in another order": (
        SMALL,
        SMALL
        | {"phi": "T+h*tau+tau^2", "points": ["a", "b"], "variables": {"T": "theta"}, "name": "n"}
        | {"grid": {"b": ["1+T", "T^3"], "a": polynomials(1), "h": [1]}},
        3,
    ),
    "phi becomes an axis": (
        SMALL,
        changed(SMALL, phi=None, grid={"phi": ["theta + g*tau", "theta + g*tau + tau^2"]}),
        None,
    ),
    "points become an axis": (
        SMALL,
        changed(SMALL, points=None, grid={"points": [["x", "y"], ["x", "y", "1"]]}),
        None,
    ),
    "from keep": (changed(SMALL, run={"keep": "dependent"}), drinfeld_pairs(2, 0, 2, 2), None),
    "into keep": (SMALL, drinfeld_pairs(2, 0, 2, 2, keep="dependent"), None),
    "keep of another kind": (
        changed(SMALL, run={"keep": "torsion"}),
        drinfeld_pairs(2, 0, 2, 2, keep="dependent"),
        None,
    ),
    "a deeper search": (search("multizeta", 6), search("multizeta", 8), None),
    "a search in two steps": (search("polylog", 2), search("polylog", 3), None),
    "a grid of indices from a search": (
        search("multizeta", 4),
        {"task": "multizeta", "q": 2, "s": ["n", "q - 1"], "grid": {"n": [1, 2, 3, 4]}},
        3,
    ),
    "another module": (SMALL, changed(SMALL, phi="theta + g*tau + theta*tau^2"), 0),
    "another modulus": (
        CARLITZ | {"q": 9, "points": ["x", "1"], "grid": {"x": ["z", "z*theta"]}},
        CARLITZ | {"q": 9, "modulus": "z^2 + 1", "points": ["x", "1"], "grid": {"x": ["z"]}},
        0,
    ),
    "another curve": (
        CARLITZ | {"extension": "c^2 + theta", "points": ["x"], "grid": {"x": ["c"]}},
        CARLITZ | {"extension": "c^2 - theta", "points": ["x"], "grid": {"x": ["c"]}},
        0,
    ),
    "one tower of two": (
        CARLITZ | {"extension": TOWER, "points": ["x"], "grid": {"x": ["a", "b"]}},
        CARLITZ
        | {"points": ["x"], "grid": {"extension": [TOWER | {"b": "b^2 = a"}, TOWER], "x": ["b"]}},
        1,
    ),
    "a key of the task's own": (
        {"task": "values", "q": 2, "values": ["zeta(1, n)", "zeta(3)"], "grid": {"n": [2]}},
        {"task": "values", "q": 2, "values": ["zeta(1, n)", "zeta(3)"], "grid": {"n": [1, 2]}},
        1,
    ),
    "other values under that key": (
        {"task": "values", "q": 2, "values": ["zeta(1, n)", "zeta(3)"], "grid": {"n": [2]}},
        {"task": "values", "q": 2, "values": ["zeta(n, 1)", "zeta(3)"], "grid": {"n": [2]}},
        0,
    ),
    "an exponent is not reduced modulo p": (
        CARLITZ | {"points": ["theta^n", "1"], "grid": {"n": [0, 1]}},
        CARLITZ | {"points": ["theta^n", "1"], "grid": {"n": [3, "q - 2"]}},
        1,
    ),
    "an integer that is no element": (
        CARLITZ | {"points": ["x"], "grid": {"x": [1, "theta"]}},
        CARLITZ | {"points": ["x"], "grid": {"x": ["theta", "3/3", "q - 2"]}},
        1,
    ),
    "nor is it one in a twist or a tower": (
        CARLITZ
        | {"extension": {"a": "a^2 + g*theta"}, "points": ["twist(x, 1)"]}
        | {"grid": {"g": [1], "x": [1]}},
        CARLITZ
        | {"extension": {"a": "a^2 + g*theta"}, "points": ["twist(x, 1)"]}
        | {"grid": {"g": [1, "q - 2"], "x": [1, "q - 2"]}},
        1,
    ),
    "invalid curves": (
        CARLITZ | {"task": "torsion", "extension": "c^2 = f", "grid": {"f": polynomials(1)}},
        CARLITZ | {"task": "torsion", "extension": "c^2 = f", "grid": {"f": ["1", "theta", 0]}},
        2,
    ),
}


@pytest.fixture(scope="module")
def swept(client, tmp_path_factory):
    """A plain sweep of a specification, which is run once for all the tests that only read it."""
    of_text = cache(
        lambda x: tmodrel.sweep(json.loads(x), tmp_path_factory.mktemp("plain"), client)
    )
    return lambda spec: of_text(json.dumps(spec))


@pytest.mark.parametrize("name", GROWTH)
def test_the_shared_cases_are_taken_and_the_digest_is_that_of_a_fresh_run(
    swept, client, tmp_path, name
):
    before, after, shared = GROWTH[name]
    old, fresh = swept(before), swept(after)
    files = snapshot(old.folder)
    new = tmodrel.sweep(after, tmp_path / "new", client, reuse=old.folder)
    assert (new.digest, new.counts, new.warnings) == (fresh.digest, fresh.counts, [])
    assert taken(new.folder) == [old.cases if shared is None else shared]
    assert snapshot(old.folder) == files
    both = overlap([StoredSweep(old.folder), StoredSweep(fresh.folder)])
    assert ([both.count], both.disagreements) == (taken(new.folder), [])


def test_a_table_and_bounds_by_q_grow_out_of_plain_axes(client, tmp_path):
    spec = CARLITZ | {"points": ["x", "y"], "grid": {"x": polynomials(1), "y": ["1"]}}
    old = tmodrel.sweep(spec, tmp_path / "old", client).folder
    (tmp_path / "rows.csv").write_text("q,x,y\n3,theta+1,1\n2,theta+1,1\n3,2,1\n3,1,2\n")
    table = {"row": {"kind": "table", "path": str(tmp_path / "rows.csv")}}
    by_q = spec["grid"] | {"q": [2, 3], "x": polynomials({"2": 1, "3": 0})}
    for name, grid in {"table": table, "by_q": by_q}.items():
        grown = changed(spec, q=None) | {"grid": grid}
        new = tmodrel.sweep(grown, tmp_path / name, client, reuse=[old])
        assert taken(new.folder) == [2]
        assert tmodrel.reproduce(new.folder, client)["reproduced"]


@pytest.mark.parametrize("old", FORMAT_1, ids=lambda path: path.name)
def test_format_1_is_brought_up_to_date_and_keeps_its_seconds(client, tmp_path, old):
    spec = json.loads((old / "_manifest.json").read_text())["specification"]
    tmodrel.sweep(spec, tmp_path, client, reuse=old)
    before, after = (pd.read_parquet(folder).set_index("case") for folder in (old, tmp_path))
    assert after["seconds"][before.index].tolist() == before["seconds"].tolist()
    # This compares the values that format 1 lacked, which no digest covers.
    assert tmodrel.reproduce(tmp_path, client)["reproduced"]


def test_what_several_folders_hold_between_them_needs_no_worker(client, tmp_path):
    halves = [SMALL | {"where": [condition]} for condition in ("x <= y", "x >= y")]
    folders = [tmodrel.sweep(h, tmp_path / str(n), client).folder for n, h in enumerate(halves)]
    new = tmodrel.sweep(SMALL, tmp_path / "new", IDLE, reuse=folders)
    assert (new.done, taken(new.folder)) == (21, [18, 3])


def test_undecided_disputed_and_damaged_cases_are_computed_again(client, tmp_path):
    spec = CARLITZ | {"q": 2, "points": ["x", "theta^3"], "grid": {"x": polynomials(2)}}
    good = tmodrel.sweep(spec, tmp_path / "good", client)
    planted = faults({"theta": "escape misses", "theta^2": "raise"})
    bad = tmp_path / "bad"
    command("sweep", saved(spec, tmp_path / "s.toml"), "--out", bad, "--workers", 1, env=planted)

    found = overlap([StoredSweep(bad), StoredSweep(good.folder)])
    assert [(d.runs, d.cases) for d in found.disagreements] == [((0, 1), (1, 1))]
    assert {part: cases.tolist() for part, cases in found.repeated.items()} == {
        (0, (0, 0)): [3],
        (1, (0, 0)): [0, 1, 2, 4, 5, 6],
    }
    new = tmodrel.sweep(spec, tmp_path / "new", client, reuse=[bad, good.folder])
    assert (new.digest, taken(new.folder)) == (good.digest, [5, 1])
    assert "disagree on 1 cases" in new.warnings[0]

    alone = tmodrel.sweep(spec, tmp_path / "alone", client, reuse=bad)
    assert (alone.not_ok, taken(alone.folder)) == (0, [6])
    next(bad.glob("*.parquet")).write_bytes(b"")
    new = tmodrel.sweep(spec, tmp_path / "damaged", client, reuse=bad)
    assert (new.digest, taken(new.folder)) == (good.digest, [0])
    assert "is not reused" in new.warnings[0]


def test_what_cannot_be_reused_is_refused_before_anything_is_written(pairs, tmp_path):
    for reuse, spec, message in [
        (tmp_path / "nowhere", SMALL, "cannot reuse: .* is not the folder of a sweep"),
        (pairs, search("multizeta", 4), "its task is 'relations', not 'multizeta'"),
        (DATA / "misread_in_format_1" / "twist", SMALL, "cannot reuse: .* is ambiguous"),
        ([7], SMALL, "needs the folders of sweeps"),
    ]:
        with pytest.raises(tmodrel.InputError, match=message):
            tmodrel.sweep(spec, tmp_path / "new", IDLE, reuse=reuse)
    assert not (tmp_path / "new").exists()


def test_a_refusal_names_the_difference(client, tmp_path):
    spec = changed(SMALL, grid={"g": [f"{n}" for n in range(30)], "x": ["1"], "y": polynomials(0)})
    folder = tmodrel.sweep(spec, tmp_path / "old", client).folder
    g, x, y = spec["grid"].values()
    for other, message in [
        (changed(spec, grid={"y": polynomials(1)}), "grid.y.max_degree is 0 there, and 1 here"),
        (changed(spec, run={"sample": 3, "audit": 1}), ": run.sample is not given there, and 3"),
        (changed(spec, grid={"g": [*g, "30"]}), "grid.g has 30 entries there, and 31 here"),
        (changed(spec, grid={"g": [*g[:-1], "0"]}), 'entry 30 of grid.g is "29" there, and "0"'),
        (spec | {"grid": {"g": g, "y": y, "x": x}}, "order g, x, y there, and g, y, x here"),
    ]:
        with pytest.raises(tmodrel.InputError, match=f"{message}.* --reuse {folder} "):
            tmodrel.sweep(other, folder, IDLE)
    copy = shutil.copytree(folder, tmp_path / "copy")
    assert tmodrel.sweep(spec, copy, IDLE, reuse=copy).complete
