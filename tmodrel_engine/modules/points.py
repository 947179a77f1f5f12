"""Points of a t-module."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from ..algebra import InputError, expect
from ..fields import Element, FunctionField, as_list, read_element
from ..notation import DOTS, Formula, Names, is_simple, is_special, sage, without_dots
from ..rings import Matrix


class Point(Formula):
    """A column of field elements; get one from `TModule.point`. Points add and subtract.

    >>> E = TModule.tensor_power(FunctionField(3), 2)
    >>> E.point([1, "theta"]) - E.point([0, 1])
    [1, theta + 2]
    """

    __slots__ = ("_entries",)

    def __init__(self, entries: Iterable[Element]) -> None:
        self._entries = tuple(entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __iter__(self) -> Iterator[Element]:
        return iter(self._entries)

    def __getitem__(self, index: int) -> Element:
        return self._entries[index]

    def __bool__(self) -> bool:
        return any(self._entries)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Point) and self._entries == other._entries

    def __hash__(self) -> int:
        return hash(self._entries)

    def __add__(self, other: "Point") -> "Point":
        if len(expect(other, Point, "a summand")) != len(self):
            raise InputError(f"points of lengths {len(self)} and {len(other)} cannot be added")
        return Point(a + b if b else a for a, b in zip(self, other, strict=True))

    def __neg__(self) -> "Point":
        return Point(-a for a in self)

    def __sub__(self, other: "Point") -> "Point":
        return self + -other

    def tolist(self) -> list[Element]:
        """The coordinates.

        >>> TModule.tensor_power(3, 2).point("[1, theta]").tolist()
        [1, theta]
        """
        return list(self._entries)

    def __str__(self) -> str:
        return f"[{', '.join(map(str, self))}]"

    def latex(self) -> str:
        r"""The point as a column, for math mode.

        >>> print(TModule.tensor_power(3, 2).point([1, 0]).latex())
        \begin{pmatrix} 1 \\ 0 \end{pmatrix}
        """
        return Matrix(([a] for a in self), 1).latex()

    def to_sage(self) -> Any:
        """The point as a vector of SageMath.

        >>> TModule.tensor_power(3, 2).point([1, 0]).to_sage()  # doctest: +SKIP
        (1, 0)
        """
        return sage().vector([a.to_sage() for a in self])

    def to_sympy(self) -> Any:
        return Matrix(([a] for a in self), 1).to_sympy()


def unprinted(value: Any) -> Any:
    """Text as a point or a matrix prints becomes the list of its entries or rows.

    So does (0, ..., 0, x), as papers write a point.
    """
    text = value.strip() if isinstance(value, str) else ""
    # With a semicolon, the dots are those of polylog(s; u).
    if text[:1] + text[-1:] == "()" and ";" not in text and any(dots in text for dots in DOTS):
        text = f"[{text[1:-1]}]"
    if not text.startswith("["):
        return value
    level, cuts = 0, [0]
    for mark in re.finditer(r"\\,|[][(){},]", text):
        level += (mark[0] in "([{") - (mark[0] in ")]}")
        if level == 1 and mark[0] == ",":
            cuts.append(mark.start())
        elif level == 0 and mark[0] == "]" and mark.end() == len(text):
            entries = [text[a + 1 : b] for a, b in pairwise([*cuts, mark.start()])]
            return [] if entries == [""] else entries
        elif level == 0:
            break
    return value


def point_entries(entries: Sequence[Any], dimension: int) -> list[Any]:
    """Fill in dots, and check the length. A column matrix arrives as rows of one entry each."""
    column = [x[0] if isinstance(x, list) and len(x) == 1 else x for x in entries]
    column = list(without_dots(column, dimension))
    if len(column) != dimension:
        raise InputError(
            f"the point has length {len(column)}, but the module has dimension {dimension}"
        )
    return column


def given_entries(
    entries: Sequence[Any], dimension: int, special: Sequence[Any] | None, names: Names
) -> list[Any]:
    """As `point_entries`, for a point that may be the module's `special` one, by its name."""
    if len(entries) != 1 or not is_special(entries[0], names):
        return point_entries(entries, dimension)
    if special is None:
        raise InputError("only a module that is given as polylog(s; u) has a special point")
    return list(special)


def read_point(
    field: FunctionField,
    dimension: int,
    value: Any,
    names: Names,
    special: Sequence[Element] | None = None,
) -> Point:
    column = value
    if not (type(value) is list and len(value) == dimension and all(map(is_simple, value))):
        entries = value.tolist() if isinstance(value, Point) else as_list(field, unprinted(value))
        column = given_entries([value] if entries is None else entries, dimension, special, names)
    return Point([read_element(field, x, names) for x in column])
