"""Jobs on real workers that hang, fail or are far away."""

import signal
import sys
import time
from contextlib import ExitStack, contextmanager
from functools import partial
from operator import truediv
from types import SimpleNamespace

import psutil
import pytest

import tmodrel
from clusters import frozen, joined, logged_job, scheduler, slow_link, starts, worker
from commands import started, wait_for
from references import ROOT
from tmodrel._runner import Cluster, ClusterChoice, Jobs, Progress, job_results, jobs


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    """A scheduler with two workers of two threads. `workers` has their addresses, by process."""
    with ExitStack() as stack:
        process, address = stack.enter_context(scheduler(tmp_path_factory.mktemp("pair")))
        hosts = {name: stack.enter_context(worker(address, "--name", name)) for name in "ab"}
        workers = {host.pid: joined(address, name) for name, host in hosts.items()}
        yield SimpleNamespace(process=process, address=address, workers=workers)


@contextmanager
def open_jobs(address, folder, patience=600, threads=4):
    with (
        Cluster(ClusterChoice(scheduler=address, patience=patience)) as cluster,
        Jobs(cluster, folder, Progress(False)) as running,
    ):
        results_until(running, lambda: running.threads == threads)
        yield running


def results_until(running, condition):
    found = []

    def step():
        found.extend(filter(None, [running.wait()]))
        return condition()

    wait_for(step)
    return found


def all_results(running):
    return results_until(running, lambda: not running)


