import json
import shutil
from collections import Counter
from types import SimpleNamespace

import pandas as pd
import pyarrow.parquet as pq
import pytest

import tmodrel
from commands import drinfeld_pairs, polynomials, snapshot
from references import DATA
from tmodrel._analysis.exporting import plain_cell


def test_the_counts_of_drinfeld_pairs(pairs):
    rows = pd.read_parquet(pairs)
    assert rows["case"].tolist() == list(range(5555))
    assert rows.groupby(["q", "rank"]).size().tolist() == [84, 61, 2, 4176, 1220, 12]
    assert (str(rows["rank"].dtype), str(rows["degree"].dtype)) == ("Int64", "Int64")


def test_the_counts_of_double_polylogs(polylogs):
    rows = pd.read_parquet(polylogs)
    counts = rows.groupby(["q", "domain"]).size()
    assert [counts[q, d] for q in (2, 3) for d in ("polydisc", "converges", "diverges")] == [
        471,
        124,
        140,
        5784,
        2016,
        2340,
    ]
    assert (
        rows[rows["eulerian"].fillna(False)][["q", "domain"]].to_numpy().tolist()
        == [[2, "polydisc"]] * 8
    )
    assert rows["eulerian"].isna().sum() == 140 + 2340
    assert rows["s"][0].tolist() == [1, 1]


def test_the_digest_depends_on_neither_method_nor_kernel_nor_chunks(run):
    spec = drinfeld_pairs(3, 0, 1, 2)
    escape, digest = run(spec), tmodrel.status(run.folder).digest
    paper = run(spec, method="paper")
    assert tmodrel.status(run.folder).digest == digest
    assert escape["matrix_columns"].isna().all()
    assert (paper["matrix_columns"] >= 3).all()
    run(drinfeld_pairs(3, 0, 2, 1))
    assert tmodrel.status(run.folder).digest != digest


def test_a_sweep_of_several_parts_agrees_with_the_papers_method(run, client):
    rows = run(drinfeld_pairs(2, 2, 6, 7))
    assert rows["case"].tolist() == list(range(7 * 127 * 255))
    assert len(list(run.folder.glob("*.parquet"))) == 2
    record = tmodrel.reproduce(run.folder, client, sample=300, method="paper")
    assert (record["reproduced"], record["compared"]) == (True, 300)


SPECIFICATIONS = {
    "curves": {
        "task": "torsion",
        "q": 3,
        "extension": "c^2 = f",
        "phi": "theta + tau",
        "name": "curves",
        "grid": {"f": polynomials(2)},
    },
    "listed curves": {
        "task": "polylog",
        "q": 2,
        "s": [1],
        "grid": {
            "extension": ["c^2 + theta*c + a", "c^2 + a^2", ""],
            "a": ["theta", "1"],
            "u": {"kind": "riemann-roch", "divisor": {"infinity": 1}},
        },
    },
    "names": {
        "task": "relations",
        "variables": {"T": "theta"},
        "phi": [["T", 1], ["a*tau", "T"]],
        "points": [["0", "T^n"], ["2x", "1/(x - T)"]],
        "grid": {"q": [2, 4], "n": [0, "q"], "a": ["T + z", "tau"], "x": polynomials(1)},
    },
    "indices": {
        "task": "multizeta",
        "s": ["n", "q*(q - 1)"],
        "grid": {"q": [2, 3], "n": [0, 1, 2]},
    },
    "listed points": {
        "task": "polylog",
        "q": 2,
        "grid": {"s": [[1], [1, 1]], "u": [["x"], ["x", 1]], "x": ["theta", "0"]},
    },
    "beyond 64 bits": drinfeld_pairs(3, 20, 50, 50, sample=20, seed=3),
}


@pytest.mark.parametrize("name", SPECIFICATIONS)
def test_each_row_is_the_answer_to_its_own_problem(run, client, name):
    rows = run(SPECIFICATIONS[name])
    assert rows["case"].is_unique
    assert rows["case"].is_monotonic_increasing
    assert (rows["status"] == "ok").any()
    for row in rows.to_dict("records"):
        if "u" in row and None in plain_cell(row["u"]):
            assert "not irreducible" in row["message"]
            continue
        (answer,) = tmodrel.solve_all([tmodrel.problem_of(run.folder, row)])
        for key in answer.keys() - {"seconds", "message"}:
            assert plain_cell(row[key]) == answer[key]
    assert tmodrel.reproduce(run.folder, client)["compared"] == len(rows)


