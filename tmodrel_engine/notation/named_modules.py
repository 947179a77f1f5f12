"""The names of modules and of the special point, and lists whose length is left to dots."""

from collections.abc import Sequence
from typing import Any

from ..algebra import InputError
from .evaluation import Names
from .parser import Expression, Node, parse
from .tokens import DOTS

# These two are names only where no axis has them.
CARLITZ, SPECIAL = "carlitz", "special"


def meaning_of(value: Any, names: Names) -> tuple[Any, Names]:
    """What a lone name stands for, or else the value itself; and the names still in force."""
    name = _lone_name(value)
    if name is None or not isinstance(meaning := names.get(name), Expression):
        return value, names
    return meaning_of(meaning, {key: other for key, other in names.items() if key != name})


def _lone_name(value: Any) -> str | None:
    tree = value.tree if isinstance(value, Expression) else None
    return tree.text if tree and tree.kind == "name" else None


def module_name(value: Any, names: Names) -> str | None:
    """The outermost construction, such as "tensor", if the value is the name of a module."""
    if isinstance(value, Expression) and value.tree and value.tree.kind == "module":
        return value.tree.text
    return CARLITZ if _lone_name(value) == CARLITZ and CARLITZ not in names else None


def is_special(value: Any, names: Names) -> bool:
    """Whether the value is the name of the special point."""
    value, names = meaning_of(value, names)
    name = value.strip() if isinstance(value, str) else _lone_name(value)
    return name == SPECIAL and SPECIAL not in names


def subexpressions(whole: Expression) -> list[Expression]:
    """The children of the root. Each keeps the whole text, by which errors are located."""
    return [Expression(whole.text, frozenset(n.names()), None, n) for n in whole.root.children]


def names_of_whole_lists(phi: Expression) -> list[str]:
    """s if the module holds polylog(s; ...), and u too if it holds polylog(s; u), spelt just so."""
    found: set[str] = set()
    for node in phi.tree.parts() if phi.tree else ():
        if (node.kind, node.text) == ("module", "polylog"):
            s, u = ([entry.text for entry in listed.children] for listed in node.children)
            found |= set() if s != ["s"] else {"s", "u"} if u == ["u"] else {"s"}
    return sorted(found)


def is_dots(value: Any) -> bool:
    if isinstance(value, Expression):
        return value.tree is not None and value.tree.kind == "dots"
    return value is Ellipsis or (isinstance(value, str) and value.strip() in DOTS)


def without_dots(entries: Sequence[Any], length: int) -> Sequence[Any]:
    """With a, ..., a replaced by as many copies of a as give the length, which may be none.

    >>> without_dots([0, ..., 0, 1], 4), without_dots([0, ..., 0, 1], 1)
    ([0, 0, 0, 1], [1])
    """
    if len(entries) < 2 or not any(map(is_dots, entries)):
        return entries
    at, *others = (at for at, x in enumerate(entries) if is_dots(x))
    if (
        others
        or not 0 < at < len(entries) - 1
        or _shape(entries[at - 1]) != _shape(entries[at + 1])
    ):
        raise InputError(
            "dots may stand once in a list, between two equal entries, as in 0, ..., 0, x"
        )
    if (copies := length - (len(entries) - 3)) < 0:
        raise InputError(
            f"the list has {len(entries) - 3} entries beside its dots, but only {length} can stand"
        )
    return [*entries[: at - 1], *[entries[at - 1]] * copies, *entries[at + 2 :]]


def _shape(value: Any) -> str:
    """The same for two entries that are written alike, wherever they stand."""
    if isinstance(value, Node):
        return f"{value.kind} {value.text}({', '.join(map(_shape, value.children))})"
    return _shape((value if isinstance(value, Expression) else parse(str(value))).root)
