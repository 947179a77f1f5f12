"""Print polynomials as text that the parser reads back, and set such text as mathematics."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from ..algebra import FiniteField, Poly
from .parser import Expression, Node, parse
from .tokens import GREEK

# What stands before, between and after the children of the nodes in a module's name.
_OF_MODULES = {
    "module": (r"\left(", ", ", r"\right)"),
    "matrix": (r"\begin{pmatrix} ", r" \\ ", r" \end{pmatrix}"),
    "row": ("", " & ", ""),
    "dots": (r"\ldots", "", ""),
    **dict.fromkeys(("integer", "index", "arguments"), ("", ", ", "")),
}


def monomial(variable: str, exponent: int) -> str:
    return "" if exponent == 0 else variable if exponent == 1 else f"{variable}^{exponent}"


def bracketed(text: str, around: str = " /") -> str:
    for symbol in around:
        if symbol in text:
            return f"({text})"
    return text


def sum_text(terms: Iterable[tuple[str, str]]) -> str:
    """Join (coefficient, monomial) pairs, leaving out what is 0 or 1."""
    shown = [_term(coefficient, power) for coefficient, power in terms if coefficient != "0"]
    return " + ".join(shown) or "0"


def _term(coefficient: str, power: str) -> str:
    if not power:
        return coefficient
    return power if coefficient == "1" else f"{bracketed(coefficient)}*{power}"


@lru_cache(maxsize=4096)
def scalar_text(fq: FiniteField, code: int) -> str:
    if code < fq.p:
        return str(code)
    digits = reversed(list(enumerate(fq.digits(code))))
    return sum_text((str(digit), monomial("z", n)) for n, digit in digits)


def poly_text(fq: FiniteField, f: Poly, variable: str) -> str:
    return codes_text(fq, fq.codes(f), variable)


def codes_text(fq: FiniteField, codes: list[int], variable: str) -> str:
    """The polynomial with these coefficients, from the constant up."""
    terms = [_term_text(fq, code, variable, n) for n, code in enumerate(codes) if code]
    return " + ".join(reversed(terms)) or "0"


@lru_cache(maxsize=2**15)
def _term_text(fq: FiniteField, code: int, variable: str, exponent: int) -> str:
    return _term(scalar_text(fq, code), monomial(variable, exponent))


def typeset(text: str) -> str:
    """An expression in LaTeX. Only numbers and names pass through, so no markup can."""
    return typeset_with(parse(text, equation=True), {})


def typeset_with(expression: Expression, symbols: Mapping[str, str]) -> str:
    """Likewise, with the LaTeX for some of the names given."""

    def marked(node: Node) -> Node:
        if node.kind == "name" and node.text in symbols:
            return node._replace(kind="symbol", text=symbols[node.text])
        return node._replace(children=tuple(map(marked, node.children)))

    root = marked(expression.root) if symbols else expression.root
    # What holds no element may be an index, in which braces are no mere grouping.
    may_be_index = expression.names.isdisjoint(("theta", "tau", "z", "c"))
    return (_set_entries if may_be_index else _set)(root)


def _set_entries(node: Node) -> str:
    if node.braced:
        return rf"\{{{_set_entries(node.children[0])}\}}^{{{_set(node.children[1])}}}"
    return ", ".join(map(_set_entries, node.children)) if node.kind == "entries" else _set(node)


def _set(node: Node, wrap: tuple[str, ...] = ()) -> str:
    if node.kind in wrap:
        return rf"\left({_set(node)}\right)"
    if node.kind in ("number", "symbol"):
        return node.text
    if node.kind == "name":
        return _name(node.text)
    if node.kind in _OF_MODULES:
        return _set_module(node)
    if node.kind == "entries":
        return rf"\{{{_set_entries(node)}\}}"
    first, *rest = node.children
    if node.kind == "twist":
        return rf"\operatorname{{twist}}\left({_set(first)}, {_set(rest[0])}\right)"
    if node.kind == "negative":
        return " - " + _set(first, ("sum", "negative"))
    if node.kind == "power":
        base = _set(first, ("sum", "negative", "product", "power"))
        return f"{base}^{{{_set(rest[0])}}}"
    if node.kind == "sum":
        later = (("" if c.kind == "negative" else " + ") + _set(c, ("sum",)) for c in rest)
        return _set(first) + "".join(later)
    text = _set(first, () if rest[0].kind == "inverse" else ("sum",))
    for child in rest:
        if child.kind == "inverse":
            text = rf"\frac{{{text}}}{{{_set(child.children[0])}}}"
        else:
            text += " " + _set(child, _after_factor(child))
    return text


def _set_module(node: Node) -> str:
    before, between, after = _OF_MODULES[node.kind]
    if node.kind == "module":
        before = rf"\mathrm{{{_name(node.text)}}}{before}"
        between = "; " if node.text == "polylog" else between
    return (
        before
        + between.join(map(_set_entries if node.kind == "index" else _set, node.children))
        + after
    )


def _name(name: str) -> str:
    stem, _, number = name.rpartition("_")
    if number.isdigit() and stem.isalpha():
        return f"{_name(stem)}_{{{number}}}"
    return f"\\{name}" if name in GREEK else name.replace("_", r"\_").replace("$", r"\$")


def _after_factor(node: Node) -> tuple[str, ...]:
    """The kinds to bracket in a later factor: 2*3 must not come out as 23."""
    first = node
    while first.children:
        first = first.children[0]
    return (node.kind,) if first.kind == "number" else ("sum", "negative")


def sympy_expression(text: str) -> Any:
    """Printed text in SymPy, with integer coefficients and a tau that does not commute."""
    import sympy

    def build(node: Node) -> Any:
        if node.kind == "number":
            return sympy.Integer(int(node.text))
        if node.kind == "name":
            return sympy.Symbol(node.text, commutative=node.text != "tau")
        parts = [build(child) for child in node.children]
        if node.kind in ("negative", "inverse"):
            return -parts[0] if node.kind == "negative" else 1 / parts[0]
        return {"sum": sympy.Add, "product": sympy.Mul, "power": sympy.Pow}[node.kind](*parts)

    return build(parse(text).root)


class Formula:
    """A value whose `str` is an expression: it prints as mathematics, and converts to SymPy."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)

    def latex(self) -> str:
        r"""The formula for math mode.

        >>> print(FunctionField(3)("theta^2 + 1").latex())
        \theta^{2} + 1
        """
        return typeset(str(self))

    def _latex_(self) -> str:
        """SageMath's `latex` and `show` ask for this."""
        return self.latex()

    def _repr_latex_(self) -> str | None:
        return f"${self.latex()}$"

    def to_sympy(self) -> Any:
        """The formula in SymPy, whose integers know nothing of the characteristic.

        >>> FunctionField(3)("theta^2 + 1").to_sympy()
        theta**2 + 1
        """
        return sympy_expression(str(self))
