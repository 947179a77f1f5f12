"""Sort the cases of a batch into families: those whose curve, phi and points have one shape."""

from typing import Any, NamedTuple, cast

from tmodrel_engine import FunctionField, InputError
from tmodrel_engine.algebra import limits
from tmodrel_engine.arrays import Array, alike, distinct
from tmodrel_engine.batch import Curve, Family, NoFastPathError, Symbol, SymbolField, Templates
from tmodrel_engine.fields import function_field
from tmodrel_engine.modules import ModuleReader, given_entries
from tmodrel_engine.notation import Equations, Expression
from tmodrel_engine.rings import Twisted

from .._input import Problem, expressions_in, names_in
from .axis_elements import AxisElements, as_entries
from .case_group import CaseGroup
from .powers import Powers, integer_names

_FEWEST_CASES = 12


class _Reading(NamedTuple):
    """The field of a family, and the problem's parts and names with symbols for what varies."""

    field: SymbolField
    curve: Curve | None
    roots: dict[str, Symbol]
    parts: dict[str, Any]
    names: dict[str, Any]


class FamilyReader:
    """The axes that vary within a batch, read as elements of the field that its cases share."""

    def __init__(self, problem: Problem, group: CaseGroup) -> None:
        self._problem, self.first_values = problem, (values := group.values(0))
        # Each entry that the generator of u draws is an axis of its own.
        entries = {f"#u{j}": drawn for j, drawn in enumerate(group.entries("u") or ())}
        if entries:
            axes = {name: drawn for name, drawn in group.axes.items() if name != "u"}
            group = CaseGroup(group.positions, group.cases, axes | entries)
        self._entries = list(entries)
        varying = [name for name, drawn in group.axes.items() if _varies(drawn.positions)]
        self._curve_varies = bool({*varying} & {*problem.uses.get("extension", ())})
        self._constants: FunctionField = (
            function_field(problem.finite_field(values["q"]), ())
            if self._curve_varies
            else problem.field(values)
        )
        powers = Powers(problem, group, {*varying}, self._constants)
        self._parts = {key: powers.lifted(part) for key, part in problem.parts.items()}
        self._powers = list(powers.axes)
        self._group = group = CaseGroup(group.positions, group.cases, group.axes | powers.axes)
        exponents = self._exponent_names()
        self._exponents = [name for name in varying if name in exponents]
        self._axes = {
            name: AxisElements(problem, name, group.axes[name], self._constants)
            for name in (*varying, *powers.axes)
            if name not in exponents
        }

    def members(self) -> list[Array]:
        """The rows of each family."""
        kinds = [axis.kinds for axis in self._axes.values()]
        kinds += [self._group.axes[name].positions for name in self._exponents]
        if found := list(alike(kinds, len(self._group), _FEWEST_CASES)):
            return found
        raise NoFastPathError(
            f"fewer than {_FEWEST_CASES} cases in a chunk share the shape of their curve, "
            "phi and points, exponents included"
        )

    def family(self, rows: Array) -> Family:
        field, curve, roots, parts, names = self._read(rows)
        degree = curve.degree if curve else 1
        operators, elements = (
            Templates(field, roots, degree, "tau"),
            Templates(field, roots, degree),
        )
        dimension, entries, special = _module(field, operators, elements, parts["phi"], names)
        points = _points(elements, parts.get("points", []), dimension, special, names)
        return Family(field, curve, dimension, entries, points, len(rows))

    def arguments(self, rows: Array) -> tuple[SymbolField, Curve | None, list[Symbol]]:
        """Those of a polylogarithm, with the field that they lie in."""
        field, curve, roots, parts, names = self._read(rows)
        elements, u = Templates(field, roots, curve.degree if curve else 1), parts["u"]
        entries = u.values() if isinstance(u, dict) else as_entries(u)
        return field, curve, [elements.read_scalar(x, names) for x in entries]

    def _read(self, rows: Array) -> _Reading:
        problem, field = self._problem, SymbolField(self._constants)
        values = self._group.values(int(rows[0]))
        # What stands in for the axes that vary here. The others keep their values.
        symbols = {
            name: axis.symbols(field, rows)
            for name, axis in self._axes.items()
            if _varies(self._group.axes[name].positions[rows])
        }
        values |= {
            name: found if name in problem.key_axes else found[()]
            for name, found in symbols.items()
        }
        if self._entries:
            values["u"] = [values[name] for name in self._entries]
        names = problem.names(values) | {name: values[name] for name in self._powers}
        parts = self._parts | {key: values[key] for key in problem.key_axes}
        return _Reading(field, *self._curve(field, parts.get("extension"), names), parts, names)

    def _curve(
        self, field: SymbolField, part: Any, names: dict[str, Any]
    ) -> tuple[Curve | None, dict[str, Symbol]]:
        """With the symbols for the generators, unless those are constants."""
        if not self._curve_varies or part is None:
            known = [field.constant(self._constants(a)) for a in self._constants.curve]
            return Curve(field, known, None) if len(known) > 1 else None, {}
        if isinstance(part, dict):
            lower = [part[i,] for i in range(len(part))]
            return Curve(field, lower, "c"), {"c": field.root(lower, 0)}
        curve, roots = None, dict[str, Symbol]()
        for name, equation in part.steps if isinstance(part, Equations) else [("c", part)]:
            if not isinstance(equation, Expression) or name in names:
                raise NoFastPathError("the extension is not given by equations that can be shared")
            f = Templates(field, roots, curve.degree if curve else 1, name).read(equation, names)
            if f.t_degree < 1:
                raise InputError(f"the extension has no {name}")
            inverse = f.terms[0, f.t_degree].inverse()
            lower = [f.terms.get((0, i), field.zero) * inverse for i in range(f.t_degree)]
            curve, roots[name] = Curve(field, lower, name, curve), field.root(lower, len(roots))
        return curve, roots

    def _exponent_names(self) -> set[str]:
        problem, parts = self._problem, list(self._parts.values())
        for key in problem.key_axes:
            if key != "q" and problem.uses[key] != [key]:
                space, positions = self._group.axes[key]
                listed = map(space.value, distinct(positions)[0])
                parts += [
                    part for part in listed if not names_in(part).isdisjoint(problem.uses[key])
                ]
        found = {name for each in expressions_in(parts) for name in integer_names(each.root)}
        # The whole lists of polylog(s; u) have no symbols, so a family shares them too.
        return (
            found.union(problem.lists, problem.uses["s"]) - {*problem.parts}
            if problem.lists
            else found
        )


