"""Start processes as forks of a server, which takes milliseconds where imports take seconds."""

import atexit
import gc
import os
import pickle
import resource
import select
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO, Any
from weakref import WeakSet

from . import fork_server
from .fork_server import IS_LINUX, NUMBER, Request

# Each process has one core, and idle threads cost address space. Libraries read this on import.
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
# Only a server that is importing takes any time to kill a process or to end.
_ENDING_SECONDS = 5.0
_LIMITS = [getattr(resource, name) for name in dir(resource) if name.startswith("RLIMIT_")]


class _Server:
    """Our end of a server. `reap` waits for its process, if this one started it."""

    def __init__(self, requests: socket.socket, pid: int, reap: Callable[[], Any] | None) -> None:
        self.requests, self._pid, self.reap, self.allowance = requests, pid, reap, _allowance()

    def ask(self, first: list[int], last: Sequence[int]) -> None:
        socket.send_fds(self.requests, [b"!"], [*first, self.requests.fileno(), *last])

    def wake(self) -> None:
        """If it alone has been stopped, no process could start or be known to have ended."""
        with suppress(OSError):
            os.kill(self._pid, signal.SIGCONT)

    def leave(self) -> None:
        """It ends with the last of its forks."""
        self.requests.close()
        if self.reap:
            threading.Thread(target=self.reap, daemon=True).start()


_server: _Server | None = None
_forks: "WeakSet[Fork]" = WeakSet()
_lock = threading.Lock()


class Fork:
    """A new process that calls `function` with its copies of `files`, and then ends.

    All that it prints goes to `output`, and `name` is what `top` shows. The server first imports
    the `modules`, and keeps them for later forks. The process is killed when this one ends,
    however that happens, and a terminal's signals do not reach it.
    """

    def __init__(
        self,
        name: str,
        function: Callable[..., None],
        modules: Sequence[str],
        output: int,
        files: Sequence[int] = (),
    ) -> None:
        self._line, theirs = socket.socketpair()
        self._heard, self._has_ended = b"", False
        _forks.add(self)
        folder = os.sep
        with suppress(OSError):
            folder = str(Path.cwd())
        path = [str(Path(folder, entry)) for entry in sys.path if entry]
        # Dask's setting for malloc slows FLINT.
        environment = {k: v for k, v in os.environ.items() if k != "MALLOC_TRIM_THRESHOLD_"}
        environment |= {"PYTHONPATH": os.pathsep.join(path), **ONE_THREAD}
        call = pickle.dumps(partial(_with_server, function))
        with theirs, scratch_file() as request:
            pickle.dump(tuple(Request(name, call, modules, path, folder, environment)), request)
            request.seek(0)
            self._server = _ask([theirs.fileno(), request.fileno(), output], files, environment)
            if not IS_LINUX:
                # macOS may discard a socket that is closed while it is being passed.
                self._listen(1, None)

    @property
    def pid(self) -> int | None:
        """None if the process could not be started."""
        return next(iter(self._listen(1, None)), 0) or None

    def wait(self, seconds: float | None = None) -> int | None:
        """The exit status, or minus the fatal signal; None if the process is still running."""
        numbers = self._listen(2, seconds)
        if len(numbers) == 2:
            return numbers[1]
        # A server that dies takes its forks with it.
        return -signal.SIGKILL if self._has_ended else None

    def kill(self) -> None:
        with suppress(OSError):
            self._line.shutdown(socket.SHUT_WR)

    def close(self, seconds: float = _ENDING_SECONDS) -> None:
        """Kill the process, and wait for so long to see it gone."""
        self.kill()
        try:
            self.wait(seconds)
        finally:
            self.disown()

    def disown(self) -> None:
        """Let go of the process, which ends unless a copy of this one still has it."""
        self._line.close()
        self._has_ended = True

    def _listen(self, count: int, seconds: float | None) -> list[int]:
        while len(self._heard) < count * NUMBER.size and not self._has_ended:
            if not _is_readable(self._line, 0):
                self._server.wake()
                if not _is_readable(self._line, seconds):
                    break
            heard = self._line.recv(NUMBER.size)
            self._heard, self._has_ended = self._heard + heard, not heard
        return [number for (number,) in NUMBER.iter_unpack(self._heard)]


