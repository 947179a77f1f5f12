"""A column that is not stored, but follows from some columns of an answer."""

from collections.abc import Callable
from typing import Any, NamedTuple

from .columns import Answer


class DerivedColumn(NamedTuple):
    """`function` takes a value of each of the `inputs`, with lists as lists or as tuples.

    With `by_degrees`, the inputs hold polynomials' coefficients, and only the degrees matter.
    """

    scalar: type
    inputs: tuple[str, ...]
    function: Callable[..., Any]
    by_degrees: bool = False

    def of(self, answer: Answer) -> Any:
        """None if the answer lacks an input."""
        values = [answer.get(name) for name in self.inputs]
        return None if None in values else self.function(*values)
