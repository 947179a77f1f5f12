"""A cluster on this machine: a scheduler in this process, and workers that are kept running."""

import asyncio
import logging
import time
from contextlib import ExitStack
from functools import partial
from importlib import import_module
from typing import Any

from .._guard import Fork, RunError, last_output, scratch_file
from .network import LOOPBACK, close_cluster
from .patience import DEFAULT_PATIENCE, AwakeClock
from .progress import notify
from .versions import engine_version

# Workers have this many times the patience to start.
_STARTING = 12
_POLL_SECONDS = 0.02
# Workers that end without ever joining point to a fault that more of them would only repeat.
_MOST_FAILED_STARTS = 3
# Dask and Arrow import pandas as soon as they are used.
_WORKER_MODULES = ("tmodrel._runner", "distributed", "pandas")
_SETTINGS = {
    # The profiler and the logs of tasks would only cost time and memory here.
    "distributed.worker.profile.enabled": False,
    "distributed.admin.low-level-log-length": 100,
    # Nor is there a use for these timers, which take 4% of a core.
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "5s",
    "distributed.scheduler.active-memory-manager.start": False,
}


def load_for_workers() -> None:
    """Do now what the driver and each worker that is a copy of it would otherwise all do."""
    for module in _WORKER_MODULES:
        import_module(module)
    engine_version()


class _Worker:
    def __init__(self, name: str, options: dict[str, Any], settings: Any, now: float) -> None:
        self.started, self.has_joined, self.output = now, False, scratch_file()
        work = partial(_work, {"name": name, **options}, settings)
        self.process = Fork("tmodrel-worker", work, _WORKER_MODULES, self.output.fileno())

    def close(self) -> None:
        self.process.close(0)
        self.output.close()


class LocalWorkers(ExitStack):
    """`count` is the number of workers, by default one for each core."""

    def __init__(self, count: int | None, patience: float) -> None:
        import dask
        from dask.system import CPU_COUNT

        super().__init__()
        self._count, self._patience, self._clock = count or CPU_COUNT, patience, AwakeClock()
        self._workers: dict[str, _Worker] = {}
        self._serial = self._failed_starts = 0
        with ExitStack() as stack:
            stack.enter_context(dask.config.set(_SETTINGS))
            self.cluster = _empty_cluster()
            stack.callback(close_cluster, self.cluster)
            stack.callback(self._end_workers)
            self.push(stack.pop_all())

    def await_workers(self) -> None:
        """Start the workers, and wait for them unless some are late."""
        deadline = self._clock.now() + self._patience
        while late := self.tend():
            if self._clock.now() > deadline:
                notify(
                    f"{late} of the {self._count} workers on this machine did not start within "
                    f"{self._patience:g} s. Each is used as soon as it does."
                )
                return
            time.sleep(_POLL_SECONDS)

    def tend(self) -> int:
        """Replace the workers that have ended, and return the number of those still to join."""
        import dask

        scheduler, now = self.cluster.scheduler, self._clock.now()
        most = _STARTING * max(self._patience, DEFAULT_PATIENCE)
        running = {worker.name for worker in list(scheduler.running)}
        for name, worker in list(self._workers.items()):
            if name in running:
                worker.has_joined, self._failed_starts = True, 0
            elif worker.has_joined:
                # It has died, or has been silent for so long that the scheduler dropped it.
                self._workers.pop(name).close()
            elif (code := worker.process.wait(0)) is not None:
                said = last_output(worker.output).strip().splitlines()[-1:]
                self._start_failed(name, "".join(said) or f"status {code}")
            elif now > worker.started + most:
                self._start_failed(name, f"no answer for {most:g} s")
        while len(self._workers) < self._count:
            name, self._serial = f"tmodrel-{self._serial}", self._serial + 1
            # The scheduler's folder is removed with it, or else by the next one to start.
            options = {"scheduler_ip": scheduler.address}
            options |= {"local_directory": scheduler.local_directory}
            self._workers[name] = _Worker(name, options, dask.config.config, now)
        return sum(not worker.has_joined for worker in self._workers.values())

    def _start_failed(self, name: str, cause: str) -> None:
        self._workers.pop(name).close()
        self._failed_starts += 1
        if self._failed_starts >= _MOST_FAILED_STARTS * self._count:
            raise _not_started(cause)

    def _end_workers(self) -> None:
        """They hold nothing that is wanted, and a frozen one would not answer a request."""
        for worker in self._workers.values():
            worker.close()


def _empty_cluster() -> Any:
    from distributed import LocalCluster

    try:
        return LocalCluster(
            n_workers=0,
            host=LOOPBACK,
            dashboard_address=f"{LOOPBACK}:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
        )
    except RuntimeError as error:
        raise _not_started(repr(error.__cause__ or error)) from None


def _not_started(cause: str) -> RunError:
    return RunError(
        f"the workers on this machine did not start: {cause}. "
        "Try fewer workers, or pass a Dask client of your own"
    )


def _work(options: dict[str, Any], settings: Any) -> None:
    """The whole life of a worker's process."""
    import dask
    import pyarrow as pa
    from distributed import Worker

    async def work() -> None:
        async with Worker(
            nthreads=1,
            memory_limit=0,
            host=LOOPBACK,
            dashboard_address=f"{LOOPBACK}:0",
            **options,
        ) as worker:
            await worker.finished()

    dask.config.update(dask.config.config, settings)
    logging.disable(logging.CRITICAL)
    pa.set_cpu_count(1)
    asyncio.run(work())
