"""The value of simple text, computed in F_q[theta] for as long as it stays there.

The result is None for whatever is unusual or wrong. The text is then evaluated in the ordinary
way, which explains the fault.
"""

import re
from functools import cache
from typing import Any

from ..algebra import FiniteField, InputError, Poly, Scalar, limits
from ..notation import Expression, Names, simple_factors, simple_terms
from ..rings import Twisted
from .element import Element, Field

# A longer sum is built from the list of its coefficients.
_MANY_TERMS = 50
_TERMS_KEPT = 4096
_TEXTS_KEPT = 256
_LONGEST_KEPT = 30
_HIGHEST_KEPT = 200
# What stands before a power of the variable, its exponent, and what follows. Only c commutes.
_AROUND = {
    "tau": re.compile(r"(?:(.*)\*)?tau(?:\^([0-9]+))?()"),
    "c": re.compile(r"(?:(.*)\*)?c(?:\^([0-9]+))?([*/][^()]*)?"),
}
_HIGH_POWER = re.compile(r"\)\^|\^[0-9]{3}")


def simple_value(field: Field, expression: Expression, names: Names, variable: str = "") -> Any:
    """An `Element`; with a variable, which is tau or c, a `Twisted` polynomial in that.

    Short texts recur, within a matrix and down a table of problems, so their values are kept.
    """
    text, known = expression.simple, field.known_texts
    if text is None or (names and not expression.names.isdisjoint(names)):
        return None
    if (found := known.get((text, variable))) is not None:
        return found
    try:
        terms = simple_terms(text)
        found = _operator(field, terms, variable) if variable else _sum(field, terms)
    except InputError:
        return None
    if len(text) <= _LONGEST_KEPT and not _HIGH_POWER.search(text):
        if len(known) >= _TEXTS_KEPT:
            known.clear()
        known[text, variable] = found
    return found


def _operator(field: Field, terms: list[str], variable: str) -> Twisted[Element]:
    parts: dict[int, list[str]] = {}
    for term in terms:
        power = 0
        if variable in term and (match := _AROUND[variable].fullmatch(term)):
            term, power = (match[1] or "1") + (match[3] or ""), int(match[2] or 1)
        parts.setdefault(power, []).append(term)
    (limits.TAU_DEGREE if variable == "tau" else limits.EXTENSION_DEGREE).check(max(parts))
    operator: Twisted[Element] = Twisted()
    for power, part in parts.items():
        if any((a := _sum(field, part)).nums):
            operator.terms[(power, 0) if variable == "tau" else (0, power)] = a
    return operator


def _sum(field: Field, terms: list[str]) -> Element:
    polynomials, total = [], None
    for term in terms:
        if "c" not in term and "/" not in term:
            polynomials.append(term)
        elif total is None:
            total = _product(field, term)
        else:
            total += _product(field, term)
            limits.INPUT_DEGREE.check(total.size())
    if total is not None and not polynomials:
        return total
    f = _terms_over(field.fq).total(polynomials)
    if total is None:
        # Arithmetic has short cuts for these two objects.
        return field.one if f.is_one() else field.theta if f == field.fq.x else field.rational(f)
    return total + field.rational(f)


def _product(field: Field, term: str) -> Element:
    known, one = _terms_over(field.fq), field.fq.one
    top, bottom, rest = one, one, field.one
    for divides, base, digits in simple_factors(term):
        if "c" in base or "/" in base:
            x = field.symbols.get(base) if base == "c" else _sum(field, simple_terms(base[1:-1]))
            if x is None:
                raise InputError("c is no element of the field")
            if divides:
                limits.INPUT_DEGREE.check(x.size() * field.degree)
                x = x.inverse()
            rest *= x.power(int(digits), limits.INPUT_DEGREE) if digits else x
        elif divides:
            bottom = _times(bottom, known[f"{base}^{digits}" if digits else base])
        else:
            top = _times(top, known[f"{base}^{digits}" if digits else base])
        if rest is not field.one:
            limits.INPUT_DEGREE.check(rest.size() + len(top) + len(bottom))
    if not bottom:
        raise InputError("division by zero")
    if rest is field.one:
        return field.rational(top, bottom)
    if top is one and bottom is one:
        return rest
    return Element(field, [f * top for f in rest.nums], _times(rest.den, bottom))


def _times(f: Poly, g: Poly) -> Poly:
    if f.is_one():
        return g
    limits.INPUT_DEGREE.check(len(f) + len(g) - 2)
    return f * g


class _Terms(dict[str, Poly]):
    """The values of terms that lie in F_q[theta]. Polynomials share most of their terms."""

    def __init__(self, fq: FiniteField) -> None:
        self._fq = fq
        self._names = {"theta": fq.x, "z": fq.ring(fq.z)}

    def __missing__(self, term: str) -> Poly:
        value = self._fq.one
        for _, base, digits in simple_factors(term):
            if base[0] == "(":
                f = self.total(simple_terms(base[1:-1]))
            elif base == "tau":
                raise InputError("tau is no element of the field")
            elif base in self._names:
                f = self._names[base]
            else:
                f = self._fq.ring(int(base) % self._fq.p)
            if digits:
                limits.INPUT_DEGREE.check(f.degree() * int(digits))
                f = self._fq.one.left_shift(int(digits)) if base == "theta" else f ** int(digits)
            value = _times(value, f)
        if len(term) <= _LONGEST_KEPT and len(value) <= _HIGHEST_KEPT:
            if len(self) >= _TERMS_KEPT:
                self.clear()
            self[term] = value
        return value

    def total(self, terms: list[str]) -> Poly:
        fq = self._fq
        if len(terms) < _MANY_TERMS:
            return sum(map(self.__getitem__, terms), fq.zero)
        scalars: dict[int, Scalar] = {}
        total = fq.zero
        for term in terms:
            head, theta, power = term.rpartition("theta^")
            if theta and power.isdigit() and len(a := self[head + "1"]) < 2:
                n = int(power)
                scalars[n] = scalars[n] + a[0] if n in scalars else a[0]
            else:
                total += self[term]
        zero = fq.zero[0]
        return total + fq.ring([scalars.get(n, zero) for n in range(max(scalars, default=0) + 1)])


_terms_over = cache(_Terms)
