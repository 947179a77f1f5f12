"""The expressions of a problem, which stand alone or in nested lists, and the names in them."""

from collections.abc import Callable, Iterator, Mapping
from itertools import chain, groupby
from typing import Any

from tmodrel_engine import Element, FunctionField, InputError, Point
from tmodrel_engine.algebra import INTEGER_DIGITS, ErrorPrefix, FiniteField, excerpt
from tmodrel_engine.modules import unprinted
from tmodrel_engine.notation import (
    DOTS,
    Alias,
    Equations,
    Expression,
    Token,
    is_sage_polynomials,
    libraries,
    one_name,
    parse,
    parse_tower,
    plain,
    printed_twist_end,
    tokenize,
    tower_table,
)
from tmodrel_engine.rings import Matrix, Twisted

from .checks import as_table, choice

ROLES = ("theta", "tau", "z", "c")
_ZERO = parse("0")


def read_variables(table: Any) -> dict[str, Alias]:
    """The user's names with their roles. `T = "theta"` and `theta = "T"` say the same."""
    aliases: dict[str, Alias] = {}
    for key, value in _declarations(table):
        name, role = one_name(key), one_name(value)
        if role not in ROLES and name in ROLES:
            name, role = role, name
        if name == "q" or aliases.get(name, role) != role:
            raise InputError(f"the name {name!r} already has another meaning")
        aliases[name] = Alias(choice("variable", role, ROLES))
    return aliases


def _declarations(table: Any) -> Iterator[tuple[Any, Any]]:
    """Without quotes, TOML reads Magma's name F.1 as the key 1 of a table F."""
    for key, value in as_table(table).items():
        if isinstance(value, Mapping):
            yield from ((f"{key}.{number}", role) for number, role in value.items())
        else:
            yield key, value


def is_plain(value: Any) -> bool:
    """Whether the value holds only text and Python's numbers, which mean the same for every q."""
    if type(value) is not list:
        return type(value) in (str, int, float)
    return {*map(type, value)} <= {str, int} or all(map(is_plain, value))


def is_matrix_of_text(value: Any) -> bool:
    """Whether the value is rows of text without commas, which need only be copied."""
    if type(value) is not list or {*map(type, value)} != {list}:
        return False
    entries = list(chain.from_iterable(value))
    return {*map(type, entries)} == {str} and "," not in "".join(entries)


