"""The driver's line to the scheduler. Every call goes through here, and none can hang.

A call has no deadline of its own, as a large result on a slow link may take any time. It lasts
as long as the scheduler is heard from, and that reports several times a second.
"""

import asyncio
import pickle
import uuid
from collections.abc import Awaitable, Callable, Mapping
from concurrent import futures
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from tmodrel_engine import InputError

from .._guard import RunError
from . import lookout
from .patience import AwakeClock
from .progress import notify

if TYPE_CHECKING:
    from distributed import Client

# The driver gives up after this many times its patience.
_MOST_SILENCE = 6
_LOST = "the connection to the scheduler was lost"
_COMPARED = {"python": "Python", "dask": "dask", "distributed": "distributed"}

_Value = TypeVar("_Value")


class Worker(NamedTuple):
    """`state` is one of the lookout's. The `versions` are None until the worker has answered."""

    threads: int
    state: str
    versions: Mapping[str, str] | None


class Census(NamedTuple):
    """The lookout's latest word. `waiting` has the serials of the tasks that have not started."""

    workers: Mapping[str, Worker] = {}
    waiting: frozenset[int] = frozenset()
    no_workers_timeout: float | None = None


class Silence:
    """Says so when the scheduler is silent, and gives up if that lasts."""

    def __init__(self, address: str, patience: float) -> None:
        self._address, self._patience = address, patience
        self.clock = AwakeClock()
        self._since, self._is_announced = 0.0, False

    def end(self) -> None:
        if self._is_announced:
            notify("The scheduler answers again.")
        self._since, self._is_announced = self.clock.now(), False

    def check(self) -> None:
        seconds, most = self.clock.now() - self._since, _MOST_SILENCE * self._patience
        said = f"scheduler {self._address} has not answered for {seconds:.0f} s"
        if seconds > most:
            raise RunError(f"the {said}: it is frozen, or cut off from this machine")
        if seconds > self._patience and not self._is_announced:
            self._is_announced = True
            notify(f"The {said}. The run stops if that lasts {most:.0f} s.")


def finished(outcome: "futures.Future[_Value]", check: Callable[[], None]) -> _Value:
    """Wait for an outcome, until `check` raises."""
    while not futures.wait([outcome], lookout.REPORT_SECONDS).done:
        check()
    return outcome.result()


def _refuse_error(reply: Mapping[str, Any]) -> Mapping[str, Any]:
    if "exception_text" in reply:
        raise RunError(f"the scheduler cannot watch the workers for us: {reply['exception_text']}")
    return reply


@cache
def _lookout_code() -> bytes:
    import cloudpickle

    cloudpickle.register_pickle_by_value(lookout)
    return bytes(cloudpickle.dumps(lookout.post))


class Link:
    def __init__(self, client: "Client", patience: float) -> None:
        from distributed.versions import get_versions

        self.client, self.patience = client, patience
        # Marks the keys of this driver's tasks, and the place of what they share.
        self.token = uuid.uuid4().hex
        self.census = Census()
        self._scheduler = cast("Any", client.scheduler)
        self._own_versions = get_versions()["packages"]
        self._reports: futures.Future[None] | None = None
        self._scheduler_id: futures.Future[str] = futures.Future()
        self._shared: dict[str, bytes] = {}
        self._is_heard = self.is_lost = False
        self._check_connection()
        self._silence = Silence(self._scheduler.address, patience)
        self.now = self._silence.clock.now

    def __enter__(self) -> "Link":
        # Our code would crash a scheduler with another Python, which could not say why.
        self.compare("the scheduler", self.call("versions")["packages"])
        self._reports = self.start(self._keep_lookout)
        try:
            finished(self._scheduler_id, self.check)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        if self._reports:
            self._reports.cancel()

    def check(self) -> None:
        """Raise if the scheduler is gone, or has been silent for too long."""
        try:
            self._check_connection()
            if self._is_heard:
                self._is_heard = False
                self._silence.end()
            self._silence.check()
        except RunError:
            self.is_lost = True
            raise

    def start(self, work: Callable[[], Awaitable[_Value]]) -> "futures.Future[_Value]":
        """Run a coroutine in the client's thread, and do not wait for it."""

        async def run() -> _Value:
            return await work()

        self._check_connection()
        loop: Any = self.client.loop
        return asyncio.run_coroutine_threadsafe(run(), loop.asyncio_loop)

    def ask(self, operation: str, **arguments: Any) -> "futures.Future[Any]":
        """Send the scheduler a request, and do not wait for the reply."""

        async def request() -> Any:
            reply = await getattr(self._scheduler, operation)(**arguments)
            self._is_heard = True
            return reply

        return self.start(request)

    def call(self, operation: str, **arguments: Any) -> Any:
        reply = self.ask(operation, **arguments)
        try:
            return finished(reply, self.check)
        except OSError as error:
            raise RunError(f"{_LOST}: {error}") from None
        finally:
            reply.cancel()

    def share(self, value: bytes) -> list[str]:
        """Leave this with the scheduler, and return the place where workers find it."""
        place = [self.token, uuid.uuid4().hex]
        self._shared[place[1]] = value
        self.call("set_metadata", keys=place, value=value)
        return place

    def withdraw(self, place: list[str]) -> None:
        del self._shared[place[1]]
        self.ask("set_metadata", keys=place, value=None)

    def compare(self, who: str, versions: Mapping[str, str]) -> None:
        for package, name in _COMPARED.items():
            theirs, ours = (str(v.get(package)) for v in (versions, self._own_versions))
            if theirs.split(".")[:2] != ours.split(".")[:2]:
                raise InputError(
                    f"{who} runs {name} {theirs}, but this is {ours}. "
                    "Install the same version on the scheduler and on every worker"
                )

    def _check_connection(self) -> None:
        if self._reports and self._reports.done():
            error = None if self._reports.cancelled() else self._reports.exception()
            if isinstance(error, RunError):
                raise error
            raise RunError(_LOST + (f": {error!r}" if error else ""))
        if self.client.status != "running":
            raise RunError(_LOST)

    async def _keep_lookout(self) -> None:
        """A connection can break alone, as when the driver is suspended for long."""
        while True:
            with suppress(OSError):
                await self._read_reports()
            await asyncio.sleep(lookout.REPORT_SECONDS)

    async def _read_reports(self) -> None:
        """The lookout lives as long as this connection, so a killed driver leaves none behind."""
        from distributed.comm.core import connect

        known = self.client.id, self.token, self.patience, dict(self._shared)
        comm = await connect(self._scheduler.address, **self.client.connection_args)
        try:
            code = {"function": _lookout_code(), "args": pickle.dumps(known)}
            await comm.write({"op": "run_function", **code})
            _refuse_error(await comm.read())
            await comm.write({"op": self.token})
            workers: Mapping[str, Worker] = {}
            while True:
                self._take(_refuse_error(await comm.read()), workers)
                workers = self.census.workers
        finally:
            comm.abort()

    def _take(self, report: Mapping[str, Any], workers: Mapping[str, Worker]) -> None:
        if self._scheduler_id.done() and report["scheduler"] != self._scheduler_id.result():
            raise RunError(f"{_LOST}: it has restarted")
        if report["changed"] or report["gone"]:
            workers = {**workers, **{key: Worker(*row) for key, row in report["changed"].items()}}
            for address in report["gone"]:
                del workers[address]
        self.census = Census(workers, frozenset(report["waiting"]), report["no_workers_timeout"])
        self._is_heard = True
        if not self._scheduler_id.done():
            self._scheduler_id.set_result(report["scheduler"])
