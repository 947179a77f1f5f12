"""Start `python -m tmodrel` or `python -m dask` without waiting for its imports.

It is a fork of a server that has made them: a real process, with its own session, signals, streams
and exit status. Any other line, and any that needs Python to start afresh, is executed as usual.
"""

import os
import subprocess
import sys
import threading
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

import psutil

from tmodrel._guard import Fork, scratch_file

TESTS = Path(__file__).parent
_PRELOADED_PATHS = (str(TESTS), str(TESTS / "faults"))


def can_fork(line, env):
    settings = {name: value for name, value in env.items() if name.startswith("PYTHON")}
    if settings.get("PYTHONPATH") in _PRELOADED_PATHS:
        del settings["PYTHONPATH"]
    return not settings and line[:3] in ([sys.executable, "-m", x] for x in ("tmodrel", "dask"))


@cache
def preload():
    """From now on, local workers and children are quick to start too."""
    fork = Fork("preloading", int, ["preloaded"], sys.__stderr__.fileno())
    assert fork.wait() == 0
    fork.close()


def _run_module(*arguments):
    from preloaded import run_module

    run_module(*arguments)


class Forked(psutil.Process):
    """What the tests use of `psutil.Popen`. By default, `stdout` has the errors too."""

    def __init__(self, line, env, stdin=None, stderr=None):
        reading, writing = os.pipe()
        with Path(os.devnull).open() as nothing:
            files = (stdin or nothing).fileno(), stderr.fileno() if stderr else writing
            run = partial(_run_module, line[2:], dict(os.environ | env))
            self._fork = Fork(line[2], run, ["preloaded", __name__], writing, files)
        os.close(writing)
        self.stdout, self.returncode = os.fdopen(reading), None
        # It may have ended already.
        self._init(self._fork.pid, _ignore_nsp=True)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._fork.close()
        self.stdout.close()

    def poll(self):
        self.returncode = self._fork.wait(0)
        return self.returncode

    def wait(self):
        self.returncode = self._fork.wait()
        return self.returncode

    def communicate(self, timeout=240):
        """Its output is read to the end, which a process that hangs is killed to bring about."""
        deadline = threading.Timer(timeout, self._fork.kill)
        deadline.start()
        try:
            output = self.stdout.read()
        finally:
            deadline.cancel()
        self.wait()
        return output, None


def run_forked(line, env, text):
    """As `subprocess.run`, with this text in a pipe as standard input."""
    reading, writing = os.pipe()
    with scratch_file() as errors:
        with os.fdopen(reading) as stdin:
            process = Forked(line, env, stdin, errors)
        with process:
            with suppress(BrokenPipeError), os.fdopen(writing, "w") as feed:
                feed.write(text)
            output = process.communicate()[0]
        errors.seek(0)
        return subprocess.CompletedProcess(line, process.returncode, output, errors.read().decode())
