"""Separate Dask processes on loopback, a slow link to them, and jobs that misbehave there."""

import json
import os
import signal
import socket
import sys
import threading
import time
from contextlib import contextmanager, suppress

import psutil
from distributed import Client

from commands import family, started, wait_for
from references import ROOT
from tmodrel._guard import AbandonedError
from tmodrel._runner import local

DASK = [sys.executable, "-m", "dask"]
NO_DASHBOARD = ["--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
LOOPBACK = ["--host", "127.0.0.1"]
# Nobody reads a server's log, which would block it once the pipe is full.
QUIET = {"DASK_LOGGING__DISTRIBUTED": "critical"}


@contextmanager
def scheduler(folder, *options, env=None):
    file = folder / "scheduler.json"
    file.unlink(missing_ok=True)
    line = [*DASK, "scheduler", *LOOPBACK, *NO_DASHBOARD, "--port", 0, "--scheduler-file", file]
    with started([*line, *options], QUIET | (env or {})) as process:
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        yield process, json.loads(file.read_text())["address"]


def worker(address, *options, env=None, threads=2, listening=LOOPBACK):
    line = [*DASK, "worker", address, *listening, *NO_DASHBOARD, "--nthreads", threads]
    usual = QUIET | {"PYTHONPATH": str(ROOT / "tests")}
    return started([*line, "--no-nanny", *options], usual | (env or {}))


def joined(address, name):
    """Wait for the worker of this name, and return its address."""
    with Client(address, set_as_default=False, timeout=120) as client:

        def find():
            workers = client.sync(client.scheduler.identity)["workers"].items()
            return [key for key, w in workers if (w["name"], w["status"]) == (name, "running")]

        return wait_for(find)[0]


@contextmanager
def frozen(process):
    members = family(process)
    for member in members:
        with suppress(psutil.NoSuchProcess):
            member.suspend()
    try:
        yield
    finally:
        for member in members:
            with suppress(psutil.NoSuchProcess):
                member.resume()


@contextmanager
def slow_link(address, bytes_a_second):
    """The address of a proxy, all of whose connections share this speed."""
    target, line = ("127.0.0.1", int(address.rpartition(":")[2])), threading.Lock()

    def carry(source, sink):
        with suppress(OSError), source:
            while data := source.recv(2048):
                with line:
                    time.sleep(len(data) / bytes_a_second)
                sink.sendall(data)
        with suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)

    def serve():
        with suppress(OSError):
            while True:
                ends = server.accept()[0], socket.create_connection(target)
                for pair in (ends, ends[::-1]):
                    threading.Thread(target=carry, args=pair, daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=serve, daemon=True).start()
        try:
            yield f"tcp://127.0.0.1:{server.getsockname()[1]}"
        finally:
            server.shutdown(socket.SHUT_RDWR)


def starts(folder, name):
    """The process of each start of the job of this name."""
    path = folder / name
    return list(map(int, path.read_text().split())) if path.exists() else []


def logged_job(name, folder, abandoned, size=0, held=0, fails_in=()):
    """Its first `held` starts last until the file `go` appears. It returns `size` random bytes."""
    with (folder / name).open("a") as file:
        print(os.getpid(), file=file)
    if os.getpid() in fails_in:
        raise OSError("planted: no space left")
    if len(starts(folder, name)) <= held:
        wait_for(lambda: (folder / "go").exists() or abandoned(), patience=600)
    if abandoned():
        raise AbandonedError
    return os.urandom(size)


def faulty_worker(faults, options, settings):
    """In place of a local worker's process. `faults` has what happens to it, by its name."""
    fault = faults.get(options["name"], faults.get("*"))
    if fault == "freeze":
        signal.raise_signal(signal.SIGSTOP)
    elif fault == "raise":
        raise OSError("planted")
    local._work(options, settings)
