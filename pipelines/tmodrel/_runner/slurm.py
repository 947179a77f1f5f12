"""Keep some SLURM jobs queued or running, each of which brings workers.

dask-jobqueue writes the script. It neither reports a refused job nor notices one that has ended,
so the jobs are submitted and watched from here.
"""

import shutil
import time
from collections.abc import Mapping
from concurrent import futures
from contextlib import suppress
from typing import Any

from tmodrel_engine import InputError

from .._guard import RunError
from .._input import PathName
from .network import close_cluster
from .patience import DEFAULT_PATIENCE, in_background
from .progress import listed, notify
from .slurm_commands import CommandError, CommandTimeoutError, SlurmCommands, SlurmJob
from .slurm_settings import start_scheduler

_POLL_SECONDS = 10.0
# A command may take this many times the patience.
_COMMAND_TIME = 8
_LONGEST_PAUSE = 300
# With no job left, this many refusals in a row stop the run: if none was ever accepted, and if so.
_MOST_REFUSALS, _MOST_LATER_REFUSALS = 5, 11
# Jobs that end without ever joining point to a fault that more jobs would only repeat.
_MOST_FAILED_STARTS = 5


class SlurmJobs:
    """`settings` are the arguments of `SLURMCluster`, and `count` is the number of jobs."""

    def __init__(
        self, settings: Mapping[str, Any] | PathName, count: int, patience: float = DEFAULT_PATIENCE
    ) -> None:
        if not shutil.which("sbatch"):
            raise InputError("SLURM's sbatch is not on the PATH")
        self.cluster, self._count, self._patience = start_scheduler(settings), count, patience
        self._commands = SlurmCommands(self.cluster.job_cls, _COMMAND_TIME * patience)
        self._jobs: set[SlurmJob] = set()
        self._submissions = self._accepted = self._refusals = self._failed_starts = 0
        self._next_poll, self._next_submission = time.monotonic() + _POLL_SECONDS, 0.0
        self._round: futures.Future[None] | None = None
        self._is_closing = False

    def __enter__(self) -> "SlurmJobs":
        return self

    def __exit__(self, *_: object) -> None:
        self._is_closing = True
        try:
            cancelling = in_background(self._cancel_all)
            if not futures.wait([cancelling], self._patience).done:
                notify("Waiting for SLURM to cancel the jobs.")
            cancelling.result()
        finally:
            close_cluster(self.cluster)

    def tend(self) -> None:
        """See that jobs which have ended are replaced. A slow SLURM does not hold up the caller."""
        if self.cluster.scheduler.workers:
            self._failed_starts = 0
        if self._round and self._round.done():
            self._round.result()
            self._round = None
        now = time.monotonic()
        if not self._round and (now >= self._next_poll or self._is_due(now)):
            self._round = in_background(self._replace_ended)

    def _is_due(self, now: float) -> bool:
        return len(self._jobs) < self._count and now >= self._next_submission

    def _replace_ended(self) -> None:
        # An sbatch that failed may have left a job all the same.
        if time.monotonic() >= self._next_poll or self._refusals:
            self._follow_queue()
            self._next_poll = time.monotonic() + _POLL_SECONDS
        while self._is_due(time.monotonic()) and not self._is_closing:
            self._submit()

    def _follow_queue(self) -> None:
        try:
            queue = self._commands.queue()
        except CommandError as error:
            notify(f"SLURM did not list its jobs, so none that has ended is replaced yet: {error}")
            return
        self._failed_starts += bool(self._jobs - queue.keys())
        self._jobs &= queue.keys()
        for job in {job for job, is_ours in queue.items() if is_ours} - self._jobs:
            self._take(job)
        if self._failed_starts > _MOST_FAILED_STARTS:
            raise RunError(
                "SLURM jobs keep ending before they reach the scheduler: "
                "see their logs, and set `interface`"
            )

    def _submit(self) -> None:
        # Each worker needs a name of its own.
        script = self.cluster.job_script().replace("dummy-name", f"tmodrel-{self._submissions}")
        self._submissions += 1
        try:
            self._take(self._commands.submit(script))
        except CommandError as error:
            self._refused(str(error))

    def _take(self, job: SlurmJob) -> None:
        self._jobs.add(job)
        self._accepted, self._refusals = self._accepted + 1, 0

    def _refused(self, message: str) -> None:
        pause, self._refusals = min(2**self._refusals, _LONGEST_PAUSE), self._refusals + 1
        most = _MOST_LATER_REFUSALS if self._accepted else _MOST_REFUSALS
        if self._refusals > most and not self._jobs:
            raise RunError(
                f"SLURM refused a job {self._refusals} times in a row: {message}. "
                "Check the SLURM settings and your limits"
            )
        notify(
            f"SLURM refused a job: {message}. {len(self._jobs)} of {self._count} jobs are in; "
            f"trying again in {pause} s."
        )
        self._next_submission = time.monotonic() + pause

    def _cancel_all(self) -> None:
        if self._round:
            futures.wait([self._round])
        if self._submissions > self._accepted:
            with suppress(CommandError):
                self._jobs |= {job for job, is_ours in self._commands.queue().items() if is_ours}
        left, cause = set(self._jobs), None
        for job in self._jobs:
            try:
                self._commands.cancel(job)
                left.remove(job)
            except CommandError as error:
                cause = error
                if isinstance(error, CommandTimeoutError):
                    break
        if left:
            notify(
                f"SLURM did not cancel these jobs: {listed(sorted(job.number for job in left))} "
                f"({cause}). They end when they find that the scheduler has gone."
            )
