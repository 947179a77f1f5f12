"""A checked problem. With free names it is a template, which values turn into objects."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, TypeVar

from tmodrel_engine import Element, FunctionField, InputError, Point, TModule
from tmodrel_engine.algebra import ErrorPrefix, FiniteField, excerpt, finite_field, limits
from tmodrel_engine.fields import extension_text, read_field
from tmodrel_engine.modules import read_action, read_point
from tmodrel_engine.notation import (
    Alias,
    Expression,
    Names,
    is_dots,
    module_name,
    names_of_whole_lists,
    read_index,
    read_integer,
)
from tmodrel_engine.rings import modulus_text, read_finite_field
from tmodrel_engine.values import read_arguments

from .checks import as_table, check_keys
from .expressions import (
    as_text,
    is_matrix_of_text,
    is_plain,
    names_in,
    parsed,
    read_variables,
    with_dots_listed,
)

T = TypeVar("T")

# The values of a sweep's axes for one case, by the axis's name.
Values = Mapping[str, Any]

AXIS_KEYS = ("q", "extension", "s", "u", "phi", "points", "values", "identity")
_PARTS = ("extension", "phi", "points", "s", "u")


class OwnKey(NamedTuple):
    """How to read a key that only one task has."""

    # From the user's value, F_q and the user's names, to the value as JSON can hold it.
    stored: Callable[[Any, FiniteField, Mapping[str, str]], Any]
    # The expressions within a stored value, in which axes may stand.
    expressions: Callable[[Any], list[Expression]]
    # From the field, a stored value and the meanings of names, to the engine's object.
    read: Callable[[FunctionField, Any, Names], Any]
    # A stored value with some names replaced by texts.
    substituted: Callable[[Any, Mapping[str, Any]], Any]


class TaskKeys(NamedTuple):
    """The keys that the problems of a task must have, and may have, beside q.

    `Problem` reads extension, modulus, phi, points, s and u. `own` says how to read any other.
    """

    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    own: Mapping[str, OwnKey] = {}
    # What stands for a required key that is neither given nor an axis.
    defaults: Mapping[str, Any] = {}

    def with_lists_of(self, phi: Any, known: Collection[str]) -> "TaskKeys":
        """With s and u, where phi holds polylog(s; u) and they are among the known keys or axes."""
        if not isinstance(phi, str) or "s" not in known or "phi" not in self.required:
            return self
        lists = [key for key in names_of_whole_lists(parsed(phi, "phi")) if key in known]
        return self._replace(required=(*self.required, *lists))


@dataclass(frozen=True)
class Objects:
    """A problem as the engine's objects. What its task does not use is None or empty."""

    field: FunctionField
    module: TModule | None = None
    points: Sequence[Point] = ()
    s: tuple[int, ...] = ()
    u: tuple[Element, ...] = ()
    # The objects of the task's own keys, for those that the problem gives.
    own: Mapping[str, Any] | None = None


