"""Separate `dask scheduler` and `dask worker` processes, on loopback."""

import shutil
import socket
from contextlib import ExitStack

import pytest
from distributed import Security

import tmodrel
from clusters import frozen, joined, scheduler, slow_link, worker
from commands import (
    TMODREL,
    alive,
    case_processes,
    command,
    drinfeld_pairs,
    family,
    faults,
    kill,
    saved,
    started,
    wait_for,
)
from references import ROOT

SPEC = drinfeld_pairs(2, 2, 3, 4)


def sweep_on(address, tmp_path, content=SPEC):
    spec = saved(content, tmp_path / "s.toml")
    return ["sweep", spec, "--out", tmp_path / "out", "--scheduler", address]


def test_workers_join_and_leave_over_tls(run, tmp_path):
    run(SPEC)
    secrets = Security.temporary()
    (tmp_path / "cert.pem").write_text(secrets.tls_ca_file)
    (tmp_path / "key.pem").write_text(secrets.tls_client_key)
    tls = [
        "--tls-ca-file",
        tmp_path / "cert.pem",
        "--tls-cert",
        tmp_path / "cert.pem",
        "--tls-key",
        tmp_path / "key.pem",
    ]
    out = tmp_path / "out"
    with ExitStack() as stack:
        _, address = stack.enter_context(scheduler(tmp_path, "--protocol", "tls", *tls))
        sweep = stack.enter_context(started([*TMODREL, *sweep_on(address, tmp_path), *tls]))
        assert any("Waiting for workers" in line for line in sweep.stdout)
        with worker(address, *tls, env=faults({"*": 0.02})):
            wait_for(lambda: tmodrel.status(out).done)
        assert not tmodrel.status(out).complete
        second = stack.enter_context(worker(address, *tls))
        sweep.communicate()
        assert sweep.returncode == 0
        wait_for(lambda: not alive(case_processes(second)))
    assert address.startswith("tls://")
    assert tmodrel.status(out).digest == tmodrel.status(run.folder).digest


def test_a_killed_driver_leaves_no_case_running_and_a_killed_scheduler_is_reported(tmp_path):
    with (
        scheduler(tmp_path) as (process, address),
        worker(address, env=faults({"*": "hang"})) as host,
    ):
        line = [*TMODREL, *sweep_on(address, tmp_path)]
        with started(line):
            wait_for(lambda: case_processes(host))
        wait_for(lambda: not alive(case_processes(host)))
        with started(line, {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "2s"}) as sweep:
            wait_for(lambda: case_processes(host))
            kill(family(process))
            output = sweep.communicate()[0]
    assert sweep.returncode == 4
    assert "connection to the scheduler was lost" in output
    assert "Traceback" not in output


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("__version__ = '0.0.1'", "runs tmodrel 0.0.1"),
        ("raise ImportError('gone')", "cannot import"),
    ],
)
def test_a_worker_with_another_engine_is_named(tmp_path, source, message):
    engine = shutil.copytree(ROOT / "tmodrel_engine", tmp_path / "other" / "tmodrel_engine")
    with (engine / "__init__.py").open("a") as file:
        file.write(source)
    with (
        scheduler(tmp_path) as (_, address),
        worker(address, env={"PYTHONPATH": str(engine.parent), "PYTHONSAFEPATH": "1"}),
    ):
        done = command(*sweep_on(address, tmp_path))
    assert done.returncode == 2
    assert message in done.stderr
    assert tmodrel.status(tmp_path / "out").done == 0


@pytest.mark.parametrize(("package", "version"), [("python", "3.99.0"), ("dask", "2024.1.0")])
def test_a_late_worker_of_another_version_is_named_and_sent_nothing(tmp_path, package, version):
    preload = f"""import os
from distributed import Worker, versions
info = versions.get_package_info
versions.get_package_info = lambda names, real=info: real(names) | {{{package!r}: {version!r}}}
Worker.execute = lambda *_, **__: os._exit(9)
"""
    with ExitStack() as stack:
        _, address = stack.enter_context(scheduler(tmp_path))
        sweep = stack.enter_context(started([*TMODREL, *sweep_on(address, tmp_path)]))
        assert any("Waiting for workers" in line for line in sweep.stdout)
        late = stack.enter_context(worker(address, "--preload", preload))
        output = sweep.communicate(timeout=120)[0]
        assert alive([late])
    assert sweep.returncode == 2
    assert "the worker tcp://127.0.0.1:" in output
    assert f"{package} {version}" in output.lower()


