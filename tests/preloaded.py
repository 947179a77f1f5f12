"""What the tests' fork server imports once, for every command, worker and child that they start."""

import atexit
import os
import runpy
import signal
import sys
import threading
from importlib import import_module
from pathlib import Path

import dask.config
from distributed.config import initialize_logging

from compile_kernels import LOADERS, load
from tmodrel._guard import fork_from_here
from tmodrel._runner.versions import versions

for name in (
    "dask.__main__",
    "distributed.cli.dask_scheduler",
    "distributed.cli.dask_worker",
    "fontTools.subset",
    "pyarrow.dataset",
    "pyarrow.pandas_compat",
    "tmodrel._cli.program",
    "tmodrel._certificates",
    "tmodrel._report",
    *dask.config.get("distributed.scheduler.http.routes"),
    *dask.config.get("distributed.worker.http.routes"),
):
    import_module(name)
versions()

runpy.run_path(str(Path(__file__).parent / "faults" / "sitecustomize.py"))

# A run of a few tests should not wait for kernels that it may not need.
if "PYTEST_XDIST_WORKER" in os.environ:
    import_module("galois")
    for name in LOADERS:
        load(name)


def run_module(arguments, environment, stdin, stderr):
    """Do in this fork what `python -m` would do in a new process."""
    os.setsid()
    os.dup2(stdin, 0)
    os.dup2(stderr, 2)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    sys.stdin, sys.stdout = os.fdopen(0), os.fdopen(1, "w", buffering=1)
    os.environ.clear()
    os.environ.update(environment)
    if any(name.startswith("DASK_") for name in environment):
        dask.config.refresh()
        initialize_logging(dask.config.config)
    if arguments[:2] == ["dask", "worker"]:
        # Its children are then among its own descendants.
        fork_from_here()
    sys.argv, code = arguments, 0
    try:
        runpy.run_module(arguments[0], run_name="__main__")
    except SystemExit as end:
        code = end.code or 0
    threading._shutdown()
    atexit._run_exitfuncs()
    sys.stdout.flush()
    os._exit(code)