def fork_from_here() -> None:
    """Make the server a copy of this process as it is now, so that nothing is imported twice.

    That is for a program of our own, before it has taken a lock or read anything large.
    """
    global _server
    if not IS_LINUX or threading.active_count() > 1:
        return
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    ours, theirs = socket.socketpair()
    gc.freeze()
    # A handler of this process must not run in the copy.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    try:
        if not (pid := os.fork()):
            try:
                os.setsid()
                ours.close()
                os.dup2(theirs.fileno(), 0)
                for number in (1, 2):
                    os.dup2(os.open(os.devnull, os.O_WRONLY), number)
                fork_server.serve()
            finally:
                os._exit(1)
    finally:
        theirs.close()
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
    _server = _Server(ours, pid, partial(_reap, pid))


def scratch_file() -> IO[bytes]:
    """In memory where that is possible, so that a full disk cannot touch it."""
    return (
        os.fdopen(os.memfd_create("tmodrel"), "w+b")
        if hasattr(os, "memfd_create")
        else tempfile.TemporaryFile()
    )


def last_output(file: IO[bytes]) -> str:
    """The end of what a process has written to a scratch file."""
    size = os.fstat(file.fileno()).st_size
    return os.pread(file.fileno(), 4000, max(size - 4000, 0)).decode(errors="replace")


def _allowance() -> tuple[object, ...]:
    """What a new process would inherit from this thread, and a fork inherits from its server."""
    return (
        [resource.getrlimit(limit) for limit in _LIMITS],
        os.getpriority(os.PRIO_PROCESS, 0),
        os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None,
        (os.geteuid(), os.getegid(), os.getgroups()),
    )


def _ask(first: list[int], last: Sequence[int], environment: dict[str, str]) -> _Server:
    """Send a request, to a new server if there is none, or it is dead, or has another allowance."""
    global _server
    with _lock:
        if _server and _server.requests.fileno() >= 0 and _server.allowance == _allowance():
            with suppress(ConnectionError):
                _server.ask(first, last)
                return _server
        if _server:
            _server.leave()
        _server = _new_server(environment)
        _server.ask(first, last)
        return _server


def _new_server(environment: dict[str, str]) -> _Server:
    ours, theirs = socket.socketpair()
    with theirs:
        process = subprocess.Popen(
            [sys.executable, "-P", fork_server.__file__],
            stdin=theirs.fileno(),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=environment,
            start_new_session=True,
        )
    return _Server(ours, process.pid, process.wait)


def _reap(pid: int) -> None:
    with suppress(ChildProcessError):
        os.waitpid(pid, 0)


def _with_server(function: Callable[..., None], server: int, *files: int) -> None:
    """A fork's own forks come from the same server."""
    global _server
    _server = _Server(socket.socket(fileno=server), os.getppid(), None)
    function(*files)


@atexit.register
def _end_server() -> None:
    """Waiting for it leaves no process behind, and lets `time` count the work of all the forks."""
    if _server and _server.reap:
        with _server.requests as requests, suppress(OSError):
            requests.shutdown(socket.SHUT_WR)
            _server.wake()
            if _is_readable(requests, _ENDING_SECONDS):
                _server.reap()


def _part_from_parent() -> None:
    """A copy of the caller, as in a pool, may outlive it, and must not keep its forks alive."""
    global _lock
    _lock = threading.Lock()
    for fork in _forks:
        fork.disown()
    if _server:
        _server.requests.close()


os.register_at_fork(after_in_child=_part_from_parent)


def _is_readable(source: socket.socket, seconds: float | None) -> bool:
    poll = select.poll()
    poll.register(source, select.POLLIN)
    return bool(poll.poll(None if seconds is None else 1000 * seconds))
