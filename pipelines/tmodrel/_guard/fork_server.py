"""A process that does nothing but fork. What it has imported, its forks need not import again.

It has no thread of Python's, which makes forking safe. This file is run as a script, and so may
import nothing of ours.

Its standard input is a socket, on which each request is one byte with some open files: a *line*
to the caller, the pickled request, the output of the new process, and any others that it needs. On
the line go that process's id, and later its exit status. It is killed when the line closes, so
that no process outlives its caller, even one that holds the GIL.
"""

import ctypes
import gc
import os
import pickle
import selectors
import signal
import socket
import struct
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NamedTuple, NoReturn

NUMBER = struct.Struct("i")
IS_LINUX = sys.platform == "linux"

_MOST_FILES = 16
# From Linux's prctl.h.
_PR_SET_PDEATHSIG, _PR_SET_NAME = 1, 15


class Request(NamedTuple):
    """The pickled `function` is called with the files that follow the output."""

    name: str
    function: bytes
    modules: Sequence[str]
    path: list[str]
    folder: str
    environment: dict[str, str]


class _Server:
    def __init__(self) -> None:
        self._pid, self._lines = os.getpid(), dict[int, socket.socket]()
        self._requests = socket.socket(fileno=0)
        self._deaths, self._alarm = socket.socketpair()
        self._alarm.setblocking(False)
        self._selector = selectors.PollSelector()
        for source in (self._requests, self._deaths):
            self._selector.register(source, selectors.EVENT_READ)

    def run(self) -> None:
        signal.signal(signal.SIGCHLD, lambda *_: None)
        signal.set_wakeup_fd(self._alarm.fileno(), warn_on_full_buffer=False)
        while True:
            source = self._selector.select()[0][0]
            if source.fileobj is self._deaths:
                self._deaths.recv(4096)
                self._report_deaths()
            elif source.fileobj is not self._requests:
                self._selector.unregister(source.fileobj)
                os.kill(source.data, signal.SIGKILL)
            elif files := socket.recv_fds(self._requests, 1, _MOST_FILES)[1]:
                self._start(socket.socket(fileno=files[0]), files[1], files[2:])
            else:
                break
        for pid in self._lines:
            os.kill(pid, signal.SIGKILL)
            os.waitpid(pid, 0)

    def _report_deaths(self) -> None:
        for pid in list(self._lines):
            has_ended, status = os.waitpid(pid, os.WNOHANG)
            if has_ended:
                with self._lines.pop(pid) as line:
                    with suppress(KeyError):
                        self._selector.unregister(line)
                    _send(line, os.waitstatus_to_exitcode(status))

    def _start(self, line: socket.socket, request_file: int, files: list[int]) -> None:
        try:
            with os.fdopen(request_file, "rb") as file:
                request = Request(*pickle.load(file))
            _prepare(request)
            if not (pid := os.fork()):
                self._become(request, line, files)
        except (OSError, MemoryError) as error:
            with line, suppress(OSError):
                os.write(files[0], f"cannot start a process: {error!r}\n".encode())
                _send(line, 0, 1)
        else:
            self._lines[pid] = line
            self._selector.register(line, selectors.EVENT_READ, pid)
            _send(line, pid)
        for number in files:
            os.close(number)

    def _become(self, request: Request, line: socket.socket, files: list[int]) -> NoReturn:
        try:
            signal.set_wakeup_fd(-1)
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            for held in (line, *self._lines.values(), self._deaths, self._alarm):
                held.close()
            self._requests.detach()
            os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
            for stream in (1, 2):
                os.dup2(files[0], stream)
            _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
            _prctl(_PR_SET_NAME, request.name.encode())
            if os.getppid() == self._pid:
                pickle.loads(request.function)(*files[1:])
            os._exit(0)
        except BaseException:
            traceback.print_exc()
            sys.stderr.flush()
        finally:
            os._exit(1)


def _prepare(request: Request) -> None:
    """Take on the caller's surroundings, and import what the new process will need."""
    sys.path[:] = request.path
    os.environ.clear()
    os.environ.update(request.environment)
    with suppress(OSError):
        os.chdir(request.folder)
    # Elsewhere the system's own libraries, which NumPy loads, may not survive a fork.
    for module in request.modules if IS_LINUX else ():
        # The new process fails in the same way, where its caller can hear of it.
        with suppress(Exception):
            import_module(module)
    # Otherwise the first collection in each fork would copy every page.
    gc.freeze()


def _send(line: socket.socket, *numbers: int) -> None:
    with suppress(OSError):
        line.sendall(b"".join(map(NUMBER.pack, numbers)))


def _prctl(option: int, value: int | bytes) -> None:
    if IS_LINUX:
        ctypes.CDLL(None).prctl(option, value)


def serve() -> NoReturn:
    """Serve until no caller is left."""
    try:
        _prctl(_PR_SET_NAME, b"tmodrel-forks")
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGALRM):
            signal.signal(number, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_SETMASK, [])
        _Server().run()
    finally:
        os._exit(0)


if __name__ == "__main__":
    serve()