def test_a_reducible_curve_is_an_invalid_row(run):
    rows = run(SPECIFICATIONS["curves"])
    squares = {"1", "theta^2", "theta^2 + 2*theta + 1", "theta^2 + theta + 1"}
    assert set(rows[rows["status"] == "invalid"]["f"]) == squares
    assert rows[rows["f"] == "2*theta"]["invariants"].tolist() == [["t"]]


def test_the_seed_chooses_the_sample(run):
    first, again, other = (
        run(drinfeld_pairs(2, 13, 13, 13, sample=50, seed=seed)) for seed in (1, 1, 2)
    )
    assert first["case"].tolist() == again["case"].tolist() != other["case"].tolist()
    assert len(first) == 50


def test_a_sweep_keeps_what_it_read_from_a_file(run, client, tmp_path):
    (tmp_path / "x.csv").write_text("x\ntheta\ntheta^2\n")
    spec = {"task": "relations", "q": 2, "phi": "theta + tau", "points": ["x"]}
    rows = run(spec | {"grid": {"x": {"kind": "file", "path": str(tmp_path / "x.csv")}}})
    (tmp_path / "x.csv").unlink()
    assert rows["rank"].tolist() == [1, 0]
    assert tmodrel.reproduce(run.folder, client)["compared"] == 2


# Any use of this client would fail.
IDLE = SimpleNamespace(submit=None)


SMALL = drinfeld_pairs(3, 0, 1, 1)


@pytest.fixture(scope="module")
def small(client, tmp_path_factory):
    return tmodrel.sweep(SMALL, tmp_path_factory.mktemp("small"), client).folder


@pytest.fixture
def copy(small, tmp_path):
    return shutil.copytree(small, tmp_path / "copy")


def resume(folder, client):
    return tmodrel.sweep(SMALL, folder, client)


def test_a_finished_sweep_does_no_work(copy):
    before = snapshot(copy)
    assert resume(copy, IDLE).complete
    assert snapshot(copy) == before


def test_another_specification_is_refused_and_changes_nothing(copy, tmp_path):
    before = snapshot(copy)
    with pytest.raises(tmodrel.InputError, match="different specification"):
        tmodrel.sweep(drinfeld_pairs(2, 1, 2, 2), copy)
    with pytest.raises(tmodrel.InputError, match="among the parts"):
        tmodrel.sweep(drinfeld_pairs(2, 1, 2, 2), copy / "inner")
    assert snapshot(copy) == before
    with pytest.raises(tmodrel.InputError, match="holds other files"):
        tmodrel.sweep(drinfeld_pairs(2, 1, 2, 2), tmp_path)


