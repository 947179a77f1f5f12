"""From a user's SLURM settings to a scheduler, and the script of a job that joins it."""

import ipaddress
import logging
from collections.abc import Mapping
from numbers import Integral
from typing import Any
from urllib.parse import urlsplit

from tmodrel_engine import InputError

from .._input import PathName, as_table, read_one
from .network import LOOPBACK
from .progress import notify


def start_scheduler(settings: Mapping[str, Any] | PathName) -> Any:
    """A `SLURMCluster` with these arguments, and as yet no job."""
    from unittest import mock

    try:
        # On import it replaces the handler of SIGINT by one that exits with status 0.
        with mock.patch("signal.signal"):
            from dask_jobqueue import SLURMCluster
    except ImportError:
        raise InputError(
            "SLURM needs dask-jobqueue: install tmodrel with its `slurm` extra"
        ) from None
    given = dict(settings if isinstance(settings, Mapping) else as_table(read_one(settings)))
    try:
        cluster = SLURMCluster(**_arguments(given))
    except (TypeError, ValueError, RuntimeError, OSError, KeyError, AttributeError) as error:
        cause = f": {error.__cause__}" if error.__cause__ else ""
        raise InputError(f"the SLURM settings were refused: {error}{cause}") from None
    if _is_exposed(cluster.scheduler_address):
        notify(
            f"warning: the scheduler listens on {cluster.scheduler_address} without TLS, so anyone "
            "who can reach it can run code as you. Set `security = true` in the SLURM settings."
        )
    return cluster


def _arguments(given: dict[str, Any]) -> dict[str, Any]:
    import dask

    def setting(key: str) -> Any:
        """The user's own, or else that of Dask's configuration of jobqueue."""
        configured = f"jobqueue.{given.get('config_name', 'slurm')}.{key.replace('_', '-')}"
        return dask.config.get(configured, None) if given.get(key) is None else given[key]

    if "n_workers" in given:
        raise ValueError("give the number of jobs with --workers, and not as n_workers")
    scheduler = {"dashboard": False, "dashboard_address": f"{LOOPBACK}:0"}
    scheduler |= setting("scheduler_options") or {}
    theirs = list(setting("worker_extra_args") or [])
    # A worker serves HTTP even without a dashboard, by default on the network that it works on.
    ours = ["--no-dashboard", "--dashboard-address", f"{LOOPBACK}:0"]
    if not ({"host", "interface"} & scheduler.keys() or setting("interface")):
        scheduler["host"] = LOOPBACK
        ours += [] if "--interface" in " ".join(map(str, theirs)) else ["--host", LOOPBACK]
    # One process a job is enough: its threads only wait for the children that do the work.
    processes = given.get("processes", 1)
    cores = given.get("cores", processes)
    for name, value in (("processes", processes), ("cores", cores)):
        if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < 1:
            raise ValueError(f"{name} must be a positive integer, not {value!r}")
    if cores < processes:
        raise ValueError(f"{processes} processes need at least as many cores")
    return {
        "memory": "4 GB",
        "job_name": "tmodrel",
        "silence_logs": logging.CRITICAL,
        **given,
        "cores": cores,
        # The processes get equal numbers of threads, so only a divisor leaves no core idle.
        "processes": max(count for count in range(1, processes + 1) if cores % count == 0),
        # dask-jobqueue takes False for a Security object.
        "security": given.get("security") or None,
        "scheduler_options": scheduler,
        "worker_extra_args": ours + theirs,
    }


def _is_exposed(address: str) -> bool:
    parts = urlsplit(address)
    try:
        return parts.scheme != "tls" and not ipaddress.ip_address(parts.hostname or "").is_loopback
    except ValueError:
        return parts.scheme != "tls"