def as_text(
    value: Any,
    fq: FiniteField,
    aliases: Mapping[str, str],
    field: Callable[[], FunctionField] | None = None,
) -> Any:
    """Text, integers and lists, as JSON can hold them.

    If the problem has one field, `field` builds it, for the objects that lie in an extension.
    """
    if type(value) is str:
        return value
    if type(value) is list or isinstance(value, list | tuple):
        return [x if type(x) is str else as_text(x, fq, aliases, field) for x in value]
    if isinstance(value, Point | Matrix):
        return as_text(value.tolist(), fq, aliases, field)
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    text = value if type(value) is int else _object_text(value, fq, aliases, field)
    if isinstance(text, int):
        INTEGER_DIGITS.check(text.bit_length() * 3 // 10)
    return as_text(text, fq, aliases) if isinstance(text, list) else text


def _object_text(
    value: Any,
    fq: FiniteField,
    aliases: Mapping[str, str],
    field: Callable[[], FunctionField] | None,
) -> Any:
    """An object becomes text in the standard names, which must mean here what they did there."""
    taus = ["tau", *(name for name, role in aliases.items() if role == "tau")]

    def generator(ring: Any) -> str | None:
        known = field().sage_generator(ring) if field else None
        name = str(ring.variable_name())
        is_taken = aliases.get(name, "theta") != "theta" or (name == "c" and field is None)
        if known is None and is_taken and is_sage_polynomials(ring):
            raise InputError(
                f"SageMath's polynomials in {name} would be read in theta, but {name} may have "
                f"another meaning here: give {excerpt(value)} as text"
            )
        return known

    text = plain(value, fq, "theta", taus, generator)
    for x in value.terms.values() if isinstance(value, Twisted) else [value]:
        if field and isinstance(x, Element) and any(x.in_generators()[0][1:]):
            field()(x)
    taken = {name for name in ROLES if aliases.get(name, name) != name}
    if taken and not isinstance(value, str) and not libraries(value) & {"sympy", "numpy"}:
        for name in sorted(taken & names_in(_parsed(text, False))):
            raise InputError(
                f"{excerpt(value)} holds the standard {name}, to which `variables` gives "
                "another meaning: give it as text"
            )
    return text


def with_dots_listed(points: Any) -> Any:
    """A point that is one text with dots, as (0, ..., 0, x) is, becomes the list of its entries."""
    if isinstance(points, list | tuple):
        return list(map(with_dots_listed, points))
    if isinstance(points, str) and "," in points and any(dots in points for dots in DOTS):
        entries = unprinted(points)
        return [entry.strip() for entry in entries] if isinstance(entries, list) else points
    return "..." if points is Ellipsis else points


def parsed(value: Any, key: str) -> Any:
    """The same lists, with each text parsed."""
    with ErrorPrefix(key):
        return _parsed(value, key == "extension")


def _parsed(value: Any, equation: bool) -> Any:
    if isinstance(value, list):
        entries = []
        for x in value:
            if type(x) is not str:
                entries.append(_parsed(x, equation))
            else:
                # Large matrices are mostly zeros.
                entries.append(_ZERO if x == "0" else parse(x, equation=equation))
        return entries
    if isinstance(value, str):
        return parse(value, equation=equation)
    if equation and isinstance(value, Mapping):
        return parse_tower(value)
    return value


def expressions_in(value: Any) -> Iterator[Expression]:
    if isinstance(value, Expression):
        yield value
    elif isinstance(value, Equations):
        yield from (equation for _, equation in value.steps)
    elif isinstance(value, list):
        for entry in value:
            if entry is not _ZERO:
                yield from expressions_in(entry)


def names_in(value: Any) -> set[str]:
    return {name for expression in expressions_in(value) for name in expression.names}


def towers_in(specification: Mapping[str, Any]) -> list[Mapping[str, str]]:
    """The towers that a checked problem or sweep gives or lists."""
    axis = specification.get("grid", {}).get("extension", [])
    listed = axis.get("values", []) if isinstance(axis, Mapping) else axis
    return [x for x in (specification.get("extension"), *listed) if isinstance(x, Mapping)]


def generator_names(specification: Mapping[str, Any]) -> list[str]:
    return list(dict.fromkeys(name for tower in towers_in(specification) for name in tower))


def substituted(value: Any, texts: Mapping[str, Any]) -> Any:
    """Text, lists of it or a tower, with each of the names replaced by its value."""
    if isinstance(value, list):
        return [substituted(entry, texts) for entry in value]
    if (tower := tower_table(value)) is not None:
        return {name: substituted(equation, texts) for name, equation in tower.items()}
    if not isinstance(value, str):
        return value
    if value.strip() in texts:
        return texts[value.strip()]
    tokens = tokenize(value)
    changes = _changes(tokens, texts)
    # The tokens of a raised exponent, such as the one in θⁿ, all have the same place.
    for (start, stop), group in groupby(reversed(range(len(tokens))), lambda i: tokens[i][2:]):
        numbers = sorted(group)
        if changes.keys() & numbers:
            words = "".join(changes.get(i, tokens[i].text) for i in numbers)
            value = value[:start] + words + value[stop:]
    return value


def _changes(tokens: list[Token], texts: Mapping[str, Any]) -> dict[int, str]:
    """New words for some tokens. No power may come to look like a printed twist."""
    changes = {}
    for i, token in enumerate(tokens):
        if token.kind == "name" and token.text in texts:
            before = tokens[i - 1]
            space = " " * (before.text == "theta" and before.stop == token.start)
            changes[i] = f"{space}({texts[token.text]})"
            if [tokens[j].kind for j in (i - 2, i - 1, i + 1)] == ["^", "{", "}"]:
                changes |= {i - 1: "", i + 1: ""}
        # Only sweeps of format 1 hold ^{(n)}, and they read it as a power.
        elif (end := printed_twist_end(tokens, i)) is not None:
            changes |= {i + 1: "", end: ""}
    return changes