def _varies(positions: Array) -> bool:
    return bool((positions != positions[0]).any())


def _module(
    field: SymbolField, operators: Templates, elements: Templates, part: Any, names: dict[str, Any]
) -> tuple[int, dict[tuple[int, int], Twisted[Symbol]], list[Symbol] | None]:
    """The dimension, the entries of phi, and the special point if there is one."""

    def multiply(a: Symbol, b: Symbol) -> Symbol:
        return elements.read_scalar(a * b, {})

    # A construction asks of its field and its coefficients only what symbols can do too.
    reader = ModuleReader(*cast("Any", (field, operators.read, elements.read_scalar, multiply)))
    return cast("Any", reader.named(part, names)) or (*_phi(operators, part, names), None)


def _phi(
    ring: Templates, part: Any, names: dict[str, Any]
) -> tuple[int, dict[tuple[int, int], Twisted[Symbol]]]:
    if isinstance(part, dict):
        places = {(i, j) for i, j, _ in part}
        return max(places)[0] + 1, {
            at: Twisted(((key[2], 0), a) for key, a in part.items() if key[:2] == at)
            for at in places
        }
    rows = [as_entries(row) for row in as_entries(part)]
    if not rows or any(len(row) != len(rows) for row in rows):
        raise InputError("phi is not a square matrix")
    entries = {(i, j): ring.read(f, names) for i, row in enumerate(rows) for j, f in enumerate(row)}
    return len(rows), {at: f for at, f in entries.items() if f}


def _points(
    ring: Templates, part: Any, dimension: int, special: list[Symbol] | None, names: dict[str, Any]
) -> list[list[Symbol]]:
    if isinstance(part, dict):
        count = max(part)[0] + 1
        points = [[x for (i, _), x in part.items() if i == number] for number in range(count)]
    else:
        points = [as_entries(point) for point in as_entries(part)]
    limits.POINTS.check(len(points))
    return [
        [ring.read_scalar(x, names) for x in given_entries(p, dimension, special, names)]
        for p in points
    ]
