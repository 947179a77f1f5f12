"""Read elements of L, operators in L[tau] and polynomials over L from expressions."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from ..algebra import InputError, excerpt, limits
from ..notation import (
    Expression,
    Names,
    Ring,
    evaluate,
    is_array,
    is_one_value,
    parse,
    plain,
    subfield_degree,
)
from ..rings import Twisted
from .element import Element, Field
from .simple_reading import simple_value

Operator = Twisted[Element]

# With this many twists, whatever is not constant exceeds every limit on degrees.
_ENOUGH_TWISTS = 64


class Elements(Ring[Element]):
    """The field itself."""

    def __init__(self, field: Field) -> None:
        self.field, self.q, self.fq = field, field.q, field.fq
        self.symbols = field.symbols

    def convert(self, value: Any) -> Element:
        field = self.field
        if isinstance(value, int):
            return field.rational(field.fq.ring(value % field.fq.p))
        if not isinstance(value, Element):
            raise InputError(f"expected an element of {field}, but found {excerpt(value)}")
        if value.field is field:
            return value
        own = value.field
        if own.fq is field.fq and own.degree == 1:
            return field.rational(value.nums[0], value.den)
        if own.fq is not field.fq or own.steps != field.steps[: len(own.steps)]:
            raise InputError(f"{excerpt(value)} lies in {own}, not in {field}")
        # The monomials of a field lower in the tower come first among this one's.
        return field.from_generators(*value.in_generators())

    def add(self, terms: list[Element]) -> Element:
        # Pairwise, so that a long sum costs little more than its result.
        while len(terms) > 1:
            pairs = zip(terms[::2], terms[1::2], strict=False)
            terms = [self._checked(a + b) for a, b in pairs] + terms[len(terms) // 2 * 2 :]
        return terms[0]

    def negate(self, a: Element) -> Element:
        return -a

    def multiply(self, a: Element, b: Element) -> Element:
        return self._checked(a * b)

    def divide(self, a: Element, b: Element) -> Element:
        return self.multiply(a, self.power(b, -1))

    def power(self, a: Element, exponent: int) -> Element:
        if exponent < 0:
            limits.INPUT_DEGREE.check(a.size() * self.field.degree)
        return a.power(exponent, limits.INPUT_DEGREE)

    def twist(self, a: Element, times: int) -> Element:
        limits.INPUT_DEGREE.check(a.size() * self.field.q ** min(times, _ENOUGH_TWISTS))
        return self._checked(a.twist(times))

    def _checked(self, a: Element) -> Element:
        limits.INPUT_DEGREE.check(a.size())
        return a


class Operators(Ring[Element | Operator]):
    """L[tau]; with `central`, the polynomials over L in a variable of that name as well.

    A part that holds neither stays an element of L, which is much faster.
    """

    def __init__(self, field: Field, central: str | None = None, tau: bool = True) -> None:
        self.field, self.q, self.fq = field, field.q, field.fq
        self._central, self._tau = central, tau
        self._has_generator = central not in (None, "t")
        self._central_limit = limits.EXTENSION_DEGREE if self._has_generator else limits.T_DEGREE
        # Simple text may hold one variable, whose name the field must not have for an element.
        variable = (None if central else "tau") if tau else central
        is_free = variable in ("tau", "c") and variable not in field.symbols
        self.simple_variable = variable if is_free else None

    @cached_property
    def elements(self) -> Elements:
        return Elements(self.field)

    @cached_property
    def symbols(self) -> dict[str, Element | Operator]:  # type: ignore[override]
        symbols: dict[str, Element | Operator] = dict(self.field.symbols)
        if self._tau:
            symbols["tau"] = Twisted([((1, 0), self.field.one)])
        if self._central:
            symbols[self._central] = Twisted([((0, 1), self.field.one)])
        return symbols

    def convert(self, value: Any) -> Element:
        return self.elements.convert(value)

    def add(self, terms: list[Element | Operator]) -> Element | Operator:
        alike: dict[tuple[int, int], list[Element]] = {}
        for term in terms:
            for key, a in term.terms.items() if isinstance(term, Twisted) else [((0, 0), term)]:
                alike.setdefault(key, []).append(a)
        total = Twisted((key, self.elements.add(parts)) for key, parts in alike.items())
        constant = total.terms.keys() <= {(0, 0)}
        return total.terms.get((0, 0), self.field.zero) if constant else total

    def negate(self, a: Element | Operator) -> Element | Operator:
        return -a

    def multiply(self, a: Element | Operator, b: Element | Operator) -> Element | Operator:
        if not a or not b:
            return self.field.zero
        if isinstance(a, Element):
            if isinstance(b, Element):
                return self.elements.multiply(a, b)
            return Twisted((key, self.elements.multiply(a, x)) for key, x in b.terms.items())
        b = _as_operator(b)
        limits.TAU_DEGREE.check(a.tau_degree + b.tau_degree)
        self._central_limit.check(a.t_degree + b.t_degree)
        limits.INPUT_TERMS.check(len(a.terms) * len(b.terms))
        twisted = max(x.size() for x in b.terms.values()) * self.field.q**a.tau_degree
        limits.INPUT_DEGREE.check(max(x.size() for x in a.terms.values()) + twisted)
        return a * b

    def divide(self, a: Element | Operator, b: Element | Operator) -> Element | Operator:
        inverse = self.power(b, -1)
        if isinstance(a, Twisted) and a.tau_degree > 0 and inverse.twist() != inverse:
            raise InputError(
                "dividing tau is ambiguous, as tau*a = a^q*tau: write (1/a)*tau or tau*(1/a)"
            )
        return self.multiply(inverse, a)

    def power(self, a: Element | Operator, exponent: int) -> Element | Operator:
        if isinstance(a, Element):
            return self.elements.power(a, exponent)
        if a.terms.keys() <= {(0, 0)}:
            return self.elements.power(a.terms.get((0, 0), self.field.zero), exponent)
        if exponent < 0:
            raise InputError(
                "tau has no inverse"
                if a.tau_degree
                else "a polynomial is needed here: clear the denominators that hold its variable"
            )
        k, m = a.tau_degree * exponent, a.t_degree * exponent
        limits.TAU_DEGREE.check(k)
        self._central_limit.check(m)
        if exponent and list(a.terms.values()) == [self.field.one]:
            return Twisted([((k, m), self.field.one)])
        result: Element | Operator = self.field.one
        for _ in range(exponent):
            result = self.multiply(result, a)
        return result

    def twist(self, a: Element | Operator, times: int) -> Element | Operator:
        """As in the paper, t and tau are fixed. A generator stands for an element, so it is not."""
        if isinstance(a, Element):
            return self.elements.twist(a, times)
        if self._has_generator:
            return self.power(a, self.field.q ** min(times, _ENOUGH_TWISTS))
        return Twisted((key, self.elements.twist(x, times)) for key, x in a.terms.items())


def _as_operator(value: Element | Operator) -> Operator:
    return value if isinstance(value, Twisted) else Twisted([((0, 0), value)])


def as_expression(field: Field, value: Any) -> Expression:
    if isinstance(value, Expression):
        return value
    text = plain(value, field.fq, generator=field.sage_generator)
    if isinstance(text, list):
        raise InputError(f"expected one expression, but found the list {excerpt(text)}")
    if isinstance(text, int):
        text %= field.fq.p
    return parse(str(text))


def read_element(field: Field, value: Any, names: Names) -> Element:
    if type(value) is not Expression:
        if type(value) is Element and value.field is field:
            return value
        if type(value) in (int, Element):
            return Elements(field).convert(value)
        value = as_expression(field, value)
    found: Element | None = simple_value(field, value, names)
    return evaluate(value, Elements(field), names) if found is None else found


def read_operator(ring: Operators, value: Any, names: Names) -> Operator:
    if type(value) is not Expression:
        if type(value) in (int, Element):
            return _as_operator(ring.convert(value))
        if isinstance(value, Twisted) and (value.t_degree < 1 or "t" in ring.symbols):
            return Twisted((key, ring.elements.convert(a)) for key, a in value.terms.items())
        value = as_expression(ring.field, value)
    variable = ring.simple_variable
    found: Operator | None = simple_value(ring.field, value, names, variable) if variable else None
    return _as_operator(evaluate(value, ring, names)) if found is None else found


def degree_in_theta(base: Field, expression: Expression, names: Names) -> int:
    """The largest degree of a coefficient, with each unknown name taken for a generator.

    No equation is applied. Powers of one variable, far apart, stand for the generators.
    """
    ring = Operators(base, "t", tau=False)
    meant = {str(names.get(name, name)) for name in expression.names} - {*base.symbols, "q", "tau"}
    generators = sorted(name for name in meant if subfield_degree(name) is None)
    stride = int(limits.T_DEGREE.most ** (1 / max(len(generators), 1)))
    powers = {name: Twisted([((0, stride**i), base.one)]) for i, name in enumerate(generators)}
    ring.symbols = {**base.symbols, **powers}
    return max((a.size() for a in read_operator(ring, expression, names).terms.values()), default=0)


def as_list(field: Field, value: Any) -> Sequence[Any] | None:
    """The entries of a list, tuple, array or matrix; None for a single value."""
    if isinstance(value, Expression):
        return None
    if isinstance(value, list | tuple):
        return value
    if type(value) is str or not is_array(value):
        return None
    entries = plain(value, field.fq, generator=field.sage_generator)
    return entries if isinstance(entries, list) else None


def many(field: Field, values: Any, what: str) -> Iterable[Any]:
    """The members of a collection. Text or a polynomial is one value, never a list of its parts."""
    if type(values) is list:
        return values
    single = is_one_value(values)
    listed = None if single else as_list(field, values)
    if listed is None and (single or not isinstance(values, Iterable)):
        raise InputError(f"{what} must be given as a list, not as {excerpt(values)}")
    members: Iterable[Any] = values if listed is None else listed
    return members
