"""Read what a folder holds: its checked files, and how far its sweep has come."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any, overload

from ..._input import PathName
from ..._tasks import UNDECIDED
from ..encoding import Contents, Key, summed_counts
from ..formats import Files
from .folder import Folder
from .status_latex import counts_latex


@dataclass(frozen=True)
class Status:
    """`counts[column][q][value]` counts rows; `damaged` names files that are altered or missing.

    `digest` is None until every case has a row. For a search, `cases` grows with each depth.
    With `keep`, `done` and `counts` cover the `dropped` cases too, whose rows are not stored.
    """

    folder: Path
    task: str
    cases: int
    done: int
    not_ok: int
    complete: bool
    running: bool
    digest: str | None
    counts: dict[str, dict[int, dict[Any, int]]]
    damaged: list[str]
    warnings: list[str]
    keep: str | None = None
    dropped: int = 0

    def total(self, column: str, *values: Any) -> int:
        """The number of rows, over all q, in which the column has one of the values."""
        return sum(
            found.get(value, 0)
            for found in self.counts.get(column, {}).values()
            for value in values
        )

    def _repr_latex_(self) -> str:
        state = "finished" if self.complete else "running" if self.running else "not finished"
        notes = f", {len(self.damaged)} damaged parts" * bool(self.damaged)
        notes += ", see its warnings" * bool(self.warnings)
        heading = f"{self.task}: {self.done:,} of {self.cases:,} cases, {state}{notes}"
        return f"${counts_latex(heading, self.counts)}$"


def belongs(manifest: dict[str, Any], key: Key, contents: Contents | None) -> bool:
    """Whether a file is sound, and stands where it should."""
    expected = manifest["identity"], manifest["format_version"], key
    if contents is None or (contents.sweep, contents.format_version, contents.key) != expected:
        return False
    return not manifest["complete"] or (
        key[0] < len(manifest["stages"])
        and contents.stage == manifest["stages"][key[0]]["identity"]
        and contents.rows == len(_files_of(manifest, key[0]).positions(key[1]))
    )


def all_keys(folder: Folder, manifest: dict[str, Any]) -> list[Key]:
    """With the files that must exist, which is known once the sweep is complete."""
    stages = range(len(manifest["stages"]) if manifest["complete"] else 0)
    expected = ((stage, k) for stage in stages for k in range(_files_of(manifest, stage).number))
    return sorted({*folder.file_keys(), *expected})


def _files_of(manifest: dict[str, Any], stage: int) -> Files:
    keeps = "keep" in manifest["specification"].get("run", {})
    return Files.of(manifest["stages"][stage]["cases"], manifest["format_version"], keeps)


@overload
def status(path: PathName) -> Status: ...
@overload
def status(path: list[PathName] | tuple[PathName, ...]) -> list[Status]: ...
def status(path: Any) -> Status | list[Status]:
    """The progress and the counts of a sweep, finished or not; for a list of them, a list.

    Every file is checked. A status has the `folder` and its `task`; the numbers of `cases`, of
    those `done` and of those `not_ok`; whether it is `complete` or `running`; its `digest`;
    `counts[column][q][value]`; the `damaged` files; and `warnings`.

    >>> found = status("runs/small")
    >>> found.done, found.complete
    (3, True)
    """
    if isinstance(path, list | tuple):
        return [folder_status(Folder(each)) for each in path]
    return folder_status(Folder(path))


def folder_status(folder: Folder) -> Status:
    manifest = folder.manifest()
    held, damaged = list[Contents](), []
    for key in all_keys(folder, manifest):
        if (contents := folder.contents(key)) and belongs(manifest, key, contents):
            held.append(contents)
        else:
            damaged.append(folder.file_path(key).name)
    counts: dict[str, dict[int, dict[Any, int]]] = {}
    for q, column, value, count in sorted(summed_counts(each.counts for each in held)):
        counts.setdefault(column, {}).setdefault(q, {})[value] = count
    by_status: Counter[str] = sum(map(Counter, counts.get("status", {}).values()), Counter())
    complete = manifest["complete"] and not damaged
    warnings = [
        f"{name} is not part of the sweep, and will mislead pandas.read_parquet"
        for name in folder.strangers()
    ]
    failed = by_status.total() - by_status["ok"]
    if "search" in manifest["specification"] and (failed or not complete):
        cause = (
            f"{failed:,} candidates were not decided" if failed else "the search has not finished"
        )
        warnings.append(f"the list of Eulerian values may be incomplete: {cause}")
    if undecided := sum(by_status[name] for name in UNDECIDED):
        warnings.append(
            f"{undecided:,} cases are undecided: `--retry` with larger limits runs only those again"
        )
    return Status(
        folder=folder.path,
        task=manifest["specification"]["task"],
        cases=sum(stage["cases"] for stage in manifest["stages"]),
        done=by_status.total(),
        not_ok=failed,
        complete=complete,
        running=folder.is_running(),
        digest=manifest["digest"] if complete else None,
        counts=counts,
        damaged=damaged,
        warnings=warnings,
        keep=manifest["specification"].get("run", {}).get("keep"),
        dropped=sum(each.dropped for each in held),
    )
