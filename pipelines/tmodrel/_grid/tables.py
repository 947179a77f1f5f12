"""Read one column of a CSV or Parquet file, as spreadsheets and people save them."""

import csv
import io
from pathlib import Path
from typing import Any, NamedTuple

from tmodrel_engine import InputError
from tmodrel_engine.algebra.errors import excerpt

from .._problem.files import read_bytes, read_text
from .._problem.keys import unknown

_DELIMITERS = ",;\t|"
_HEADER_WITHIN = 50


class Cell(NamedTuple):
    place: str
    value: Any


def read_column(path: Path, column: str) -> list[Cell]:
    parquet = read_bytes(path).startswith(b"PAR1")
    cells = _parquet_column(path, column) if parquet else _csv_column(read_text(path), column)
    for cell in cells:
        if cell.value is None or cell.value == "":
            raise InputError(f"{cell.place}: the cell of column {column!r} is empty")
    if not cells:
        raise InputError(f"the column {column!r} has no values")
    return cells


def _folded(header: str) -> str:
    return "".join(header.replace("_", " ").casefold().split())


def _position(headers: list[str], column: str) -> int | None:
    exact = [i for i, header in enumerate(headers) if header.strip() == column]
    found = exact or [i for i, header in enumerate(headers) if _folded(header) == _folded(column)]
    if len(found) > 1:
        raise InputError(f"{len(found)} columns are named {column!r}; rename all but one")
    return found[0] if found else None


def _parquet_column(path: Path, column: str) -> list[Cell]:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        names = pq.read_schema(path).names
        position = _position(names, column)
        if position is None:
            raise unknown("column", column, names)
        values = pq.ParquetFile(path).read([names[position]]).column(0).to_pylist()
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"not a readable Parquet file: {error}") from None
    return [Cell(f"row {number}", value) for number, value in enumerate(values, 1)]


def _rows(text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    """The rows that hold anything, with their line numbers."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: not valid CSV: {error}") from None
    return [(line, row) for line, row in rows if any(row)]


def _csv_column(text: str, column: str) -> list[Cell]:
    """The header is the first row that names the column; the delimiter, one that shows it."""
    opening = "\n".join(text.lstrip().split("\n", _HEADER_WITHIN)[:_HEADER_WITHIN])
    found = [
        (number, -len(row), delimiter)
        for delimiter in _DELIMITERS
        for number, row in _rows(opening, delimiter)
        if _position(row, column) is not None
    ]
    if not found:
        raise InputError(
            f"no header names the column {column!r}; the file starts {excerpt(opening)}"
        )
    rows = _rows(text, min(found, key=lambda option: option[:2])[2])
    headers = [
        i for i, (_, row) in enumerate(rows[:_HEADER_WITHIN]) if _position(row, column) is not None
    ]
    # A title may be the column's own name. The header is then the widest such row.
    start = max(headers, key=lambda i: sum(map(bool, rows[i][1])))
    header = rows[start][1]
    position = _position(header, column)
    assert position is not None
    cells = []
    for line, row in rows[start + 1 :]:
        if any(row[len(header) :]):
            raise InputError(
                f"line {line} has more cells than the header: quote a cell that holds the delimiter"
            )
        cells.append(Cell(f"line {line}", row[position] if position < len(row) else None))
    return cells