def test_a_sweep_on_a_slow_link_goes_round_a_frozen_worker_and_a_deaf_one(run, tmp_path, capsys):
    run(SPEC)
    with ExitStack() as stack:
        _, address = stack.enter_context(scheduler(tmp_path))
        # This port is held and not listened on, so every call to the worker is refused.
        closed = stack.enter_context(socket.socket())
        closed.bind(("127.0.0.1", 0))
        deaf = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        listening = ["--listen-address", "tcp://127.0.0.1:0", "--contact-address", deaf]
        stack.enter_context(worker(address, "--name", "deaf", listening=listening))
        sleeper = stack.enter_context(worker(address, "--name", "sleeper"))
        stack.enter_context(worker(address, "--name", "sound", threads=1))
        names = {name: joined(address, name) for name in ("deaf", "sleeper", "sound")}
        with frozen(sleeper), slow_link(address, 125_000) as proxy:
            found = tmodrel.sweep(SPEC, tmp_path / "out", scheduler=proxy)
    assert found.digest == tmodrel.status(run.folder).digest
    said = capsys.readouterr().err
    assert names["deaf"] in said
    assert names["sleeper"] in said


def test_late_workers_take_waiting_cases_and_a_frozen_scheduler_stops_the_run(tmp_path):
    spec = {"task": "relations", "q": 3, "phi": "theta + tau", "points": ["x"]}
    spec |= {"grid": {"x": ["1", "theta", "1/theta"]}, "run": {"method": "paper"}}
    hanging = faults({"*": "hang"})
    with ExitStack() as stack:
        process, address = stack.enter_context(scheduler(tmp_path))
        first = stack.enter_context(worker(address, env=hanging, threads=1))
        line = [*TMODREL, *sweep_on(address, tmp_path, spec), "--patience"]
        # With this patience, no case is started again for being stuck.
        with started([*line, 600]):
            wait_for(lambda: case_processes(first))
            late = stack.enter_context(worker(address, env=hanging))
            wait_for(lambda: len(case_processes(late)) == 2)
        wait_for(lambda: not alive(case_processes(late)))
        during = stack.enter_context(started([*line, 2]))
        wait_for(lambda: case_processes(late))
        with frozen(process), started([*line, 1, "--out", tmp_path / "other"]) as before:
            outputs = [sweep.communicate(timeout=240)[0] for sweep in (during, before)]
    assert during.returncode == before.returncode == 4
    for output in outputs:
        assert f"The scheduler {address} has not answered" in output
        assert "it is frozen, or cut off" in output
        assert "Traceback" not in output


def test_a_scheduler_that_has_a_time_out_or_restarts_stops_the_run_in_plain_words(tmp_path):
    setting = {"DASK_DISTRIBUTED__SCHEDULER__NO_WORKERS_TIMEOUT": "1s"}
    with (
        scheduler(tmp_path, env=setting) as (_, address),
        pytest.raises(tmodrel.RunError, match="no worker for 1 s"),
    ):
        tmodrel.sweep(SPEC, tmp_path / "out", scheduler=address)
    with ExitStack() as stack:
        process, address = stack.enter_context(scheduler(tmp_path))
        sweep = stack.enter_context(started([*TMODREL, *sweep_on(address, tmp_path)]))
        assert any("Waiting for workers" in line for line in sweep.stdout)
        # The driver wakes to find the new scheduler already in the place of the old.
        with frozen(sweep):
            process.kill()
            process.wait()
            stack.enter_context(scheduler(tmp_path, "--port", address.rpartition(":")[2]))
        output = sweep.communicate(timeout=240)[0]
    assert sweep.returncode == 4
    assert "stopped: the connection to the scheduler was lost" in output
    assert "Traceback" not in output
