r"""Answers as a paper prints them: LaTeX for math mode, with signs and without needless brackets.

Coefficients come as the engine prints them, with the integers 0, ..., p - 1. Where q is given,
those above p/2 are written as negative numbers.
"""

import re
from collections.abc import Iterable, Sequence

from ..algebra import InputError, prime_power
from .typesetting import typeset

# A number that starts a term, and is neither an exponent nor raised to one.
_COEFFICIENT = re.compile(r"(^|\(| \+ )(\d+)(?![\d^])(\*?)")
_PRINTED = re.compile(r"(?:[\w*/()]| \+ |\^\d)+")


def with_signs(text: str, q: int | None) -> str:
    """The same value, with the coefficients nearest to zero.

    >>> with_signs("2*theta^2 + (z + 2)*theta + 2", 9)
    '-theta^2 + (z - 1)*theta - 1'
    """
    if q is None or not _PRINTED.fullmatch(text):
        return text
    p = prime_power(q)[0]

    def nearest(match: re.Match[str]) -> str:
        before, number, times = match.groups()
        if not p / 2 < int(number) < p:
            return match[0]
        size = p - int(number)
        sign = " - " if before == " + " else before + "-"
        return sign + ("" if size == 1 and times else f"{size}{times}")

    return _COEFFICIENT.sub(nearest, text)


def signed_terms(text: str) -> list[tuple[bool, str]]:
    """The terms of a sum, outside all brackets, each with whether it is subtracted."""
    text = re.sub(r"(?<=[\w)])\s*([+-])\s*", r" \1 ", text.strip())
    terms, depth, start, negative = [], 0, 0, False
    if text.startswith("-"):
        start, negative = 1, True
    for match in re.finditer(r"[()]| [+-] ", text):
        depth += {"(": 1, ")": -1}.get(match[0], 0)
        if not depth and match[0] != ")":
            terms.append((negative, text[start : match.start()]))
            start, negative = match.end(), match[0] == " - "
    return [*terms, (negative, text[start:])]


def signed_sum(terms: Iterable[tuple[bool, str]]) -> str:
    """Join terms, each given with whether it is subtracted."""
    text = "".join(f" {'-' if negative else '+'} {term}" for negative, term in terms)
    return ("-" if text[1] == "-" else "") + text[3:] if text else "0"


def _without_sign(text: str, q: int | None) -> tuple[bool, str]:
    """Whether the value's first term is negative, and the value with that sign taken out."""
    terms = signed_terms(with_signs(text, q))
    first = terms[0][0]
    return first, signed_sum((negative != first, term) for negative, term in terms)


def signed_latex(text: str, q: int | None) -> str:
    r"""A printed element or polynomial.

    >>> print(signed_latex("2/(theta^3 + 2*theta)", 3))
    -\frac{1}{\theta^{3} - \theta}
    """
    terms = ((negative, typeset(term)) for negative, term in signed_terms(with_signs(text, q)))
    return re.sub(r"([({]) - ", r"\1-", signed_sum(terms))


def in_parentheses(latex: str) -> str:
    return rf"\left({latex}\right)" if r"\frac" in latex else f"({latex})"


def _multiple(coefficient: str, symbol: str) -> str:
    if coefficient == "1":
        return symbol
    latex = signed_latex(coefficient, None)
    return f"{in_parentheses(latex) if signed_terms(coefficient)[1:] else latex} {symbol}"


def combination_latex(terms: Iterable[tuple[str, str]], q: int | None) -> str:
    r"""A sum of printed coefficients times symbols, which are LaTeX.

    >>> print(combination_latex([("2*theta + 1", "x"), ("0", "y"), ("1", "w")], 3))
    -(\theta - 1) x + w
    """
    signed = ((*_without_sign(a, q), symbol) for a, symbol in terms if a != "0")
    return signed_sum((negative, _multiple(a, symbol)) for negative, a, symbol in signed)


