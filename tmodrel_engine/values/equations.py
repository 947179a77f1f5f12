"""The expansion of a value as an equation, in text and in LaTeX."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import compress
from operator import add

from ..notation import bracketed, combination_latex, signed_latex, signed_terms
from .definitions import Constants
from .expressions import parse_statement, parse_values, value_latex

_VALUE = re.compile(r"\b(period|zeta|Li)\b")
_SINGLE = re.compile(r"period|(?:zeta|Li)\*?\([\w ,;+*/^]*\)")
_FACTOR = rf"(?:{_SINGLE.pattern})(?:\^\d+)?"
_PLAIN_PRODUCT = re.compile(rf"1|{_FACTOR}(?:\*{_FACTOR})*")
_PIECE = 8


class EquationWriter:
    """Writes d value = the sum of n_k basis[k], from the row [d, n_1, ...] in `Constants.numbers`.

    A whole weight has the same few coefficients again and again, so their texts are kept.
    """

    def __init__(self, constants: Constants, basis: Sequence[str]) -> None:
        self._constants, self._basis = constants, list(map(as_factor, basis))
        self._times = cache(self._multiplier)
        self._piece = cache(lambda start, piece: constants.text(bytes(start) + piece))

    def _multiplier(self, numbers: Sequence[int]) -> str:
        if isinstance(numbers, bytes):
            # Rewriting gives many short polynomials over F_p, which have their pieces in common.
            starts = reversed(range(0, len(numbers), _PIECE))
            pieces = (self._piece(n, numbers[n : n + _PIECE]) for n in starts)
            text = " + ".join(piece for piece in pieces if piece != "0")
        else:
            text = self._constants.text(numbers)
        return "" if text == "1" else f"{bracketed(text)}*"

    def text(self, value: str, row: Sequence[Sequence[int]]) -> str:
        times, numerators = self._times, row[1:]
        terms = map(add, map(times, filter(None, numerators)), compress(self._basis, numerators))
        return f"{times(row[0])}{as_factor(value)} = {' + '.join(terms) or '0'}"


def as_factor(name: str, exponent: int = 1) -> str:
    """A power of a value, with the brackets that it needs in a product."""
    if exponent == 1:
        return name if _is_product(name) else f"({name})"
    return f"{name}^{exponent}" if _SINGLE.fullmatch(name) else f"({name})^{exponent}"


def equation_latex(
    constants: Constants, value: str, basis: Sequence[str], row: Sequence[Sequence[int]]
) -> str:
    """For a row as `EquationWriter` takes it."""
    q, pairs = constants.function_field.q, zip(row, [value, *basis], strict=True)
    terms = [(constants.text(f), _factor_latex(name, q)) for f, name in pairs if f]
    return f"{combination_latex(terms[:1], q)} = {combination_latex(terms[1:], q)}"


def written_equation_latex(text: str, q: int | None) -> str:
    """For an equation as `EquationWriter` wrote it."""
    sides = []
    for side in text.split(" = "):
        terms = []
        for _, term in signed_terms(side) if side != "0" else ():
            start = match.start() if (match := _VALUE.search(term)) else 0
            if not match or term[:start].count("(") != term[:start].count(")"):
                return parse_statement(text).latex(q)
            coefficient = term[:start].removesuffix("*") or "1"
            coefficient = coefficient[1:-1] if coefficient.endswith(")") else coefficient
            terms.append((coefficient, term[start:]))
        sides.append(terms)
    named = ([(a, value_latex(name, q)) for a, name in terms] for terms in sides)
    return " = ".join(combination_latex(terms, q) for terms in named)


def _is_product(name: str) -> bool:
    return bool(_PLAIN_PRODUCT.fullmatch(name)) or parse_values(name).is_product


def _factor_latex(name: str, q: int) -> str:
    latex = value_latex(name, q)
    return latex if parse_values(name).is_product else rf"\left({latex}\right)"


def root_latex(root: str, q: int) -> str:
    """For the text that names the root of -theta: "(-theta)^(1/n) = x", or with ~ for =."""
    power, relation, element = root.split(" ", 2)
    index, sign = power.removesuffix(")").rpartition("/")[2], "=" if relation == "=" else r"\sim"
    return rf"(-\theta)^{{1/{index}}} {sign} {signed_latex(element, q)}"
