"""Group rows by a column or by something derived from one, a partition at a time."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tmodrel_engine import FunctionField, InputError
from tmodrel_engine.fields.reading import Operators, read_operator

from .._problem.expressions import read_variables
from .._problem.keys import unknown
from .filtering import as_text
from .loading import Source

By = str | Sequence[str]

_DEGREE_OF = re.compile(r"degree\((\w+)\)")
_THETA_POWER = re.compile(r"theta(?:\^(\d+))?")


def keys_of(by: By) -> list[str]:
    return [by] if isinstance(by, str) else list(by)


def aggregated(
    data: Any,
    keys: list[str],
    inputs: Sequence[str],
    measure: Callable[[pd.DataFrame], dict[str, Any]],
    how: dict[str, str],
) -> pd.DataFrame:
    """Sum, or take the largest of, what `measure` gives for each row, in each group."""
    total = None
    for frame in _frames(data, [*inputs, "q", *map(_source_column, keys)]):
        measures = pd.DataFrame(measure(frame), index=frame.index).reset_index(drop=True)
        groups = [_key(frame, key).reset_index(drop=True).rename(key) for key in keys]
        found = measures.groupby(
            groups or np.zeros(len(frame), int), dropna=False, observed=True
        ).agg(how)
        if total is not None:
            levels = list(range(found.index.nlevels))
            found = (
                pd.concat([total, found])
                .groupby(level=levels, dropna=False, observed=True)
                .agg(how)
            )
        total = found
    assert total is not None
    return total.reset_index(drop=not keys)


def column(frame: pd.DataFrame, name: str) -> pd.Series:
    if name not in frame:
        raise unknown("column", name, list(frame.columns))
    return frame[name]


def _frames(data: Any, wanted: Sequence[str]) -> Iterator[pd.DataFrame]:
    if isinstance(data, pd.DataFrame):
        yield data
    elif isinstance(data, str | PathLike | list | tuple):
        source = Source(data, None)
        source.select([name for name in source.fields if name in wanted])
        yield from source.frames()
    else:
        for partition in data[[name for name in data.columns if name in wanted]].partitions:
            yield partition.compute()


def _source_column(key: str) -> str:
    match = _DEGREE_OF.fullmatch(key)
    return match[1] if match else "s" if key in ("weight", "depth") else key


def _key(frame: pd.DataFrame, key: str) -> pd.Series:
    if key in frame:
        values = frame[key]
        listed = isinstance(values.dtype, pd.ArrowDtype) or values.dtype == object
        return _mapped(values, lambda value: value) if listed else values
    values = column(frame, _source_column(key))
    if key in ("weight", "depth"):
        return _mapped(values, sum if key == "weight" else len).astype("Int64")
    if values.name not in frame.attrs.get("listed", [values.name]):
        return _mapped(values, partial(_degree, _printed_degree)).astype("Int64")
    variables = tuple(frame.attrs.get("variables", {}).items())
    degrees = pd.Series(pd.NA, range(len(frame)), "Int64")
    for q in column(frame, "q").unique().tolist():
        rows = (frame["q"] == q).to_numpy()
        found = _mapped(values[rows], partial(_degree, partial(_parsed_degree, q, variables)))
        degrees[rows] = found.astype("Int64").array
    return degrees


def _mapped(values: pd.Series, function: Callable[[Any], Any]) -> pd.Series:
    """Apply a function once to each distinct value. Lists arrive as tuples."""
    array = pa.array(values)
    array = array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array
    codes = pc.dictionary_encode(as_text(array), null_encoding="encode").indices.to_numpy()
    _, first, index = np.unique(codes, return_index=True, return_inverse=True)
    results = np.full(len(first), None, object)
    for place, value in enumerate(array.take(first).to_pylist()):
        results[place] = None if value is None else function(_as_tuples(value))
    return pd.Series(results[index], dtype=object)


def _as_tuples(value: Any) -> Any:
    return tuple(map(_as_tuples, value)) if isinstance(value, list) else value


def _degree(of_text: Callable[[str], int | None], value: Any) -> int | None:
    degrees = [
        of_text(str(x)) for x in (value if isinstance(value, tuple) else [value]) if x is not None
    ]
    return None if None in degrees else max(filter(None, degrees), default=0)


def _printed_degree(text: str) -> int:
    """The product prints fractions in lowest terms, so their degree can be read off."""
    return max((int(exponent or 1) for exponent in _THETA_POWER.findall(text)), default=0)


@lru_cache(maxsize=1 << 16)
def _parsed_degree(q: int, variables: tuple[tuple[str, str], ...], text: str) -> int | None:
    try:
        f = read_operator(
            Operators(FunctionField(q), "c", tau=False), text, read_variables(dict(variables))
        )
    except InputError:
        return None
    return max((a._size() for a in f.terms.values()), default=0)
