"""How a task's answers are shown to a person: in a terminal, in a paper and in a report.

Prose for a report may hold LaTeX between dollar signs.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from .._input import Objects
from .columns import Answer


class Families(NamedTuple):
    """Finds that say the same thing, of which the first stands for all.

    They share q, what `key` makes of `column`, and with `same_axes` every other axis.
    """

    column: str
    # From q and a value of the column, in which lists are tuples.
    key: Callable[[int, Any], Hashable]
    # Prose about the other members, from the first's value of the column and theirs.
    # Without it they are counted.
    others: Callable[[Any, Sequence[Any]], str] | None = None
    same_axes: bool = False


class Finds(NamedTuple):
    """The rows worth reading one by one: those where `column` is true, or positive.

    The column may be stored or derived, or a property. A report shows each find as its axes, the
    columns `shown`, and its equations, and says where most finds share the value of an axis.
    """

    title: str
    column: str
    shown: tuple[str, ...] = ()
    # The columns, stored or derived, that put the best finds first; "-degree" is descending.
    order: tuple[str, ...] = ()
    # The axes that the equations show already.
    stated: tuple[str, ...] = ()
    families: Families | None = None
    # The sentence for the best value of the first column of `order`, with {} in its place.
    superlative: str = ""
    # If `column` counts something, the sentence for its sum over the finds.
    total: str = ""
    # A find on one line of a terminal. Without it, `status` lists no finds.
    line: Callable[[Objects, Answer], str] | None = None


class Trivial(NamedTuple):
    """The cases whose answer needs no computing. A report counts them apart."""

    # A stored column, "weight" or "depth".
    column: str
    # From a value of the column, in which lists are tuples.
    test: Callable[[Any], bool]
    # It follows "the 12 cases", as in "whose points are equal".
    phrase: str
    # As for a `DerivedColumn`.
    by_degrees: bool = False

    @property
    def stored_column(self) -> str:
        return "s" if self.column in ("weight", "depth") else self.column


class Explained(NamedTuple):
    """The finds that have a known cause. A report counts and lists them apart from the rest."""

    # The property of the other finds, and the words for it that follow "3 of 7 cases".
    rest: str
    rest_phrase: str
    # The start of a sentence, with {} for how many finds have the cause: "12", "all" or "none".
    counted: str
    # The headings of their list, and of that of the rest.
    title: str
    rest_title: str
    # Whether the cause is worth telling for a specification.
    applies: Callable[[Mapping[str, Any]], bool] = lambda _: True


class Summary(NamedTuple):
    question: str
    # One answer and its q, a line at a time.
    describe: Callable[[Answer, int], Iterable[str]]
    # One answer as LaTeX for math mode, an equation at a time.
    equations: Callable[[Objects, Answer], Iterable[str]]
    finds: Finds
    # The properties whose share a report gives, each with the words that follow "3 of 7 cases".
    shares: Mapping[str, str] = {}
    # The columns whose values a report counts.
    spreads: tuple[str, ...] = ()
    # An integer column to set out as a table and a plot, if a sweep varies q and one integer.
    # The first equation of an answer gives that number, and a report does not repeat it.
    tabulated: str | None = None
    trivial: Trivial | None = None
    # It splits the finds, which must be the cases that have the first property of `shares`.
    explained: Explained | None = None
    # LaTeX for the cells of some columns, from the value and q, which a table may lack.
    cells: Mapping[str, Callable[[Any, int | None], str]] = {}
    # Prose in a report for the task's own keys and its `search`, from the specification's value.
    settings: Mapping[str, Callable[[Any], str]] = {}
    # What follows "by" for a run's `method`, where "the escape method" or the like would be wrong.
    methods: Mapping[str, str] = {}
    # The finds of a sweep whose `keep` is one of these properties, and so drops the usual ones.
    kept_finds: Mapping[str, Finds] = {}
    # A sentence on what the counts of a sweep do not prove. It follows them wherever they stand.
    caveat: str = ""
    # The fields that differ for a sweep whose specification has one of these keys.
    with_key: Mapping[str, Mapping[str, Any]] = {}
    # Further lines that need the problem. Its objects are costly, so they are built on request.
    causes: Callable[[Callable[[], Objects], Answer], Iterable[str]] = lambda _, __: ()