def flip_a_bit(part):
    data = bytearray(part.read_bytes())
    data[len(data) // 3] ^= 1
    part.write_bytes(data)


@pytest.mark.parametrize(
    "damage",
    [
        flip_a_bit,
        lambda part: part.write_bytes(part.read_bytes()[:-20]),
        lambda part: part.write_bytes(b""),
        lambda part: part.unlink(),
        lambda part: shutil.copy(part, part.with_name("part-000-0000000000001.parquet")),
    ],
)
def test_a_damaged_part_is_noticed_and_recomputed(copy, small, client, damage):
    damage(next(copy.glob("*.parquet")))
    assert tmodrel.status(copy).damaged
    assert not tmodrel.reproduce(copy, client, sample=5)["reproduced"]
    with pytest.raises(tmodrel.InputError, match="damaged or missing"):
        tmodrel.load(copy)
    assert resume(copy, client).digest == tmodrel.status(small).digest
    assert len(pd.read_parquet(copy)) == 2 * 8 * 8


def test_a_lost_manifest_is_restored_without_work(copy, small):
    (copy / "_manifest.json").write_text("{")
    assert resume(copy, IDLE).digest == tmodrel.status(small).digest


def test_reproduce_names_the_case_that_differs_and_changes_nothing(copy, client):
    part = next(copy.glob("*.parquet"))
    rows = pd.read_parquet(part)
    rows.loc[123, "rank"] = 7
    rows.to_parquet(part)
    before = snapshot(copy)
    record = tmodrel.reproduce(copy, client, sample=3)
    assert [(d["case"], d["stored"]) for d in record["differences"]] == [(123, {"rank": 7})]
    assert not record["reproduced"]
    assert snapshot(copy) == before


def test_a_newer_format_is_refused(copy):
    manifest = json.loads((copy / "_manifest.json").read_text())
    (copy / "_manifest.json").write_text(json.dumps(manifest | {"format_version": 99}))
    with pytest.raises(tmodrel.InputError, match="upgrade"):
        tmodrel.load(copy)


@pytest.mark.parametrize(
    "folder", sorted(DATA.glob("format_*/*")), ids=lambda path: f"{path.parent.name}-{path.name}"
)
def test_every_stored_format_opens_whole_and_reproduces(folder, client, tmp_path):
    found, manifest = tmodrel.status(folder), json.loads((folder / "_manifest.json").read_text())
    assert Counter(tmodrel.load(folder)["status"]) == Counter(
        pq.read_table(folder)["status"].to_pylist()
    )
    assert found.done == found.cases > 0
    record = tmodrel.reproduce(folder, client)
    assert (record["reproduced"], record["compared"]) == (True, found.cases)
    assert tmodrel.sweep(manifest["specification"], tmp_path, client).digest == found.digest


def test_a_long_list_reaches_the_workers(run):
    values = [f"theta^{n % 3} + 0*{n}" for n in range(6000)]
    rows = run(
        {"task": "relations", "q": 2, "phi": "theta + tau", "points": ["x"], "grid": {"x": values}}
    )
    assert rows["rank"].tolist() == [1, 1, 0] * 2000


def test_what_one_method_cannot_reach_is_undecided_and_the_other_can_retry_it(run, client):
    spec = {
        "task": "relations",
        "q": 2,
        "phi": "theta + tau",
        "points": ["x", "theta^30000"],
        "grid": {"x": [1]},
    }
    assert run(spec, method="paper")["status"].tolist() == ["memory"]
    record = tmodrel.reproduce(run.folder, client)
    assert (record["reproduced"], record["compared"], record["differing"]) == (False, 0, 0)
    tmodrel.sweep(spec, run.folder, client, retry=True)
    assert tmodrel.load(run.folder)["relations"].tolist() == [[["t^2 + t", "0"]]]


@pytest.mark.parametrize("name", ["a", "z"])
def test_entries_of_u_from_a_file_take_the_value_of_an_axis(run, tmp_path, name):
    """Where the axis is 0, each u is 1, and Li_2(1) is zeta(2), which is Eulerian at q = 3."""
    (tmp_path / "u.csv").write_text("u\n" + "".join(f"{name}*theta^{n} + 1\n" for n in range(16)))
    u = {"kind": "file", "path": str(tmp_path / "u.csv")}
    spec = {"task": "polylog", "q": 3, "s": [2], "grid": {name: [0], "u": u}}
    assert run(spec)["eulerian"].tolist() == [True] * 16
    with pytest.raises(tmodrel.InputError, match=f"depend on the axis '{name}'"):
        run(spec | {"domain": "polydisc"})


@pytest.mark.parametrize(
    "alter",
    [
        lambda manifest: manifest["specification"].update(phi="theta + tau"),
        lambda manifest: manifest.update(specification=None),
        lambda manifest: manifest.update(identity="0"),
        lambda manifest: manifest.pop("digest"),
    ],
)
def test_an_altered_manifest_is_refused_until_a_rerun_restores_it(copy, small, alter):
    manifest = json.loads((copy / "_manifest.json").read_text())
    alter(manifest)
    (copy / "_manifest.json").write_text(json.dumps(manifest))
    for read in (tmodrel.status, tmodrel.load, lambda folder: tmodrel.problem_of(folder, 0)):
        with pytest.raises(tmodrel.InputError, match="is damaged"):
            read(copy)
    with pytest.raises(tmodrel.InputError, match="different specification"):
        tmodrel.sweep(drinfeld_pairs(2, 1, 2, 2), copy)
    assert resume(copy, IDLE).digest == tmodrel.status(small).digest
    assert tmodrel.problem_of(copy, 0) == tmodrel.problem_of(small, 0)
