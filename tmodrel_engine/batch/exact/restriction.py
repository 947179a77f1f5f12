"""Write a family over K. In a basis of L, a module of dimension d is one of dimension d [L : K].

The basis is the monomials in the generators, with the first one's power varying fastest. The points
and their relations stay the same.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from itertools import chain, product
from operator import add
from typing import Any, cast

from ...algebra import InputError
from ...arrays import Array
from ...fields import Element
from ...modules import Action
from ...rings import Twisted
from ..cases import Constant, Family, Symbol, WrittenElements, in_order_of_need
from .tracing import Trace, Traced

# An element of L, as its coordinates. One of a field lower in the tower may be shorter.
Coordinates = list[Traced]


class Restriction:
    """For some `cases` of a family, of which the trace's sample is one."""

    def __init__(self, family: Family, cases: Array, trace: Trace) -> None:
        self._family, self._cases, self._trace = family, cases, trace
        self._found: dict[Symbol, Coordinates] = {}
        # For each step of the tower: the degree of the field below, and the equation's lower part.
        self._steps: list[tuple[int, list[Coordinates]]] = []
        self._twisted_units: dict[int, Coordinates] = {}
        self.degree = 1
        for _, lower in family.field.constants.steps:
            self._add_step(list(map(self._constant, lower)))
        for _, lower_symbols in family.curve.steps if family.curve else ():
            self._add_step(list(map(self.coordinates, lower_symbols)))
        for divisor in family.field.divisors:
            if not isinstance(divisor, Constant):
                self._inverse(self.coordinates(divisor))

    def _add_step(self, lower: list[Coordinates]) -> None:
        self._steps.append((self.degree, [self._padded(a, self.degree) for a in lower]))
        self.degree *= len(lower)

    def action(self) -> Action:
        n, entries = self.degree, defaultdict[tuple[int, int], Twisted[Traced]](Twisted)
        for i, terms in enumerate(self._family.action.terms):
            for (j, k, a), column in product(terms, range(n)):
                image = self._times(
                    self.coordinates(cast("Symbol", a)), self._twist(self._unit(column), k)
                )
                for row, x in enumerate(image):
                    entries[i * n + row, j * n + column] += Twisted([((k, 0), x)])
        # An action asks of its field and its coefficients only what a trace can do too.
        return Action(cast("Any", self._trace), self._family.dimension * n, cast("Any", entries))

    def point(self, point: Sequence[Symbol]) -> Coordinates:
        return [x for a in point for x in self._padded(self.coordinates(a), self.degree)]

    def characteristic_polynomial(self, symbol: Symbol) -> Coordinates:
        """Its coefficients from the top down, by Berkowitz's method, which divides by nothing."""
        x, zero = self.coordinates(symbol), self._trace.zero
        if not any(x[1:]):
            return [self._trace.one, -x[0]]
        rows, found = self._multiples(x), [self._trace.one]

        def dot(a: Sequence[Traced], b: Sequence[Traced]) -> Traced:
            return reduce(add, (f * g for f, g in zip(a, b, strict=False)), zero)

        for k, row in enumerate(rows):
            column, factors = [other[k] for other in rows[:k]], [self._trace.one, -row[k]]
            for _ in range(k):
                factors.append(-dot(row, column))
                column = [dot(other, column) for other in rows[:k]]
            found = [dot(found, factors[i::-1]) for i in range(k + 2)]
        return found

    def coordinates(self, result: Symbol) -> Coordinates:
        for symbol in () if result in self._found else in_order_of_need([result]):
            if symbol not in self._found:
                self._found[symbol] = self._value(
                    symbol, *map(self._found.__getitem__, symbol.operands)
                )
        return self._found[result]

    def _value(self, symbol: Symbol, *operands: Coordinates) -> Coordinates:
        if isinstance(symbol, Constant):
            return self._constant(symbol.data)
        if symbol.kind == "input":
            return self._input(symbol.data.at(self._cases))
        if symbol.kind == "root":
            below, lower = self._steps[symbol.data]
            return self._unit(below) if len(lower) > 1 else [-a for a in lower[0]]
        if symbol.kind == "negative":
            return [-a for a in operands[0]]
        if symbol.kind == "power":
            base = self._inverse(*operands) if symbol.data < 0 else operands[0]
            return self._power(base, abs(symbol.data))
        a, b = operands
        return self._plus(a, b) if symbol.kind == "sum" else self._times(a, b)

    def _constant(self, x: Element) -> Coordinates:
        nums, den = x.in_generators()
        return [self._trace.constant(self._trace.base.rational(f, den)) for f in nums]

    def _input(self, values: WrittenElements) -> Coordinates:
        trace, total = self._trace, [self._trace.zero]
        for codes in reversed(values.numerators):
            if any(total):
                total = self._times(total, self._constant(self._family.field.constants.primitive))
            total = self._plus(total, [trace.polynomial(codes[values.places])])
        if values.denominators is None:
            return total
        return self._times(total, [trace.polynomial(values.denominators[values.places]).inverse()])

    def _unit(self, position: int) -> Coordinates:
        return [*[self._trace.zero] * position, self._trace.one]

    def _padded(self, a: Coordinates, length: int) -> Coordinates:
        return a[:length] + [self._trace.zero] * (length - len(a))

    def _plus(self, a: Coordinates, b: Coordinates) -> Coordinates:
        length = max(len(a), len(b))
        return list(map(add, self._padded(a, length), self._padded(b, length)))

    def _times(self, a: Coordinates, b: Coordinates, level: int | None = None) -> Coordinates:
        """The product of elements of the field that the first `level` steps lead to."""
        if not any(a[1:]) or not any(b[1:]):
            return [x * b[0] for x in a] if any(a[1:]) else [a[0] * y for y in b]
        level = (len(self._steps) if level is None else level) - 1
        size, lower = self._steps[level]
        left, right = ([x[k : k + size] for k in range(0, len(x), size)] for x in (a, b))
        parts = [[self._trace.zero] * size for _ in range(len(left) + len(right) - 1)]
        for (i, x), (j, y) in product(enumerate(left), enumerate(right)):
            parts[i + j] = self._plus(parts[i + j], self._times(x, y, level))
        while len(parts) > len(lower):
            top = [-x for x in parts.pop()]
            for i, coefficient in enumerate(lower, len(parts) - len(lower)):
                parts[i] = self._plus(parts[i], self._times(top, coefficient, level))
        return list(chain.from_iterable(parts))

    def _power(self, a: Coordinates, exponent: int) -> Coordinates:
        if exponent % self._trace.q == 0:
            return self._twist(self._power(a, exponent // self._trace.q), 1)
        return self._by_squaring(a, exponent)

    def _by_squaring(self, a: Coordinates, exponent: int) -> Coordinates:
        result = a
        for bit in bin(exponent)[3:]:
            result = self._times(result, result)
            result = self._times(result, a) if bit == "1" else result
        return result

    def _twist(self, a: Coordinates, times: int) -> Coordinates:
        if not any(a[1:]):
            return [a[0].twist(times)]
        for _ in range(times):
            terms = (self._times([x.twist()], self._twisted_unit(k)) for k, x in enumerate(a) if x)
            a = reduce(self._plus, terms, [self._trace.zero])
        return a

    def _twisted_unit(self, position: int) -> Coordinates:
        if position not in self._twisted_units:
            self._twisted_units[position] = self._by_squaring(self._unit(position), self._trace.q)
        return self._twisted_units[position]

    def _multiples(self, a: Coordinates) -> list[Coordinates]:
        """The rows of the matrix by which an element multiplies."""
        n = self.degree
        columns = (self._padded(self._times(a, self._unit(k)), n) for k in range(n))
        return [list(row) for row in zip(*columns, strict=True)]

    def _inverse(self, a: Coordinates) -> Coordinates:
        if not any(a[1:]):
            return [a[0].inverse()]
        one = self._padded(self._unit(0), self.degree)
        rows = [[*row, x] for row, x in zip(self._multiples(a), one, strict=True)]
        for k in range(self.degree):
            found = next((i for i in range(k, self.degree) if rows[i][k]), None)
            if found is None:
                raise InputError("division by zero")
            scale = rows[found][k].inverse()
            rows[found], rows[k] = rows[k], [x * scale for x in rows[found]]
            for i, row in enumerate(rows):
                if i != k and row[k]:
                    rows[i] = [x - row[k] * y for x, y in zip(row, rows[k], strict=True)]
        return [row[-1] for row in rows]
