"""What a Dask worker's process keeps from one of our tasks to the next."""

import asyncio
import ctypes
import threading
import time
from collections.abc import Callable
from concurrent import futures
from functools import cache
from typing import Any

from .._guard import AbandonedError

# From glibc's malloc.h.
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3
_POLL_SECONDS = 0.2
# Several runs may use a worker at once.
_MOST_SHARED = 4

_shared: dict[tuple[str, ...], "futures.Future[bytes | None]"] = {}
_shared_lock = threading.Lock()


def shared_at(worker: Any, place: list[str], abandoned: Callable[[], bool]) -> bytes:
    """What some jobs share, fetched once from the scheduler: other workers may be out of reach."""
    while not abandoned():
        fetch = _fetch_of(worker, place)
        if futures.wait([fetch], _POLL_SECONDS).done:
            if found := fetch.result():
                return found
            # It is missing for a moment when the driver's lookout is replaced.
            time.sleep(_POLL_SECONDS)
    raise AbandonedError


def _fetch_of(worker: Any, place: list[str]) -> "futures.Future[bytes | None]":
    key = tuple(place)
    with _shared_lock:
        fetch = _shared.pop(key, None)
        if fetch is None or (fetch.done() and (fetch.exception() or not fetch.result())):
            request = worker.scheduler.get_metadata(keys=place, default=None)
            fetch = asyncio.run_coroutine_threadsafe(request, worker.loop.asyncio_loop)
        _shared[key] = fetch
        if len(_shared) > _MOST_SHARED:
            del _shared[next(iter(_shared))]
    return fetch


@cache
def tune_worker() -> None:
    # Dask has malloc give back every large array at once, and fetching the pages again for the
    # next takes a third of a worker's time. These sizes are within those that glibc would choose.
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_M_TRIM_THRESHOLD, 1 << 26)
        mallopt(_M_MMAP_THRESHOLD, 1 << 24)
