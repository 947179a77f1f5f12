"""What the fast paths of the tasks with a `prime` share."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

import numpy as np

from tmodrel_engine import InputError
from tmodrel_engine.arrays import LARGEST_SMALL_FIELD, Array, combined
from tmodrel_engine.batch import (
    NoFastPathError,
    element_codes,
    gathered,
)

from .._input import Problem, Values
from .._spaces import CaseGroup, Primes

T = TypeVar("T")

# Fewer cases than this do not repay loading the kernels.
FEWEST_IN_SWEEP = 1000


def valid_primes(problem: Problem, group: CaseGroup) -> tuple[Array, Array]:
    """The rows whose `prime` is one, and for each of those the codes of the monic prime."""
    field, given = problem.field(group.values(0)), problem.data["prime"]
    if field.q > LARGEST_SMALL_FIELD:
        raise NoFastPathError(f"q is above {LARGEST_SMALL_FIELD:,}")
    if problem.uses["prime"] == [given]:
        space, positions = group.axes[given]
        if isinstance(space, Primes):
            written = space.written(positions)
            return np.arange(len(group)), written.numerators[0][written.places]
    read = problem.keys.own["prime"].read
    rows, primes, places = read_once_each(
        problem, group, ("prime",), lambda values: read(field, given, problem.names(values))
    )
    written = gathered([element_codes(field.base.rational(f)) for f in primes], places)
    return rows, written.numerators[0][places]


def read_once_each(
    problem: Problem, group: CaseGroup, keys: tuple[str, ...], read: Callable[[Values], T]
) -> tuple[Array, list[T], Array]:
    """Read what depends on some keys alone. Return the valid rows, the values, and each row's."""
    names = {name for key in keys for name in problem.uses[key]}
    samples, index = combined([group.axes[name].positions for name in names], len(group))
    found, numbers = [], np.full(len(samples), -1)
    for kind, row in enumerate(samples.tolist()):
        with suppress(InputError):
            found.append(read(group.values(row)))
            numbers[kind] = len(found) - 1
    if not found:
        raise NoFastPathError("the cases are invalid")
    rows = np.flatnonzero(numbers[index] >= 0)
    return rows, found, numbers[index[rows]]
