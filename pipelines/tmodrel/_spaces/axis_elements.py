"""The field elements that an axis gives to each case of a batch, as arrays."""

from collections.abc import Callable, Hashable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from tmodrel_engine import Element, FunctionField, InputError
from tmodrel_engine.arrays import Array, distinct
from tmodrel_engine.batch import ElementCodes, Symbol, SymbolField, element_codes, gathered
from tmodrel_engine.fields import read_curve, read_element
from tmodrel_engine.modules import point_entries, read_action
from tmodrel_engine.notation import Names, is_dots

from .._input import Problem, names_in
from .case_group import AxisPositions
from .element_spaces import FractionSpace
from .spaces import Space

# The elements within one value of an axis, by where they stand.
Elements = Mapping[tuple[int, ...], Element]

# All of a batch's values are stored as wide as the widest, so longer ones are kept apart.
_LONGEST = 2048


def _of_name(field: FunctionField, value: Any, names: Names) -> Elements:
    return {(): read_element(field, value, names)}


def _of_extension(field: FunctionField, value: Any, names: Names) -> Elements:
    return {(i,): a for i, a in enumerate(read_curve(field, value, names))}


def _of_phi(field: FunctionField, value: Any, names: Names) -> Elements:
    entries = read_action(field, value, names).entries
    return {(*at, k): a for at, f in entries.items() for (k, _), a in f.terms.items()}


def _of_points(field: FunctionField, value: Any, names: Names) -> Elements:
    points = [as_entries(point) for point in as_entries(value)]
    if not all(points) or any(is_dots(x) for point in points for x in point):
        raise InputError("a point has no entries, or as many as its module asks for")
    return {
        (i, j): read_element(field, x, names)
        for i, point in enumerate(points)
        for j, x in enumerate(point_entries(point, len(point)))
    }


def _of_arguments(field: FunctionField, value: Any, names: Names) -> Elements:
    return {(j,): read_element(field, x, names) for j, x in enumerate(as_entries(value))}


_READERS = {"extension": _of_extension, "u": _of_arguments, "phi": _of_phi, "points": _of_points}


def as_entries(part: Any) -> list[Any]:
    """A list, of which one entry may be given alone."""
    return part if isinstance(part, list) else [part]


class _Reading(NamedTuple):
    """Values of one `kind` hold elements at the same keys, and of about the same height."""

    kind: Hashable
    codes: dict[tuple[int, ...], ElementCodes]


class AxisElements:
    """Cases with the same number in `kinds` can have the axis's value replaced by symbols.

    A value that is no element of the field, such as one with tau, is alone in its kind.
    """

    def __init__(
        self, problem: Problem, name: str, drawn: AxisPositions, field: FunctionField
    ) -> None:
        self._drawn = drawn
        self._elements, reading = _readers(problem, name, drawn.space, field)
        self._written = None
        if isinstance(drawn.space, FractionSpace) and drawn.space.can_be_written:
            self._written = written = drawn.space.written(drawn.positions)
            self.kinds: Array = _size_class(written.heights)[written.places]
            return
        positions, self._index = distinct(drawn.positions)
        self._readings = list(map(reading, positions))
        numbers: dict[Hashable, int] = {}
        kinds = [numbers.setdefault(each.kind, len(numbers)) for each in self._readings]
        self.kinds = np.array(kinds)[self._index]

    def symbols(self, field: SymbolField, rows: Array) -> dict[tuple[int, ...], Symbol]:
        """A symbol for each element within the value, across some cases of one kind."""
        if self._written:
            return {(): field.varying(self._written.at(rows))}
        found, places = distinct(self._index[rows])
        symbols = {}
        for key, first in self._elements(int(self._drawn.positions[rows[0]])).items():
            codes = [self._readings[number].codes[key] for number in found]
            fixed = codes.count(codes[0]) == len(codes)
            symbols[key] = (
                field.constant(first) if fixed else field.varying(gathered(codes, places))
            )
        return symbols


def _size_class(heights: Any) -> Any:
    """A batch is as slow as its greatest height makes it."""
    return np.frexp(heights // 16)[1]


@lru_cache(maxsize=16)
def _readers(
    problem: Problem, name: str, space: Space, field: FunctionField
) -> tuple[Callable[[int], Elements], Callable[[int], _Reading]]:
    """Both take a position. The readings are kept, as later chunks meet the same values."""
    read = _READERS[name] if name in problem.key_axes else _of_name
    free = set(problem.free_names)

    def elements(position: int) -> Elements:
        value = space.value(position)
        if value is None or names_in(value) & free:
            raise InputError("the position alone does not give the value")
        return read(field, value, problem.aliases)

    @lru_cache(maxsize=1 << 17)
    def reading(position: int) -> _Reading:
        try:
            found = elements(position)
        except InputError:
            found = {}
        size = max((x.size() for x in found.values()), default=0)
        if not found or size > _LONGEST:
            return _Reading(position, {})
        codes = {key: element_codes(x) for key, x in found.items()}
        return _Reading((frozenset(found), (size // 16).bit_length()), codes)

    return elements, reading
