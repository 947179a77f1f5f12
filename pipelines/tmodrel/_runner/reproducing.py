"""Compute stored cases again, and compare. Nothing here writes to the stored answers."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import replace
from typing import Any

from tmodrel_engine import InputError
from tmodrel_engine.algebra import whole

from .._input import OPTION_KEYS, Options, PathName
from .._store import Folder
from .._tasks import task_of
from .checking import Check
from .cluster import Cluster, ClusterChoice
from .progress import Progress
from .versions import now, versions


def reproduce(
    folder: PathName,
    client: Any = None,
    *,
    sample: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    slurm: Mapping[str, Any] | PathName | None = None,
    method: str | None = None,
    case_seconds: float | None = None,
    case_memory: int | str | None = None,
    progress: bool = False,
) -> dict[str, Any]:
    """Recompute all the stored cases, or a seeded sample, and return the record of it.

    `record["reproduced"]` is False if a row differs, a file is damaged, or no row could be
    compared. The other arguments are those of `sweep`; the method and limits default to
    those of the sweep's last run. With the sweep of the example of `sweep`:

    >>> record = reproduce("runs/small", method="paper", workers=1)
    >>> record["reproduced"], record["compared"]
    (True, 3)
    """
    overrides = {"method": method, "case_seconds": case_seconds, "case_memory": case_memory}
    return run_reproduction(
        folder, ClusterChoice(client, workers, scheduler, slurm), overrides, sample, seed, progress
    )


def run_reproduction(
    path: PathName,
    choice: ClusterChoice,
    overrides: Mapping[str, Any],
    sample: int | None,
    seed: int,
    shown: bool,
) -> dict[str, Any]:
    seed = whole(seed, "the seed")
    if sample is not None and (sample := whole(sample, "the sample")) < 1:
        raise InputError(f"the sample must be a positive number of cases, not {sample}")
    folder = Folder(path)
    # An altered specification is a finding to record, whereas other readers refuse it.
    manifest = folder.manifest_if_readable() or folder.manifest()
    options, check = stored_options(manifest, overrides), Check(folder, manifest, sample, seed)
    record = {
        "folder": str(path),
        "started": now(),
        "method": options.method,
        "sample": sample,
        "seed": seed,
    }
    with closing(Progress(shown)) as progress, Cluster(choice) as cluster:
        for stage in check.stages():
            check.compare(stage, options, cluster, progress)
    return {
        "reproduced": bool(check.compared) and not (check.differing or check.problems),
        **record,
        "finished": now(),
        "complete": manifest["complete"],
        "digest": manifest["digest"],
        "compared": check.compared,
        "differing": check.differing,
        "undecided_now": check.undecided,
        "undecided_when_stored": check.skipped,
        "refused_when_stored": check.refused,
        "problems": check.problems,
        "differences": sorted(check.differences, key=lambda difference: difference["case"]),
        "versions": versions(),
        "stored_versions": [run["versions"] for run in manifest["runs"]],
    }


def stored_options(manifest: Mapping[str, Any], overrides: Mapping[str, Any]) -> Options:
    """The method and the limits of a sweep's last run, without its audit."""
    last_run = {key: run[key] for run in manifest["runs"][-1:] for key in OPTION_KEYS}
    task = task_of(manifest["specification"])
    return replace(task.options(last_run, overrides), audit=0.0)