def test_the_job_of_a_frozen_worker_goes_elsewhere(pair, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(jobs, "_STUCK", float("inf"))
    said = []

    def hears(words):
        said.append(capsys.readouterr().err)
        return words in "".join(said)

    with open_jobs(pair.address, tmp_path, patience=3) as running:
        running.submit(partial(logged_job, "job", held=1), "tag")
        first = wait_for(lambda: starts(tmp_path, "job"))[0]
        with frozen(psutil.Process(first)):
            assert all_results(running) == [("tag", b"")]
        assert hears(f"{pair.workers[first]}: no heartbeat")
        assert results_until(running, lambda: hears(f"{pair.workers[first]} again")) == []
    assert set(starts(tmp_path, "job")) == pair.workers.keys()


def test_a_stuck_job_is_repeated_once_and_never_holds_up_new_ones(pair, tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "_STUCK", 0)
    with open_jobs(pair.address, tmp_path) as running:
        running.submit(partial(logged_job, "stuck", held=1), "stuck")
        assert all_results(running) == [("stuck", b"")]

        running.submit(partial(logged_job, "long", held=99), "long")
        results_until(running, lambda: len(starts(tmp_path, "long")) == 2)
        assert not any(running.wait() for _ in range(8))
        assert sorted(starts(tmp_path, "long")) == sorted(pair.workers)

        for name in "xyz":
            running.submit(partial(logged_job, name, held=99), name)
        results_until(running, lambda: all(starts(tmp_path, name) for name in "xyz"))
        (tmp_path / "go").touch()
        assert sorted(tag for tag, _ in all_results(running)) == ["long", "x", "y", "z"]


def test_results_that_take_seconds_to_arrive_are_computed_once(pair, tmp_path):
    size = 100_000
    with slow_link(pair.address, size) as address, open_jobs(address, tmp_path) as running:
        for name in "abcd":
            running.submit(partial(logged_job, name, size=size), name)
        found = all_results(running)
    assert {tag: len(data) for tag, data in found} == dict.fromkeys("abcd", size)
    assert [len(starts(tmp_path, name)) for name in "abcd"] == [1] * 4


def test_a_worker_whose_results_are_slow_to_come_does_not_take_all_the_jobs(pair, tmp_path):
    with open_jobs(pair.address, tmp_path) as running:
        slow, fetch = min(pair.workers.values()), running._fetch
        running._fetch = lambda attempt: attempt.worker == slow or fetch(attempt)
        for number in range(20):
            results_until(running, lambda: running.has_room)
            running.submit(partial(logged_job, "job"), number)
        results_until(running, lambda: len(running) <= 4)


def test_one_failing_worker_is_named_and_only_all_of_them_stop_the_run(pair, tmp_path, capsys):
    bad = min(pair.workers)
    with open_jobs(pair.address, tmp_path) as running:
        for name in "abcd":
            running.submit(partial(logged_job, name, fails_in=[bad]), name)
        assert sorted(tag for tag, _ in all_results(running)) == list("abcd")
        assert f"{pair.workers[bad]}: planted" in capsys.readouterr().err
        running.submit(partial(logged_job, "e", fails_in=list(pair.workers)), "e")
        with pytest.raises(tmodrel.RunError, match=r"on the worker tcp://.*planted"):
            all_results(running)


def test_a_pass_gives_every_result_raises_a_bug_and_leaves_nothing_behind(pair, tmp_path):
    tagged = [(size, partial(logged_job, str(size), size=size)) for size in range(30)]
    with Cluster(ClusterChoice(scheduler=pair.address)) as cluster:
        found = job_results(cluster, tmp_path, tagged, Progress(False))
        assert sorted((tag, len(data)) for tag, data in found) == [(n, n) for n in range(30)]
        with pytest.raises(TypeError, match="keyword"):
            list(job_results(cluster, 1, [(0, truediv)], Progress(False)))
    with Cluster(ClusterChoice(scheduler=pair.address)) as cluster:
        ask = cluster.client.run_on_scheduler
        wait_for(
            lambda: (
                not ask(lambda dask_scheduler: [*dask_scheduler.task_metadata])
                and not ask(lambda dask_scheduler: [*dask_scheduler.tasks])
            )
        )


def test_a_run_outlives_the_connection_of_its_lookout(pair, tmp_path):
    def cut(token, dask_scheduler):
        comms = [comm for comm, operation in dask_scheduler._comms.items() if operation == token]
        for comm in comms:
            comm.abort()
        return len(comms)

    with open_jobs(pair.address, tmp_path) as running:
        before = running._link.census.workers
        assert running._link.client.run_on_scheduler(cut, running._link.token)
        results_until(running, lambda: running._link.census.workers is not before)
        running.submit(partial(logged_job, "job"), "tag")
        assert all_results(running) == [("tag", b"")]


def test_a_scheduler_that_thaws_in_time_costs_nothing(pair, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("tmodrel._runner.link._MOST_SILENCE", 600)
    with open_jobs(pair.address, tmp_path, patience=1) as running:
        with frozen(pair.process):
            running.submit(partial(logged_job, "job"), "tag")
            results_until(running, lambda: "has not answered" in capsys.readouterr().err)
        assert all_results(running) == [("tag", b"")]
        results_until(running, lambda: "answers again" in capsys.readouterr().err)


OWN_CLUSTER = """
from distributed import Client, LocalCluster
from tmodrel._runner import Cluster, ClusterChoice
local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
with LocalCluster(n_workers=0, **local) as theirs, Client(theirs) as client:
    with Cluster(ClusterChoice(client)) as cluster:
        cluster.check()
print("closed")
"""


def test_a_cluster_that_is_closed_right_after_a_run_has_no_complaint():
    with started([sys.executable, "-c", OWN_CLUSTER]) as script:
        output = script.communicate()[0]
    assert "closed" in output
    assert "Traceback" not in output


SUSPENDED = """
import signal
from child_jobs import overrunning_job
from tmodrel._guard import DeathError, Guard
try:
    with Guard() as guard:
        for _ in guard.run(overrunning_job):
            signal.raise_signal(signal.SIGSTOP)
except DeathError as death:
    print(death.status, death.attempts > 1)
"""


def test_a_case_is_not_blamed_for_the_time_its_job_was_suspended():
    with started([sys.executable, "-c", SUSPENDED], {"PYTHONPATH": str(ROOT / "tests")}) as job:
        wait_for(lambda: job.status() == psutil.STATUS_STOPPED)
        time.sleep(1.1)
        job.send_signal(signal.SIGCONT)
        assert job.communicate()[0] == "timeout True\n"


@pytest.mark.parametrize("value", ["0", "-3", "soon", "nan", "inf"])
def test_a_bad_patience_is_refused(value, monkeypatch):
    monkeypatch.setenv("TMODREL_PATIENCE", value)
    with pytest.raises(tmodrel.InputError, match="TMODREL_PATIENCE must be"):
        ClusterChoice()
