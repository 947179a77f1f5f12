"""A sweep called from a notebook, a pool or a script with a log."""

import subprocess
import sys

import numpy as np
import pytest

import tmodrel
from child_jobs import failing_job
from commands import command, drinfeld_pairs, saved
from tmodrel._guard import DeathError, Guard

SPEC = drinfeld_pairs(2, 1, 1, 1)

# Ctrl-C arrives in the middle of importing a module, and then the sweep is run again.
INTERRUPTED = """
import signal, sys, tmodrel
def interrupt(event, arguments, left=["distributed.worker"]):
    if event == "import" and arguments[0] in left:
        left.clear()
        signal.raise_signal(signal.SIGINT)
sys.addaudithook(interrupt)
try:
    tmodrel.sweep({spec}, "out", workers=1)
except KeyboardInterrupt:
    print("distributed" in sys.modules, signal.getsignal(2) is signal.default_int_handler)
print(tmodrel.sweep({spec}, "out", workers=1).complete)
"""
POOLED = """
import multiprocessing, tmodrel
def run(folder):
    return tmodrel.sweep({spec}, folder, workers=1).complete
run("first")
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.map(run, ["out"]))
"""


@pytest.mark.parametrize(
    ("script", "printed"),
    [(INTERRUPTED, "True True\nTrue\n"), (POOLED, "[True]\n")],
    ids=["interrupted", "pooled"],
)
def test_scripts(tmp_path, script, printed):
    line = [sys.executable, "-c", script.format(spec=SPEC)]
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, timeout=240)
    assert done.stdout == printed, done.stderr


def test_progress_in_a_log_is_lines(tmp_path):
    line = [sys.executable, "-m", "tmodrel", "sweep", saved(SPEC, tmp_path / "s.toml")]
    log = subprocess.run([*line, "--out", tmp_path / "out", "--workers", "1"], capture_output=True)
    assert b"27 of 27 cases after" in log.stderr
    assert b"\r" not in log.stderr


def test_any_integer_counts_workers(client, tmp_path):
    assert tmodrel.sweep(SPEC, tmp_path, client, workers=np.int64(1)).complete


def test_an_exception_in_the_child_is_reported():
    with Guard() as guard, pytest.raises(DeathError, match="status 1: EOFError: planted"):
        list(guard.run(failing_job))


def test_an_unexpected_error_has_a_status_of_its_own(tmp_path):
    planted = "import tmodrel._solving as s; s.read_problems = None"
    (tmp_path / "sitecustomize.py").write_text(planted)
    done = command("solve", "any.toml", env={"PYTHONPATH": str(tmp_path)})
    assert done.returncode == 5
    assert "internal error" in done.stderr


def test_a_dry_run_estimates_the_disk_space_and_explains_a_slow_path(run):
    spec = drinfeld_pairs(2, 2, 7, 7)
    found = tmodrel.dry_run(spec)
    assert (found.cases, found.at_least, found.why_one_by_one) == (len(run(spec)), False, None)
    stored = sum(path.stat().st_size for path in run.folder.glob("*.parquet"))
    assert stored / 2 < found.disk_bytes < stored * 2
    assert "method" in tmodrel.dry_run(SPEC, method="paper").why_one_by_one
