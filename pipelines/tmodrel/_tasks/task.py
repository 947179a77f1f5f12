"""The interface of a task: all that the rest of the pipeline may know of one."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pkgutil import resolve_name
from typing import Any, NamedTuple

from tmodrel_engine import InputError, Point, Polynomial, TModule
from tmodrel_engine.modules import METHODS

from .._input import Objects, Options, TaskKeys, read_options
from .batch import Batch
from .columns import Answer, ColumnType
from .derived_column import DerivedColumn
from .search import Search
from .summary import Summary


def lazily(name: str, package: str) -> Callable[[], Any]:
    """A function that imports something of a task's folder, such as ".many:BATCH"."""
    return partial(resolve_name, package + name)


class Claim(NamedTuple):
    """A relation that an answer asserts, which an audit checks with galois's arithmetic."""

    module: TModule
    relation: Sequence[Polynomial]
    points: Sequence[Point]


class Property(NamedTuple):
    """Something that is true or false of a case, such as "dependent", and that one column decides.

    `test` takes a value of the column, or a whole array of them.
    """

    column: str
    test: Callable[[Any], Any]


class Addition(NamedTuple):
    """Columns that a released task has had only since a stored format.

    A folder of an older format lacks them, even after it is resumed. Digests leave them out, so
    that a specification has one digest in every format.
    """

    since: int
    columns: tuple[str, ...]
    # For `--reuse`: what an older ok answer gains, or None if its case must be computed again.
    gained: Callable[[Answer], Answer | None] = lambda _: None
    # Keys of a problem that came with the columns. No older folder has a specification with one,
    # so the digest of such a specification covers the columns.
    keys: tuple[str, ...] = ()
    # Older columns that used to be null wherever the new column `filled_where` has a value.
    filled_columns: tuple[str, ...] = ()
    filled_where: str | None = None


@dataclass(frozen=True)
class Task:
    """One kind of question.

    `batch` and `search` are functions, so that solving one problem never loads what they need.
    """

    name: str
    keys: TaskKeys
    columns: Mapping[str, ColumnType]
    # From the engine's objects and a method to a value for each column.
    answer: Callable[[Objects, str], Answer]
    # The columns whose values each stored part counts, for `status`.
    counted: tuple[str, ...]
    properties: Mapping[str, Property]
    summary: Summary
    batch: Callable[[], Batch] | None = None
    search: Callable[[], Search] | None = None
    claims: Callable[[Objects, Answer], Iterable[Claim]] = lambda *_: ()
    derived: Mapping[str, DerivedColumn] = field(default_factory=dict)
    additions: tuple[Addition, ...] = ()
    # The relation problem whose steps `--steps` shows, if the task has one.
    steps: Callable[[Objects], tuple[TModule, Sequence[Point]]] | None = None
    methods: tuple[str, ...] = METHODS

    def options(self, *tables: Mapping[str, Any]) -> Options:
        """Read tables of options, whose method must be one of the task's."""
        options = read_options(*tables)
        self.check_method(options.method)
        return options

    def check_method(self, method: str) -> None:
        if method not in self.methods:
            known = " and ".join(self.methods)
            raise InputError(f"the task {self.name} has no method {method!r}: it has {known}")

    def keeping(self, keep: str | None) -> "Task":
        """The task as it is shown for a sweep that has this `keep`."""
        finds = self.summary.kept_finds.get(keep or "")
        return replace(self, summary=self.summary._replace(finds=finds)) if finds else self

    def asked_by(self, specification: Mapping[str, Any]) -> "Task":
        """The task as it is shown for a sweep that has this specification."""
        summary = self.summary
        for key in filter(specification.__contains__, self.summary.with_key):
            summary = summary._replace(**self.summary.with_key[key])
        return replace(self, summary=summary)

    def columns_beside(self, axes: Collection[str]) -> dict[str, ColumnType]:
        """An added column gives way to an axis of its name, which older releases allowed."""
        added = {name for addition in self.additions for name in addition.columns}
        return {name: kind for name, kind in self.columns.items() if name not in added & {*axes}}
