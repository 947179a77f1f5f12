"""Where jobs run: a user's client, a scheduler, SLURM, or a cluster on this machine."""

import logging
import operator
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, cast

from tmodrel_engine import InputError
from tmodrel_engine.algebra import excerpt

from .._guard import RunError, interrupts_put_off
from .._input import PathName
from .link import Link, Silence, finished
from .local import LocalWorkers
from .patience import DEFAULT_PATIENCE, in_background, read_patience
from .roster import Roster
from .slurm import SlurmJobs

if TYPE_CHECKING:
    from distributed import Client

_CLOSING_SECONDS = 5


@dataclass(frozen=True)
class ClusterChoice:
    """Where the user wants cases to run: on a client, a scheduler, SLURM, or else this machine.

    `tls` has the files of the certificate authority, the certificate and its key. `patience` is
    the seconds of silence after which a worker or the scheduler is in doubt.
    """

    client: Any = None
    workers: int | None = None
    scheduler: str | None = None
    slurm: Mapping[str, Any] | PathName | None = None
    tls: tuple[str | None, str | None, str | None] = (None, None, None)
    patience: float | None = None

    def __post_init__(self) -> None:
        if sum(given is not None for given in (self.client, self.scheduler, self.slurm)) > 1:
            raise InputError("give only one of a client, a scheduler and a SLURM file")
        if self.client is not None and not hasattr(self.client, "submit"):
            raise InputError(f"the client must be a Dask client, not {excerpt(self.client)}")
        if self.workers is not None:
            is_integer = hasattr(self.workers, "__index__") and not isinstance(self.workers, bool)
            if not is_integer or operator.index(self.workers) < 1:
                raise InputError(f"workers must be a positive integer, not {excerpt(self.workers)}")
            object.__setattr__(self, "workers", operator.index(self.workers))
        if any(self.tls) and not (self.scheduler or "").startswith("tls://"):
            raise InputError("TLS files need a scheduler whose address starts with tls://")
        read_patience(self.patience)


class Cluster(ExitStack):
    """Nothing starts until there is work, and whatever was started here is stopped on exit.

    Work goes through `Jobs`: the client's own calls can wait for ever.
    """

    def __init__(self, choice: ClusterChoice) -> None:
        super().__init__()
        self._choice, self._patience = choice, read_patience(choice.patience)
        self._tend: Callable[[], object] = lambda: None

    def __enter__(self) -> "Cluster":
        self.enter_context(interrupts_put_off(only_in_imports=True))
        return self

    @cached_property
    def client(self) -> "Client":
        choice = self._choice
        if choice.client is not None:
            return cast("Client", choice.client)
        if choice.scheduler is not None:
            return self.enter_context(_connected(choice.scheduler, choice.tls, self._patience))
        # A cluster that is half started could not be stopped.
        with interrupts_put_off(only_in_imports=False):
            from distributed import Client

            workers: LocalWorkers | SlurmJobs
            if choice.slurm is None:
                workers = self.enter_context(LocalWorkers(choice.workers, self._patience))
            else:
                workers = SlurmJobs(choice.slurm, choice.workers or 1, self._patience)
                self.enter_context(workers)
            self._tend, client = workers.tend, Client(workers.cluster, set_as_default=False)
            self.callback(_close, client)
        if isinstance(workers, LocalWorkers):
            workers.await_workers()
        return client

    @cached_property
    def link(self) -> Link:
        return self.enter_context(Link(self.client, self._patience))

    @cached_property
    def roster(self) -> Roster:
        roster = Roster(self.link)
        self.callback(roster.close)
        return roster

    def check(self) -> None:
        """Bring the roster up to date, and raise if the run cannot go on."""
        self.link.check()
        self._tend()
        self.roster.refresh()


@contextmanager
def _connected(
    address: str, tls: tuple[str | None, str | None, str | None], patience: float
) -> Iterator["Client"]:
    from distributed import Client, Security
    from distributed.utils import silence_logging_cmgr

    authority, certificate, key = tls
    # When the scheduler goes, Dask's tracebacks would bury our one line about it.
    with silence_logging_cmgr(logging.CRITICAL):
        try:
            security = None
            if any(tls):
                security = Security(
                    tls_ca_file=authority,
                    tls_client_cert=certificate,
                    tls_client_key=key,
                    require_encryption=True,
                )
            options = {"security": security, "timeout": max(patience, DEFAULT_PATIENCE)}
            # That time-out does not cover a scheduler that accepts the call and says nothing.
            connecting = in_background(partial(Client, address, set_as_default=False, **options))
            try:
                client = finished(connecting, Silence(address, patience).check)
            except BaseException:
                connecting.add_done_callback(_close_latecomer)
                raise
        except RunError:
            raise
        except (OSError, ValueError, TypeError, RuntimeError, AssertionError) as error:
            cause = str(error) or "it did not answer"
            raise InputError(f"cannot connect to the scheduler {address}: {cause}") from None
        try:
            yield client
        finally:
            _close(client)


def _close_latecomer(connecting: "Future[Client]") -> None:
    if not connecting.exception():
        _close(connecting.result())


def _close(client: "Client") -> None:
    with suppress(Exception):
        client.close(timeout=_CLOSING_SECONDS)


def _renew_offloading() -> None:
    """In a forked pool, a scheduler would wait for ever on a thread that was not copied."""
    if utils := sys.modules.get("distributed.utils"):
        vars(utils)["_offload_executor"] = ThreadPoolExecutor(1, "Dask-Offload")


os.register_at_fork(after_in_child=_renew_offloading)