def action_latex(coefficients: Iterable[str], q: int | None, points: Sequence[str] = ()) -> str:
    r"""The sum of the phi_a(P), for printed polynomials a. The points are P_1, P_2, ... or given.

    >>> print(action_latex(["t", "2"], 3))
    \phi_{t}(P_{1}) - P_{2}
    """
    return signed_sum(_actions(coefficients, q, points))


def _actions(
    coefficients: Iterable[str], q: int | None, points: Sequence[str] = ()
) -> list[tuple[bool, str]]:
    terms = []
    for i, coefficient in enumerate(coefficients):
        if coefficient != "0":
            negative, a = _without_sign(coefficient, q)
            point = points[i] if points else f"P_{{{i + 1}}}"
            acts = rf"\phi_{{{signed_latex(a, None)}}}({point})"
            terms.append((negative, acts if "t" in a else _multiple(a, point)))
    return terms


def ring_latex(q: int | None) -> str:
    return rf"\mathbb{{F}}_{{{q or 'q'}}}[t]"


def module_latex(invariants: Iterable[str], q: int | None) -> str:
    """The direct sum of the F_q[t]/(f)."""
    return r" \oplus ".join(f"{ring_latex(q)}/({signed_latex(f, q)})" for f in invariants) or "0"


def point_latex(coordinates: Sequence[str], q: int | None) -> str:
    entries = ", ".join(signed_latex(x, q) for x in coordinates)
    return entries if len(coordinates) == 1 else in_parentheses(entries)


def relation_equations(rows: Sequence[Sequence[str]], q: int | None) -> list[str]:
    """An equation for each relation; or that there is none."""
    if not rows:
        return [rf"\text{{no relation over }} {ring_latex(q)}"]
    return [f"{relation_latex(row, q)} = 0" for row in rows]


def relation_latex(row: Sequence[str], q: int | None) -> str:
    """As `action_latex`, up to a sign that makes the first term positive."""
    terms = _actions(row, q)
    return signed_sum((negative != terms[0][0], term) for negative, term in terms)


def torsion_equations(
    invariants: Sequence[str], generators: Sequence[Sequence[str]], q: int | None
) -> list[str]:
    """The torsion submodule, and for each summand its generator and what kills it."""
    no_multiples = [()] * len(invariants)
    return saturation_equations(invariants, generators, no_multiples, q, r"E(L)_{\mathrm{tors}}")


def saturation_equations(
    invariants: Sequence[str],
    generators: Sequence[Sequence[str]],
    multiples: Sequence[Sequence[str]],
    q: int | None,
    module: str = r"M^{\mathrm{sat}}/M",
) -> list[str]:
    """The saturation of the span M modulo M, and for each summand its generator's multiple in M."""
    equations = [rf"{module} \cong {module_latex(invariants, q)}"]
    for i, (f, point, row) in enumerate(zip(invariants, generators, multiples, strict=True), 1):
        name = f"Q_{{{i}}}"
        multiple = f"{action_latex([f], q, [name])} = {action_latex(row, q)}"
        equations.append(rf"{name} = {point_latex(point, q)}, \quad {multiple}")
    return equations


def gathered(equations: Iterable[str]) -> str:
    """Equations as one formula, a line each."""
    lines = list(equations)
    if len(lines) == 1:
        return lines[0]
    return "\\begin{gathered}\n" + " \\\\\n".join(lines) + "\n\\end{gathered}"


class AsEquations:
    """An answer that prints as equations, in a paper and in Jupyter."""

    __slots__ = ()

    def equations(self) -> list[str]:
        r"""What the answer says, as LaTeX for math mode: an equation an entry.

        >>> print(*TModule.carlitz(3).relations([1, "theta + 1"]).equations())
        \phi_{t}(P_{1}) - P_{2} = 0
        """
        raise NotImplementedError

    def latex(self) -> str:
        r"""The equations as one formula. Several stand in `gathered`, from the package amsmath.

        >>> print(TModule.carlitz(3).relations([1, "theta + 1"]).latex())
        \phi_{t}(P_{1}) - P_{2} = 0
        """
        return gathered(self.equations())

    def _repr_latex_(self) -> str | None:
        try:
            return f"$\\displaystyle {gathered(self.equations())}$"
        except InputError:
            return None
