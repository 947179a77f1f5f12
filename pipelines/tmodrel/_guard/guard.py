"""The parent's side of the process in which cases run."""

import os
import re
import signal
import time
from collections.abc import Callable, Iterator
from multiprocessing.connection import Pipe
from typing import TYPE_CHECKING, Any

from .child import MARKER, PREPARING, main
from .forks import Fork, last_output, scratch_file

if TYPE_CHECKING:
    from .._input import Options

_POLL_SECONDS = 0.2
# A poll that takes this long shows that the whole job was suspended.
_SUSPENDED_SECONDS = 1.0
_OUT_OF_MEMORY = re.compile(
    r"MemoryError|(unable to|cannot|failed to) (re)?allocate|out of memory|bad_alloc", re.I
)


class AbandonedError(Exception):
    """Nobody waits for the job's result any more."""


class DeathError(Exception):
    """The child died at `position`, or while it was preparing or answering a batch."""

    def __init__(
        self, position: int, code: int, output: str, seconds: float, was_suspended: bool
    ) -> None:
        self.position, self._code, self._seconds = position, code, seconds
        self._was_suspended = was_suspended
        self.status = (
            "timeout"
            if code == -signal.SIGALRM
            else "memory"
            if _OUT_OF_MEMORY.search(output)
            else "crashed"
        )
        cause = f"signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exit status {code}"
        last_words = output.strip().splitlines()[-1:]
        super().__init__(": ".join([f"the process ended with {cause}", *last_words]))

    @property
    def attempts(self) -> int:
        """How often a case must die so before it is blamed. A kill may well come from outside."""
        if self.status == "timeout":
            # The timer runs on while a job is suspended, which is no fault of the case.
            return 4 if self._was_suspended else 1
        killed = self._code in (-signal.SIGKILL, -signal.SIGTERM) or self.position == PREPARING
        return 4 if killed else 2

    def verdict(self, options: "Options") -> tuple[str, str, float]:
        """The status, the message and the seconds of the case's row."""
        if self.status == "timeout" and options.case_seconds:
            return (
                "timeout",
                f"not finished within case_seconds = {options.case_seconds:g}",
                options.case_seconds,
            )
        if self.status == "memory":
            return (
                "memory",
                f"needs more than case_memory = {options.case_memory / 1e6:,.0f} MB",
                self._seconds,
            )
        return "crashed", str(self), self._seconds


class Guard:
    """One child at a time, started when a job needs it."""

    def __init__(self) -> None:
        self._process: Fork | None = None

    def __enter__(self) -> "Guard":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def run(
        self,
        job: Callable[..., Iterator[Any]],
        *arguments: Any,
        abandoned: Callable[[], bool] = lambda: False,
    ) -> Iterator[Any]:
        """What job(limiter, *arguments) yields in the child. Raises `DeathError` if that dies."""
        process = self._process
        if not process or process.wait(0) is not None:
            process = self._start(job.__module__)
        last = polled = time.monotonic()
        finished = was_suspended = False
        try:
            self._connection.send((job, arguments))
            while not finished:
                is_ready = self._connection.poll(_POLL_SECONDS)
                before, polled = polled, time.monotonic()
                was_suspended |= polled > before + _SUSPENDED_SECONDS
                if not is_ready:
                    if abandoned():
                        raise AbandonedError
                    # The pipe does not close while a copy of the caller holds the child's end.
                    if process.wait(0) is not None and not self._connection.poll():
                        raise EOFError
                    continue
                message, last = self._connection.recv(), time.monotonic()
                finished = message is None
                if not finished:
                    yield message
        except (EOFError, OSError):
            code = process.wait()
            assert code is not None
            (position,) = MARKER.unpack(os.pread(self._marker.fileno(), MARKER.size, 0))
            output, seconds = last_output(self._output), time.monotonic() - last
            raise DeathError(position, code, output, seconds, was_suspended) from None
        finally:
            if not finished:
                self.close()

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            process.close()
            for handle in (self._connection, self._marker, self._output):
                handle.close()

    def _start(self, module: str) -> Fork:
        self.close()
        self._connection, theirs = Pipe()
        self._marker, self._output = scratch_file(), scratch_file()
        os.write(self._marker.fileno(), MARKER.pack(PREPARING))
        shared = theirs.fileno(), self._marker.fileno()
        with theirs:
            self._process = Fork("tmodrel-case", main, [module], self._output.fileno(), shared)
        return self._process
