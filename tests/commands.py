"""Run the `tmodrel` command as a user does, and watch its processes."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import psutil

from processes import Forked, can_fork, run_forked
from references import ROOT
from tmodrel._analysis import toml_text

TMODREL = [sys.executable, "-m", "tmodrel"]
HOSTILE = '=1+1 </title><script>document.title="ran"</script> \\input{x}'


def polynomials(max_degree, **options):
    return {"kind": "polynomials", "max_degree": max_degree, **options}


def drinfeld_pairs(q, g, x, y, **run):
    grid = {"g": polynomials(g), "x": polynomials(x), "y": polynomials(y)}
    return {
        "task": "relations",
        "q": q,
        "phi": "theta + g*tau + tau^2",
        "points": ["x", "y"],
        "grid": grid,
        "run": run,
    }


def saved(content, path):
    path.write_text(toml_text(content), encoding="utf-8")
    return path


def command(*arguments, env=None, input="", **options):
    line, env = [*TMODREL, *map(str, arguments)], env or {}
    if can_fork(line, env) and not options:
        return run_forked(line, env, input)
    options |= {"capture_output": True, "text": True, "timeout": 240}
    return subprocess.run(line, input=input, env=os.environ | env, **options)


def json_lines(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


@contextmanager
def started(line, env=None):
    """A process in a group of its own, which is ended with its descendants afterwards."""
    line, env = list(map(str, line)), env or {}
    if can_fork(line, env):
        process = Forked(line, env)
    else:
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        process = psutil.Popen(line, start_new_session=True, env=os.environ | env, **streams)
    with process:
        try:
            yield process
        finally:
            kill(family(process))


def family(process):
    with suppress(psutil.NoSuchProcess):
        return [process, *process.children(recursive=True)]
    return []


def named(name, process):
    """The descendants of this name."""
    found = []
    for member in family(process):
        with suppress(psutil.NoSuchProcess):
            if member.name() == name:
                found.append(member)
    return found


def case_processes(process):
    return named("tmodrel-case", process)


def kill(processes):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()


def alive(processes):
    found = []
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            if process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                found.append(process)
    return found


def wait_for(condition, patience=120):
    """The first true value of the condition. The patience only ends a test that would hang."""
    deadline = time.monotonic() + patience
    while True:
        start = time.thread_time()
        if value := condition():
            return value
        if time.monotonic() > deadline:
            raise TimeoutError("the condition never came true")
        # Asking takes a tenth of a core at most.
        time.sleep(min(0.05 + 10 * (time.thread_time() - start), 0.5))


def snapshot(folder):
    return {
        path: (path.read_bytes(), path.stat().st_mtime_ns)
        for path in folder.rglob("*")
        if path.is_file()
    }


def faults(planted):
    """The environment in which some cases misbehave: see faults/sitecustomize.py."""
    return {"PYTHONPATH": str(ROOT / "tests" / "faults"), "FAULTS": json.dumps(planted)}
