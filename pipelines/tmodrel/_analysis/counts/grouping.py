"""Group cases by columns, stored or derived, a part at a time."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from tmodrel_engine.arrays import Array

from ..._store import CASES
from ..columns import column, mapped
from .cases import counted_frames

By = str | Sequence[str]


def keys_of(by: By) -> list[str]:
    return [by] if isinstance(by, str) else list(by)


def aggregated(
    data: Any,
    keys: list[str],
    inputs: Sequence[str],
    measure: Callable[[pd.DataFrame, Array], dict[str, Any]],
    largest: Sequence[str] = (),
) -> pd.DataFrame:
    """Sum over each group what `measure` gives for its rows; of some, take the largest.

    `measure` takes a frame, and how many cases each of its rows stands for.
    A case that several runs share counts once, unless the runs are told apart.
    """

    def of_groups(groups: Any) -> pd.DataFrame:
        return groups.sum().assign(**{name: groups[name].max() for name in largest})

    total = None
    for frame in counted_frames(data, [*keys, *inputs], once_each="run" not in keys):
        frame = frame.reset_index(drop=True)
        measures = pd.DataFrame(measure(frame, frame[CASES].to_numpy()))
        groups = [_key(frame, key) for key in keys] or np.zeros(len(frame), int)
        found = of_groups(measures.groupby(groups, dropna=False, observed=True))
        if total is not None:
            both, levels = pd.concat([total, found]), list(range(found.index.nlevels))
            found = of_groups(both.groupby(level=levels, dropna=False, observed=True))
        total = found
    assert total is not None
    return total.reset_index(drop=not keys)


def _key(frame: pd.DataFrame, key: str) -> pd.Series:
    """Lists become tuples."""
    values = column(frame, key)
    is_plain = values.dtype.kind != "O" or isinstance(values.dtype, pd.StringDtype)
    return (values if is_plain else mapped(values)).rename(key)
