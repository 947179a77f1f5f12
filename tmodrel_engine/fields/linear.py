"""Matrices over a function field, as lists of rows."""

from collections.abc import Iterator, Sequence

from ..algebra import InputError
from .element import Element

Row = list[Element]


def times(rows: Sequence[Row], matrix: Sequence[Row]) -> list[Row]:
    """The matrix product."""
    product = []
    for row in rows:
        total = [matrix[0][0].field.zero] * len(matrix[0])
        for a, other in zip(row, matrix, strict=True):
            if a:
                total = [x + a * b if b else x for x, b in zip(total, other, strict=True)]
        product.append(total)
    return product


def unit_rows(one: Element, size: int) -> list[Row]:
    return [[one if i == j else one.field.zero for j in range(size)] for i in range(size)]


class RowSpace:
    """The span of the rows added so far. Entries past `width` are carried along."""

    def __init__(self, width: int) -> None:
        self._width = width
        self._pivots: dict[int, Row] = {}

    def reduce(self, row: Row) -> Row:
        for column, pivot in self._pivots.items():
            if scale := row[column]:
                row = [a - scale * b if b else a for a, b in zip(row, pivot, strict=True)]
        return row

    def add(self, row: Row) -> bool:
        """Add a row, and say whether it enlarged the span."""
        row = self.reduce(row)
        column = next((j for j in range(self._width) if row[j]), None)
        if column is not None:
            scale = row[column].inverse()
            self._pivots[column] = [scale * a if a else a for a in row]
        return column is not None


def left_null_space(matrix: Sequence[Row]) -> Iterator[Row]:
    width, units = len(matrix[0]), unit_rows(matrix[0][0].field.one, len(matrix))
    space = RowSpace(width)
    tagged = (row + unit for row, unit in zip(matrix, units, strict=True))
    return (space.reduce(row)[width:] for row in tagged if not space.add(row))


def inverse(matrix: Sequence[Row]) -> list[Row]:
    size, space = len(matrix), RowSpace(len(matrix))
    field = matrix[0][0].field
    units = unit_rows(field.one, size)
    if not all(space.add(row + unit) for row, unit in zip(matrix, units, strict=True)):
        raise InputError("the matrix is not invertible")
    return [[-a for a in space.reduce(unit + [field.zero] * size)[size:]] for unit in units]


def jordan_rows(nilpotent: Sequence[Row]) -> list[Row]:
    """An invertible J such that J N J^-1 is in Jordan form, with the longest blocks first.

    Its rows are chains v, vN, vN^2, ... Each chain is scaled so that its last row starts with 1.
    """
    size = len(nilpotent)
    kernels: list[list[Row]] = [[]]
    power = list(nilpotent)
    while len(kernels[-1]) < size:
        kernels.append(list(left_null_space(power)))
        power = times(power, nilpotent)
    chains: list[list[Row]] = []
    for level in range(len(kernels) - 1, 0, -1):
        for chain in chains:
            chain += times(chain[-1:], nilpotent)
        space = RowSpace(size)
        for row in kernels[level - 1] + [chain[-1] for chain in chains]:
            space.add(row)
        chains += [[row] for row in kernels[level] if space.add(row)]
    scales = [next(filter(None, chain[-1])).inverse() for chain in chains]
    return [[s * a for a in row] for s, chain in zip(scales, chains, strict=True) for row in chain]
