"""What every task provides, and the keys that all answers share."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from tmodrel_engine import Element, FunctionField, Point, Polynomial, TModule

Answer = dict[str, Any]


class Kind(NamedTuple):
    """The type of a column: a scalar type inside this many levels of lists."""

    scalar: type
    depth: int = 0


OUTCOME = {"status": Kind(str), "message": Kind(str), "seconds": Kind(float)}
UNDECIDED = ("timeout", "memory", "crashed")


@dataclass(frozen=True)
class Objects:
    """A problem as the engine's objects. What its task does not use is None or empty."""

    field: FunctionField
    module: TModule | None = None
    points: Sequence[Point] = ()
    s: tuple[int, ...] = ()
    u: tuple[Element, ...] = ()


class Claim(NamedTuple):
    """A relation that an answer asserts."""

    module: TModule
    relation: Sequence[Polynomial]
    points: Sequence[Point]


@dataclass(frozen=True)
class Task:
    name: str
    question: str
    required: tuple[str, ...]
    optional: tuple[str, ...]
    columns: Mapping[str, Kind]
    # The columns whose values a summary counts, and those whose spread a report shows.
    counted: tuple[str, ...]
    shown: tuple[str, ...]
    # The properties whose share a report shows.
    properties: tuple[str, ...]
    answer: Callable[[Objects, str], Answer]
    # The answer for a person, a line at a time.
    describe: Callable[[Answer], Iterable[str]]
    # A report's list of record holders: its title, the column that ranks them, and others to show.
    largest: tuple[str, ...] = ()
    claims: Callable[[Objects, Answer], Iterable[Claim]] = lambda *_: ()
    # The relation problem whose steps `--steps` shows, if the task has one.
    steps: Callable[[Objects], tuple[TModule, Sequence[Point]]] | None = None


def twins(name: str, depth: int) -> dict[str, Kind]:
    """The columns of polynomials inside this many lists: as coefficients, and as text."""
    return {f"{name}_coeffs": Kind(int, depth + 1), name: Kind(str, depth)}


def twin_values(name: str, value: Any) -> Answer:
    def written(item: Any, form: Callable[[Polynomial], Any]) -> Any:
        if item is None:
            return None
        return form(item) if isinstance(item, Polynomial) else [written(x, form) for x in item]

    return {f"{name}_coeffs": written(value, lambda f: f.coeffs), name: written(value, str)}


def module_text(invariants: Sequence[str], free_rank: int = 0) -> str:
    free = ["F_q[t]" + (f"^{free_rank}" if free_rank > 1 else "")] if free_rank else []
    return " + ".join(free + [f"F_q[t]/({f})" for f in invariants]) or "0"
