"""Locks that fail, and rows too large for Arrow's usual types."""

import errno
import fcntl
import random
import resource

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest

import tmodrel
from commands import TMODREL, drinfeld_pairs, faults, polynomials, saved, started, wait_for
from tmodrel._store import Folder, Writer, cut_at, from_ranges, position_at, range_count, to_ranges


def test_two_drivers_without_a_lock_both_finish_and_store_each_case_once(client, tmp_path):
    spec, out = drinfeld_pairs(2, 0, 3, 3), tmp_path / "out"
    line = [*TMODREL, "sweep", saved(spec, tmp_path / "s.toml"), "--out", out, "--workers", 1]
    with started(line, faults({"*": 0.02})) as first:
        wait_for(lambda: (out / "_manifest.json").exists())
        (out / "_lock").unlink()
        with started(line, faults({"*": 0.015})) as second:

            def both_have_ended():
                if list(out.glob("*.parquet")):
                    assert pd.read_parquet(out, columns=["case"])["case"].is_unique
                codes = [first.poll(), second.poll()]
                if 0 in codes:
                    assert len(pd.read_parquet(out, columns=["case"])) == 15 * 15
                return None not in codes and codes

            assert wait_for(both_have_ended) == [0, 0]
    assert tmodrel.status(out).digest == tmodrel.sweep(spec, tmp_path / "clean", client).digest
    assert list(out.glob("_incoming*")) == []


SEARCH = {"task": "multizeta", "search": {"q": [2], "max_weight": 8}}


@pytest.mark.parametrize("times", [1, 100])
def test_a_part_that_is_undone_behind_the_runs_back_is_computed_again(
    client, tmp_path, monkeypatch, times
):
    """Were the search to build on the emptied part, it would end early and call itself complete."""
    close, undone = Writer.close, []

    def undo(writer):
        close(writer)
        if len(undone) < times:
            undone.append(writer.write_empty_file())

    monkeypatch.setattr(Writer, "close", undo)
    if times == 1:
        mended, clean = (
            tmodrel.sweep(SEARCH, tmp_path / name, client) for name in ("out", "clean")
        )
        assert (mended.digest, len(undone)) == (clean.digest, 1)
    else:
        with pytest.raises(tmodrel.RunError, match="keep changing"):
            tmodrel.sweep(SEARCH, tmp_path / "out", client)


def test_a_file_system_without_locks_will_do(client, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(fcntl, "flock", refuse)
    (tmp_path / "_incoming-left-by-a-kill").write_bytes(b"PAR1")
    found = tmodrel.sweep(drinfeld_pairs(2, 0, 1, 1), tmp_path, client)
    assert (found.complete, found.running, list(tmp_path.glob("_incoming*"))) == (True, False, [])


def test_a_write_outlasts_the_loss_of_its_temporary_file(tmp_path, monkeypatch):
    lost = []

    def lose_once(_):
        if not lost:
            lost.extend(path.unlink() for path in tmp_path.glob("_incoming*"))

    monkeypatch.setattr("os.fsync", lose_once)
    Folder(tmp_path).write((0, 0), b"rows", None)
    assert len(lost) == 1
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"rows"]


# It is 1, in 18 KB.
LONG = "1" + " " * 18_000 + "+ 0"


def test_a_long_value_in_many_cases_runs_resumes_and_is_read(client, tmp_path):
    """Written out in each row, the value would take 2.4 GB in one part, which Arrow cannot hold."""
    spec = drinfeld_pairs(2, 0, 8, 8)
    spec["grid"] |= {"g": [LONG], "y": polynomials(8, min_degree=8, zero=True)}
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    found = tmodrel.sweep(spec, tmp_path, client)
    max(tmp_path.glob("*.parquet")).unlink()
    assert tmodrel.sweep(spec, tmp_path, client).digest == found.digest
    for rows in (pd.read_parquet(tmp_path), tmodrel.load(tmp_path)):
        assert rows["g"].value_counts().to_dict() == {LONG: 511 * 257}
    assert tmodrel.reproduce(tmp_path, client, sample=20)["reproduced"]
    assert resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before < 10**6


@pytest.mark.parametrize(
    "grid",
    [{"g": [LONG, "0"], "points": [["x", "1"]]}, {"g": [1], "points": [["x", LONG], ["x"]]}],
    ids=["a name", "points"],
)
def test_how_long_values_are_held_changes_neither_rows_nor_digest(
    client, tmp_path, monkeypatch, grid
):
    spec = {"task": "relations", "q": 2, "phi": "theta + g*tau + tau^2"}
    spec["grid"] = grid | {"x": polynomials(3)}
    plain = tmodrel.sweep(spec, tmp_path / "plain", client)
    # The driver decides which columns are long, and merges so small a part itself.
    monkeypatch.setattr("tmodrel._store.rows.layout._LONG_COLUMN_BYTES", 10_000)
    monkeypatch.setattr("tmodrel._store.encoding.encoder._ROW_GROUP_BYTES", 1000)
    cut = tmodrel.sweep(spec, tmp_path / "cut", client)
    assert cut.digest == plain.digest
    assert pq.read_metadata(next(cut.folder.glob("*.parquet"))).num_row_groups > 1
    first, second = (pq.read_table(s.folder).drop_columns("seconds") for s in (plain, cut))
    assert first.to_pylist() == second.to_pylist()
    assert tmodrel.reproduce(cut.folder, client)["reproduced"]
    again = tmodrel.sweep(spec, tmp_path / "again", client, reuse=cut.folder)
    assert again.digest == plain.digest


def test_ranges_stand_for_their_positions():
    rng = random.Random(5)
    for _ in range(200):
        positions = sorted(rng.sample(range(40), rng.randint(2, 40)))
        ranges, count = to_ranges(np.array(positions)), rng.randrange(1, len(positions))
        assert (from_ranges(ranges).tolist(), range_count(ranges)) == (positions, len(positions))
        head, tail = (
            from_ranges(half).tolist() for half in cut_at(ranges, position_at(ranges, count))
        )
        assert (head, tail) == (positions[:count], positions[count:])
