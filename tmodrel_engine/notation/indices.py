"""Indices s = (s_1, ..., s_r), where s_1 belongs to the largest summation index."""

from typing import Any

from ..algebra import InputError, excerpt, finite_field, limits
from .evaluation import Integers, Names, evaluate
from .foreign import is_array, plain
from .parser import Expression, Node, parse
from .tokens import located

Index = tuple[int, ...]


def read_integer(q: int | None, value: Any, names: Names) -> int:
    """An integer, or an expression for one in which q may appear."""
    if not isinstance(value, Expression):
        value = plain(value, finite_field(q or 2))
        if isinstance(value, int):
            return value
        if isinstance(value, list):
            raise InputError(f"expected an integer, but found the list {excerpt(value)}")
        value = parse(value)
    return evaluate(value, Integers(q), names)


def read_index(q: int, s: Any, names: Names) -> Index:
    """From one entry or a list of them, in which {a}^k and {a, b}^k are those entries k times."""
    entries = plain(s, finite_field(q)) if type(s) is not list and is_array(s) else s
    if not isinstance(entries, list | tuple) or isinstance(entries, Expression):
        entries = [entries]
    index: list[int] = []
    for entry in entries:
        if type(entry) is int:
            index.append(entry)
        else:
            index += index_entries(q, entry, names)
        limits.DEPTH.check(len(index))
    if not index or min(index) < 1:
        raise InputError(f"s must be a list of positive integers, not {excerpt(index)}")
    limits.WEIGHT.check(sum(index))
    return tuple(index)


def index_entries(q: int, entry: Any, names: Names) -> list[int]:
    """The integers that stand between two commas of an index: one, or any number if repeated.

    >>> index_entries(3, "{1, q}^(q - 1)", {}), index_entries(3, "{1}^k", {"k": 0})
    ([1, 3, 1, 3], [])
    """
    entry = parse(entry) if isinstance(entry, str) else entry
    if not isinstance(entry, Expression):
        return [read_integer(q, entry, names)]
    for name in entry.names:
        if isinstance(meaning := names.get(name), Expression) and _braced_power(meaning):
            raise InputError(
                f"{name} is {excerpt(meaning.text)}, but it must be one integer: repeat entries "
                "in the index itself, and write a power with round brackets"
            )
    return _entries(q, entry, names)


def may_repeat_entries(part: Expression) -> bool:
    """Whether an expression is written as repeated entries are, and holds no element."""
    is_written_so = _braced_power(part) is not None or _is_power_of_one(part)
    return is_written_so and part.names.isdisjoint(("theta", "tau", "z", "c"))


def _entries(q: int, part: Expression, names: Names) -> list[int]:
    root = part.root
    children = [part._replace(tree=child) for child in root.children]
    if root.kind == "entries":
        return [n for child in children for n in _entries(q, child, names)]
    if not root.braced:
        _check_is_one_entry(part)
        if indices := [x for x in root.names() if type(names.get(x)) is tuple]:
            return _multiple_of_index(q, part, names, indices)
        return [read_integer(q, part, names)]
    once, times = _entries(q, children[0], names), read_integer(q, children[1], names)
    if times < 0:
        problem = f"entries cannot be repeated {excerpt(times)} times"
        raise InputError(located(problem, part.text, root.position))
    limits.DEPTH.check(len(once) * times)
    return once * times if once else []


def _multiple_of_index(q: int, part: Expression, names: Names, indices: list[str]) -> list[int]:
    """A name may stand for a whole index. In q*s, each of its entries is multiplied."""
    root, (name, *others) = part.root, indices
    factors = root.children if root.kind == "product" else (root,)
    if others or all(factor.text != name for factor in factors):
        problem = f"{name} is a whole index, so it must stand alone, or be multiplied by an integer"
        raise InputError(located(problem, part.text, root.position))
    return [read_integer(q, part, {**names, name: n}) for n in names[name]]


def _check_is_one_entry(part: Expression) -> None:
    if power := _braced_power(part):
        problem = (
            "{a}^k within a longer entry is ambiguous: write {a}^(k - 1) and the like for "
            "repeated entries, or (a)^k for a power"
        )
        raise InputError(located(problem, part.text, power.position))
    if _is_power_of_one(part):
        problem = "1^k is ambiguous: write {1}^k for the entry 1 repeated k times, or else 1"
        raise InputError(located(problem, part.text, part.root.position))


def _is_power_of_one(part: Expression) -> bool:
    """No one needs such a power, and some papers leave out the braces of {1}^k."""
    root = part.root
    base = part.text[root.children[0].position : root.position] if root.kind == "power" else ""
    return base.strip() == "1"


def _braced_power(part: Expression) -> Node | None:
    nodes = part.root.parts() if "{" in part.text or "brace" in part.text else ()
    return next((node for node in nodes if node.braced), None)
