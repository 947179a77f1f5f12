"""Real processes are stopped in every way, and the sweep ends with the digest of a clean run."""

import os
import random
import resource
import signal
import time

import pandas as pd
import psutil
import pytest

import tmodrel
from commands import (
    TMODREL,
    alive,
    case_processes,
    command,
    drinfeld_pairs,
    family,
    faults,
    kill,
    named,
    saved,
    snapshot,
    started,
    wait_for,
)

SPEC = drinfeld_pairs(2, 2, 4, 4)
SIZE = 7 * 31 * 31
# Slow enough that no run finishes before it is stopped.
SLOW = faults({"*": 0.02})


@pytest.fixture(scope="module")
def digest(client, tmp_path_factory):
    return tmodrel.sweep(SPEC, tmp_path_factory.mktemp("clean"), client).digest


@pytest.fixture
def line(tmp_path):
    return ["sweep", saved(SPEC, tmp_path / "spec.toml"), "--out", tmp_path / "out"]


def stored(folder):
    """The number of rows, read as a user would at any moment."""
    if not list(folder.glob("*.parquet")):
        return 0
    cases = pd.read_parquet(folder, columns=["case"])["case"]
    assert cases.is_unique
    return len(cases)


def finish(line, digest):
    assert command(*line, "--workers", 1).returncode == 0
    assert tmodrel.status(line[-1]).digest == digest
    assert pd.read_parquet(line[-1])["case"].tolist() == list(range(SIZE))


def test_signals_stop_a_run_cleanly_and_a_second_run_is_refused(line, digest, tmp_path):
    out = line[-1]
    for number, send in ((signal.SIGINT, os.killpg), (signal.SIGTERM, os.kill)):
        before = stored(out)
        with started([*TMODREL, *line, "--workers", 2], SLOW) as sweep:
            wait_for(lambda before=before: stored(out) > before)
            members = family(sweep)
            listening = [
                c for p in members for c in p.net_connections() if c.status == psutil.CONN_LISTEN
            ]
            assert {c.laddr.ip for c in listening} == {"127.0.0.1"}
            with pytest.raises(tmodrel.InputError, match="another sweep is running"):
                tmodrel.sweep(SPEC, out)
            assert tmodrel.status(out).running
            send(sweep.pid, number)
            output = sweep.communicate()[0]
        assert sweep.returncode == 128 + number
        assert "Traceback" not in output
        wait_for(lambda members=members: not alive(members))
    assert tmodrel.share(out, "dependent")[["low", "high"]].isna().all(axis=None)
    tmodrel.report(out, tmp_path / "partial.html")
    assert "not finished" in (tmp_path / "partial.html").read_text()
    finish(line, digest)


def kill_at_random(line, rng, count):
    """Kill so many processes of one run after another. Return the number of cases then done."""
    out, kills, seen = line[-1], 0, []
    while kills < count:
        with started([*TMODREL, *line, "--workers", rng.randint(1, 2)], SLOW) as sweep:
            for target in [
                *rng.choices(["case", "worker"], k=rng.choice([0, 3, 4])),
                rng.choice(["driver", "all"]),
            ]:
                children = wait_for(lambda sweep=sweep: case_processes(sweep))
                time.sleep(rng.uniform(0, 2))
                if kills >= count - 1:
                    # However slow the machine, some kill must find results to lose.
                    wait_for(lambda: tmodrel.status(out).done)
                members = family(sweep)
                workers = named("tmodrel-worker", sweep)
                kill(
                    {
                        "case": children[:1],
                        "worker": workers[:1],
                        "driver": [sweep],
                        "all": members,
                    }[target]
                )
                kills += 1
                seen.append((stored(out), tmodrel.status(out).done))
            wait_for(lambda members=members: not alive(members))
    for counts in zip(*seen, strict=True):
        assert list(counts) == sorted(counts)
    return seen[-1][1]


def test_twenty_kills_at_random_moments_lose_and_double_nothing(line, digest):
    assert kill_at_random(line, random.Random(4), 20) < SIZE
    finish(line, digest)


def test_a_sweep_with_keep_survives_random_kills(line, client, tmp_path):
    spec = SPEC | {"run": {"keep": "dependent"}}
    saved(spec, line[1])
    assert kill_at_random(line, random.Random(5), 6) < SIZE
    resumed, clean = (tmodrel.sweep(spec, out, client) for out in (line[-1], tmp_path / "clean"))
    assert (resumed.digest, resumed.counts) == (clean.digest, clean.counts)


def test_a_sweep_whose_files_have_many_parts_survives_random_kills(line, client, tmp_path):
    spec, out, rng = drinfeld_pairs(2, 2, 8, 8, keep="dependent"), line[-1], random.Random(7)
    saved(spec, line[1])
    for goal in sorted(rng.sample(range(10**5, 10**6), 3)):
        with started([*TMODREL, *line, "--workers", 1], faults({"batch": 3e-6})) as sweep:
            wait_for(lambda goal=goal: stored(out) and tmodrel.status(out).done > goal)
            time.sleep(rng.uniform(0, 0.3))
            kill(family(sweep))
        found = tmodrel.status(out)
        assert (found.damaged, found.done - found.dropped) == ([], stored(out))
    resumed, clean = (tmodrel.sweep(spec, each, client) for each in (out, tmp_path / "clean"))
    assert (resumed.digest, resumed.counts) == (clean.digest, clean.counts)
    assert len(list(out.glob("*.parquet"))) == 5
    by_degree = (tmodrel.share(x.folder, "dependent", "degree(x, y)") for x in (resumed, clean))
    pd.testing.assert_frame_equal(*by_degree)


def test_a_sweep_that_reuses_survives_random_kills(line, client, digest, tmp_path):
    old = tmodrel.sweep(drinfeld_pairs(2, 2, 3, 3), tmp_path / "old", client)
    line[2:2] = ["--reuse", old.folder]
    with started([*TMODREL, *line, "--workers", 1], SLOW) as sweep:
        # The manifest is written just before the old cases are taken.
        wait_for((line[-1] / "_manifest.json").exists)
        kill(family(sweep))
    assert old.cases <= kill_at_random(line, random.Random(6), 6) < SIZE
    finish(line, digest)
    both = pd.read_parquet(old.folder).merge(
        pd.read_parquet(line[-1]), on=["g", "x", "y", "seconds"]
    )
    assert len(both) == old.cases


def test_a_hung_case_does_not_outlive_a_killed_driver(line):
    with started([*TMODREL, *line, "--workers", 1], faults({"*": "hang"})) as sweep:
        (child,) = wait_for(lambda: case_processes(sweep))
        wait_for(lambda: "numpy" in "".join(m.path for m in child.memory_maps()))
        members = family(sweep)
        sweep.kill()
        wait_for(lambda: not alive(members))
    assert len(pd.read_parquet(line[-1])) == 0


def test_a_full_disk_stops_the_run_and_spoils_nothing(line, digest):
    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    # Under this limit, Python would leave its bytecode cut short.
    env = {"PYTHONDONTWRITEBYTECODE": "1"}
    done = command(*line, "--workers", 1, env=env, preexec_fn=small_files)
    assert done.returncode == 4
    assert "Traceback" not in done.stderr
    assert stored(line[-1]) < SIZE
    finish(line, digest)
    before = snapshot(line[-1])
    assert "finished" in command(*line).stdout
    assert snapshot(line[-1]) == before


def test_a_dry_run_counts_and_writes_nothing(line):
    done = command(*line, "--dry-run")
    assert f"{SIZE:,} cases" in done.stdout
    assert "Estimated time" in done.stdout
    assert not line[-1].exists()