class Problem:
    """`axes` are the keys and free names whose values come later, case by case.

    If q is one of them, the objects of other libraries must suit each of the `orders`.
    """

    def __init__(
        self,
        content: Any,
        task: str,
        task_keys: TaskKeys,
        axes: Collection[str] = (),
        orders: Sequence[int] = (),
    ) -> None:
        given = {key: value for key, value in as_table(content).items() if value is not None}
        if task_keys.defaults:
            given = {k: v for k, v in task_keys.defaults.items() if k not in axes} | given
        count = len(task_keys.required)
        self.keys = task_keys = task_keys.with_lists_of(given.get("phi"), {*given, *axes})
        # The keys that phi names, as polylog(s; u) does.
        self.lists = list(task_keys.required[count:])
        keys, required = ["q", *task_keys.required, *task_keys.optional], ["q", *task_keys.required]
        self.key_axes: list[str] = []
        self.free_names: list[str] = []
        if axes:
            required = [key for key in required if key not in axes]
            # Beside the problem's own phi, points or values, an axis of that name is a free name.
            varying = {*axes} & {*keys} - (given.keys() & {"phi", "points", "values"})
            self.key_axes = [key for key in AXIS_KEYS if key in varying]
            self.free_names = [name for name in axes if name not in self.key_axes]
        check_keys(given, ["task", "name", "variables", *keys], required)
        for key in filter(given.__contains__, self.key_axes):
            raise InputError(f"{key} is given both in the problem and as an axis")
        self.aliases: dict[str, Alias] = {}
        if "variables" in given:
            with ErrorPrefix("variables"):
                self.aliases = read_variables(given["variables"])
        # The problem as JSON can hold it.
        self.data: dict[str, Any] = {"task": task}
        if "name" in given:
            self.data["name"] = name_of(given)
        self._read_constants(given)
        if self.aliases:
            self.data["variables"] = {name: str(role) for name, role in self.aliases.items()}
        # Without any known q, two characteristics admit only what suits them all.
        self._orders = [self.data["q"]] if "q" in given else orders or (2, 3)
        fq = self.finite_field(self.data.get("q", 2))
        # The names that the extension gives. A grid adds those of the towers that it lists.
        self.generators: set[str] = {"c"} if "extension" in self.key_axes else set()
        for key in filter(given.__contains__, _PARTS):
            with ErrorPrefix(key):
                text = self.text(key, given[key])
            # Dots belong to a point, so a list that has them is the only one.
            if key == "points" and isinstance(text, list) and any(map(is_dots, text)):
                text = [text]
            if key != "extension" or (text.strip() if isinstance(text, str) else text):
                self.data[key] = text
                if key == "extension":
                    self.generators = {*text} if isinstance(text, dict) else {"c"}
        self.parts = {key: parsed(self.data[key], key) for key in _PARTS if key in self.data}
        for key, own in task_keys.own.items():
            if key in given:
                with ErrorPrefix(key):
                    self.data[key] = own.stored(given[key], fq, self.aliases)
                    self.parts[key] = own.expressions(self.data[key])
        # The axes that each part depends on. A grid adds the names in the values that it lists.
        free = set(self.free_names)
        self.uses = {
            key: sorted(names_in(part) & free) if free else [] for key, part in self.parts.items()
        }
        self.uses |= {key: [key] for key in self.key_axes}
        for key in self.lists:
            self.add_uses("phi", self.uses[key])
        self._last: dict[str, tuple[list[Any], Any]] = {}

    def add_uses(self, key: str, names: Collection[str]) -> None:
        """Record that a part depends on these axes too."""
        for each in (key, "phi") if key in self.lists else (key,):
            self.uses[each] += sorted({*names} - {*self.uses[each]})

    def _read_constants(self, given: Mapping[str, Any]) -> None:
        if "q" in given:
            q = given["q"]
            if type(q) is not int or q.bit_length() > 64:
                with ErrorPrefix("q"):
                    q = read_integer(None, as_text(q, finite_field(2), {}), {})
            self.data["q"] = q
        if "modulus" in given:
            if "q" not in given:
                raise InputError("a modulus belongs to one q, so q cannot be an axis")
            p = finite_field(self.data["q"]).p
            with ErrorPrefix("modulus"):
                self.data["modulus"] = modulus_text(p, given["modulus"])

    def text(self, key: str, value: Any) -> Any:
        """The value of a key, or of a free name, as JSON can hold it."""
        if key in self.key_axes and key in self.keys.own:
            return self.keys.own[key].stored(value, finite_field(self._orders[0]), self.aliases)
        if key != "extension" and is_matrix_of_text(value):
            return list(map(list, value))
        if key == "points":
            value = with_dots_listed(value)
        if type(value) is str and "{" not in value:
            return value
        if key != "extension" and is_plain(value):
            return as_text(value, finite_field(2), {})
        with ErrorPrefix(
            "" if "q" in self.data or key == "extension" else "for every q of the axis"
        ):
            first, *others = (self._text(key, value, self.finite_field(q)) for q in self._orders)
        if any(other != first for other in others):
            raise InputError(f"{excerpt(value)} does not mean the same for each q: give it as text")
        return first

    def _text(self, key: str, value: Any, fq: FiniteField) -> Any:
        if key == "extension":
            return extension_text(value, fq)
        extension = parsed(self.data.get("extension"), "extension")
        varies = "extension" in self.key_axes or names_in(extension) & {*self.free_names}
        field = None if varies else partial(read_field, fq, extension, self.aliases)
        return as_text(value, fq, dict.fromkeys(self.generators, "c") | self.aliases, field)

    def finite_field(self, q: int) -> FiniteField:
        if "modulus" not in self.data:
            return finite_field(q)
        with ErrorPrefix("modulus"):
            return read_finite_field(q, self.data["modulus"], self.aliases)

    def names(self, values: Values) -> dict[str, Any]:
        names: dict[str, Any] = dict(self.aliases)
        if self.free_names:
            names |= {name: values[name] for name in self.free_names if name in values}
        for key in self.lists:
            part = values.get(key, self.parts.get(key))
            names[key] = list(part) if type(part) in (list, tuple) else [part]
        return names

    def part(self, key: str, values: Values) -> Any:
        return values[key] if key in self.key_axes else self.parts.get(key)

    def field(self, values: Values) -> FunctionField:
        def build() -> FunctionField:
            fq = self.finite_field(self.part("q", values) or self.data["q"])
            with ErrorPrefix("extension"):
                return read_field(fq, self.part("extension", values), self.names(values))

        return self._remembered("extension", values.get("q"), values, build)

    def module(self, field: FunctionField, values: Values) -> TModule:
        def build() -> TModule:
            with ErrorPrefix("phi"):
                return TModule(
                    field, read_action(field, self.part("phi", values), self.names(values))
                )

        return self._remembered("phi", field, values, build)

    @property
    def names_its_module(self) -> bool:
        """Whether phi is given, and by a name such as carlitz(3)."""
        return module_name(self.parts.get("phi"), self.aliases) is not None

    def point_entries(self, values: Values) -> list[Any]:
        points = self.part("points", values)
        return points if isinstance(points, list) else [points]

    def index(self, q: int, values: Values) -> tuple[int, ...]:
        with ErrorPrefix("s"):
            return read_index(q, self.part("s", values), self.names(values))

    def objects(self, values: Values) -> Objects:
        field, needs = self.field(values), self.keys.required
        module = self.module(field, values) if "phi" in needs else None
        points = self._points(module, values) if module and "points" in needs else []
        s = self.index(field.q, values) if "s" in needs else ()
        u: tuple[Element, ...] = ()
        if "u" in needs:
            with ErrorPrefix("u"):
                u = read_arguments(field, self.part("u", values), len(s), self.names(values))
        own = {}
        for key, reader in self.keys.own.items():
            if (stored := values[key] if key in self.key_axes else self.data.get(key)) is not None:
                with ErrorPrefix(key):
                    own[key] = reader.read(field, stored, self.names(values))
        return Objects(field, module, points, s, u, own or None)

    def _points(self, module: TModule, values: Values) -> list[Point]:
        names, listed = self.names(values), self.point_entries(values)
        limits.POINTS.check(len(listed))
        field, dimension = module.field, module.dimension
        points: list[Point] = []
        try:
            for entries in listed:
                points.append(read_point(field, dimension, entries, names, module.action.special))
        except InputError:
            with ErrorPrefix(f"points, number {len(points) + 1}"):
                raise
        return points

    def _remembered(self, key: str, context: Any, values: Values, build: Callable[[], T]) -> T:
        """Neighbouring cases share their field and module, which are costly to set up."""
        inputs = [context, *map(values.__getitem__, self.uses.get(key, ()))]
        if key not in self._last or self._last[key][0] != inputs:
            try:
                self._last[key] = inputs, build()
            except InputError as error:
                self._last[key] = inputs, error
        built: T = self._last[key][1]
        if isinstance(built, InputError):
            raise built.with_traceback(None)
        return built


def name_of(content: Any) -> str | None:
    """The name of a problem, however bad the rest of it is."""
    name = content.get("name") if isinstance(content, Mapping) else None
    if name is None:
        return None
    text = name if isinstance(name, str) else excerpt(name) if isinstance(name, int) else str(name)
    return text.encode(errors="replace").decode()
