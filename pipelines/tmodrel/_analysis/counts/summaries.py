"""The usual questions about a sweep. An undecided row is never counted as a "no".

`data` is a DataFrame (pandas or Dask), or the folders to read a file at a time. `by` names
columns, stored or derived. A case that several runs share counts once.
"""

import warnings
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd

from tmodrel_engine import InputError
from tmodrel_engine.arrays import Array

from ..._input import choice
from ..._store import MOST_SECONDS, SECONDS, verdict_name
from ..._tasks import UNDECIDED
from ..columns import PROPERTIES, column
from ..origins import origins
from ..reading import passes_for
from .grouping import By, aggregated, keys_of

OUTCOMES = ["yes", "no", "undecided", "inapplicable"]
# What `outcome_counts` counts. Summed over any groups, they still give shares.
COUNTS = [*OUTCOMES, "_sampled", "_unfinished", "_unknown"]


def share(
    data: Any,
    what: str,
    by: By = (),
    *,
    confidence: float = 0.95,
    client: Any = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """How many cases have a property, such as "dependent", "beyond_torsion" or "eulerian".

    `share` is yes / (yes + no). Apart stand the `undecided` rows, and the `inapplicable` ones:
    invalid cases and divergent series. `low` and `high` are Wilson's interval for the share
    in the whole grid; they equal `share` if the sweep is known not to be a sample.
    An unfinished sweep has none, as its first cases are no fair sample.

    The usual groupings read the counts that the sweep made. Any other takes a pass over the files,
    on a Dask `client`, a `scheduler`'s address, or `workers` processes of this machine, which start
    only for long work. That shows its `progress`.

    >>> share("runs/small", "dependent")[["yes", "no"]]
       yes  no
    0    2   1
    """
    if not 0 < confidence < 1:
        raise InputError(f"the confidence must lie between 0 and 1, not {confidence}")
    with passes_for(client, workers, scheduler, progress):
        return with_shares(outcome_counts(data, what, keys_of(by)), confidence)


def outcome_counts(data: Any, what: str, keys: list[str]) -> pd.DataFrame:
    what = choice("property", what, PROPERTIES)

    def measure(frame: pd.DataFrame, cases: Array) -> dict[str, Any]:
        verdict, undecided = column(frame, verdict_name(what)), _undecided(frame)
        yes, no = (found.to_numpy(bool, na_value=False) for found in (verdict, ~verdict))
        sampled, unfinished, unknown = np.zeros((3, len(frame)), bool)
        for rows, runs in origins(frame):
            unknown[rows] = not runs
            sampled[rows] = not runs or any(run["sampled"] for run in runs)
            unfinished[rows] = not all(run["complete"] for run in runs)
        counted = yes, no, undecided, ~(yes | no | undecided), sampled, unfinished, unknown
        return {name: rows * cases for name, rows in zip(COUNTS, counted, strict=True)}

    table = aggregated(data, keys, ["status", verdict_name(what)], measure)
    if table["_unknown"].any() and table["yes"].any() and not table["no"].any():
        warnings.warn(
            f"every decided row is {what}, and the frame does not say where it is from. "
            "If its sweep has `keep`, the other cases are missing: give the folder",
            stacklevel=3,
        )
    return table


def with_shares(counts: pd.DataFrame, confidence: float = 0.95) -> pd.DataFrame:
    yes, no, sampled, unfinished = counts[["yes", "no", "_sampled", "_unfinished"]].to_numpy().T
    decided = np.where(yes + no > 0, yes + no, np.nan)
    found, z = yes / decided, NormalDist().inv_cdf((1 + confidence) / 2) * (sampled > 0)
    middle, scale = found + z * z / (2 * decided), 1 + z * z / decided
    radius = z * np.sqrt(found * (1 - found) / decided + z * z / (4 * decided**2))
    radius[unfinished > 0] = np.nan
    low, high = (
        ((middle - radius) / scale).clip(0, found),
        ((middle + radius) / scale).clip(found, 1),
    )
    return counts.drop(columns=COUNTS[len(OUTCOMES) :]).assign(share=found, low=low, high=high)


def distribution(
    data: Any,
    of: str,
    by: By = (),
    *,
    client: Any = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """How many `cases` have each value of a column, such as rank, degree or annihilator.

    Rows that are not ok have no value, and are counted under their own `status`.
    The last four arguments are those of `share`.

    >>> distribution("runs/small", "rank")["cases"].tolist()
    [1, 2]
    """
    keys = list(dict.fromkeys([*keys_of(by), "status", of]))
    with passes_for(client, workers, scheduler, progress):
        return aggregated(data, keys, [], lambda _, cases: {"cases": cases})


def cost(
    data: Any,
    by: By = (),
    *,
    client: Any = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """The seconds spent on cases. A case that timed out counts with its limit.

    The last four arguments are those of `share`.

    >>> cost("runs/small", "q")[["q", "cases", "undecided"]]
       q  cases  undecided
    0  3      3          0
    """

    def measure(frame: pd.DataFrame, cases: Array) -> dict[str, Any]:
        seconds = (SECONDS, MOST_SECONDS) if SECONDS in frame else ("seconds", "seconds")
        total, most = (column(frame, name).to_numpy() for name in seconds)
        undecided = _undecided(frame) * cases
        return {"cases": cases, "undecided": undecided, "total_seconds": total, "max_seconds": most}

    with passes_for(client, workers, scheduler, progress):
        table = aggregated(data, keys_of(by), ["status", SECONDS], measure, ["max_seconds"])
    return table.assign(mean_seconds=table["total_seconds"] / table["cases"])


def _undecided(frame: pd.DataFrame) -> Any:
    return column(frame, "status").isin(UNDECIDED).to_numpy()
