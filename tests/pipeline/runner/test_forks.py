"""The fork server, and the workers of this machine that come from it."""

import os
import signal
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

import tmodrel
from clusters import faulty_worker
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
    started,
    wait_for,
)
from processes import preload
from tmodrel._guard import Fork, last_output, scratch_file
from tmodrel._runner import local

SPEC = drinfeld_pairs(2, 1, 2, 2)


@pytest.fixture(autouse=True)
def server():
    preload()


@pytest.mark.parametrize(
    ("function", "code", "said"),
    [
        (partial(os.write, 1, b"out"), 0, "out"),
        (partial(os._exit, 7), 7, ""),
        (partial(int, "x"), 1, "ValueError"),
        (partial(signal.raise_signal, signal.SIGALRM), -signal.SIGALRM, ""),
    ],
)
def test_a_fork_tells_how_it_ended(function, code, said):
    with scratch_file() as output:
        fork = Fork("test", function, ["no_such_module"], output.fileno())
        assert fork.wait() == code
        assert said in last_output(output)
        fork.close()


def test_a_fork_has_the_folder_and_the_environment_of_the_moment(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PLANTED", "now")
    with scratch_file() as output:
        fork = Fork("test", partial(os.system, "echo $PLANTED > seen"), [], output.fileno())
        assert fork.wait() == 0
        fork.close()
    assert (tmp_path / "seen").read_text() == "now\n"


def test_closing_kills_one_fork_even_if_it_is_frozen():
    with scratch_file() as output:
        forks = [Fork("test", partial(time.sleep, 600), [], output.fileno()) for _ in range(2)]
        first, second = (psutil.Process(fork.pid) for fork in forks)
        first.suspend()
        forks[0].close(120)
        assert (alive([first, second]), forks[1].wait(0)) == ([second], None)
        forks[1].close(120)
    assert [fork.wait() for fork in forks] == [-signal.SIGKILL] * 2


def test_a_sweep_outlives_its_fork_server(run, tmp_path):
    run(SPEC)
    line = ["sweep", saved(SPEC, tmp_path / "s.toml"), "--out", tmp_path / "out", "--workers", 1]
    with started([*TMODREL, *line], faults({"*": 0.02})) as sweep:
        wait_for(lambda: case_processes(sweep))
        _, *others = family(sweep)
        kill(named("tmodrel-forks", sweep))
        output = sweep.communicate()[0]
    assert (sweep.returncode, alive(others)) == (0, []), output
    assert tmodrel.status(tmp_path / "out").digest == tmodrel.status(run.folder).digest


def test_a_worker_that_is_frozen_from_the_start_is_not_waited_for(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("TMODREL_PATIENCE", "2")
    monkeypatch.setattr(local, "_work", partial(faulty_worker, {"tmodrel-0": "freeze"}))
    before = named("tmodrel-worker", psutil.Process())
    assert tmodrel.sweep(SPEC, tmp_path, workers=2).complete
    assert "of the 2 workers on this machine did not start within 2 s" in capsys.readouterr().err
    wait_for(lambda: set(alive(named("tmodrel-worker", psutil.Process()))) <= set(before))


def test_a_worker_that_fails_to_start_is_replaced_but_not_for_ever(tmp_path, monkeypatch):
    monkeypatch.setattr(local, "_work", partial(faulty_worker, {"tmodrel-0": "raise"}))
    assert tmodrel.sweep(SPEC, tmp_path / "once", workers=1).complete
    monkeypatch.setattr(local, "_work", partial(faulty_worker, {"*": "raise"}))
    with pytest.raises(tmodrel.RunError, match="did not start: OSError: planted"):
        tmodrel.sweep(SPEC, tmp_path / "always", workers=1)


def test_a_scheduler_that_cannot_start_is_no_internal_error(tmp_path):
    (file := tmp_path / "file").touch()
    line = "sweep", saved(SPEC, tmp_path / "s.toml"), "--out", tmp_path / "out"
    done = command(*line, env={"DASK_TEMPORARY_DIRECTORY": str(file)})
    assert done.returncode == 4
    assert "did not start: NotADirectoryError" in done.stderr


def test_importing_the_package_leaves_numpy_for_the_command_to_set_up():
    script = "import sys, tmodrel._cli; print('numpy' in sys.modules, tmodrel.__version__)"
    with started([sys.executable, "-c", script]) as process:
        assert process.communicate()[0] == f"False {tmodrel.__version__}\n"


# Each script starts with a server, and a fork that is still running.
CALLER = """
import os, resource, signal, sys
from functools import partial
from tmodrel._guard import Fork, forks
def shell(line):
    Fork("test", partial(os.system, line), [], 1).wait()
earlier = Fork("test", signal.pause, [], 1)
earlier.pid
"""
RESTRICTED = """
resource.setrlimit(resource.RLIMIT_NOFILE, (99, 99))
shell("ulimit -n")
shell(f"test $(nice) = {os.nice(1)} && echo nice")
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
shell("nproc")
print(earlier.wait(0))
"""
# The copy is made while a thread would be starting a process, and goes on when its parent is gone.
COPIED = """
gone, held = os.pipe()
forks._lock.acquire()
if os.fork():
    os.kill(os.getpid(), signal.SIGKILL)
signal.alarm(120)
os.close(held)
os.read(gone, 1)
shell("echo alone")
print(earlier.wait())
"""
STOPPED = """
with open(f"/proc/{earlier.pid}/stat") as status:
    server = int(status.read().split()[3])
os.kill(server, signal.SIGSTOP)
os.waitpid(server, os.WUNTRACED)
shell("echo woken")
"""
HOMELESS = """
os.rmdir(os.getcwd())
sys.path.append("relative")
shell("pwd")
"""


@pytest.mark.parametrize(
    ("script", "printed"),
    [
        (RESTRICTED, "99\nnice\n1\nNone\n"),
        (COPIED, "alone\n-9\n"),
        (STOPPED, "woken\n"),
        (HOMELESS, "/\n"),
    ],
    ids=["restricted", "copied", "stopped", "homeless"],
)
def test_what_changes_after_the_first_fork(tmp_path, script, printed):
    line = [sys.executable, "-c", CALLER + script]
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, timeout=240)
    assert done.stdout == printed, done.stderr


def test_a_sweep_needs_no_standard_error(client, tmp_path, monkeypatch, capsys):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", None)
        assert tmodrel.sweep(SPEC, tmp_path, client, progress=True).complete
    assert not capsys.readouterr().out


def test_a_closed_stream_is_an_empty_one():
    line = ["sh", "-c", '"$@" <&- >&- 2>&-', "sh", *TMODREL, "solve", "-"]
    assert subprocess.run(line, timeout=240).returncode == 2
