"""The process in which cases run.

FLINT holds the GIL, ignores Python's signal handlers, and aborts when memory runs out. So the
limits are the kernel's, and the parent learns from shared memory which case a death belongs to.
"""

import mmap
import resource
import signal
import struct
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

# What the child is doing, if not the case at a position.
PREPARING, BATCH = -1, -2
MARKER = struct.Struct("q")


class CaseLimits:
    """Lets a job in the child set the limits of its cases, and say which case it is at."""

    def __init__(self, marker: mmap.mmap) -> None:
        self._marker = marker
        self._seconds = 0.0
        self._original = resource.getrlimit(resource.RLIMIT_AS)

    def limit(self, seconds: float | None, memory: int) -> None:
        """Set the limits of each case. Memory is counted from what the process holds now."""
        self._seconds = seconds or 0.0
        # Only Linux both reports and enforces the size of the address space.
        with suppress(OSError):
            held = int(Path("/proc/self/statm").read_text().split()[0]) * mmap.PAGESIZE
            soft, hard = self._original
            wanted = held + memory if soft == resource.RLIM_INFINITY else min(held + memory, soft)
            resource.setrlimit(resource.RLIMIT_AS, (wanted, hard))

    def begin(self, position: int) -> None:
        MARKER.pack_into(self._marker, 0, position)
        signal.setitimer(signal.ITIMER_REAL, self._seconds)

    def pause(self) -> None:
        signal.setitimer(signal.ITIMER_REAL, 0)

    def release(self) -> None:
        self.pause()
        MARKER.pack_into(self._marker, 0, PREPARING)
        resource.setrlimit(resource.RLIMIT_AS, self._original)


def main(channel: int, marker: int) -> None:
    """Run each job that arrives, sending what it yields and then None."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    connection, limiter = Connection(channel), CaseLimits(mmap.mmap(marker, MARKER.size))
    while True:
        try:
            job, arguments = connection.recv()
        except (EOFError, ConnectionError):
            return
        # An exception ends the process, and its parent reports the last line of the traceback.
        for message in job(limiter, *arguments):
            limiter.pause()
            connection.send(message)
        limiter.release()
        connection.send(None)
