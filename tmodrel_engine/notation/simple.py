"""Recognise *simple* text, and cut it up without tokens or a tree.

Simple text is what the engine prints, and what most programs do: sums of products of integers,
of theta, z, c and tau, and of brackets, with every `*` written and whole numbers as exponents.
It means what the parser makes of it. All other text, and every error, is left to the parser.
"""

import re

_NAMES = ("theta", "z", "c", "tau")
_DEEPEST = 5


def _sum_pattern(depth: int) -> str:
    bracket = rf"|\({_sum_pattern(depth - 1)}\)" if depth else ""
    factor = rf"(?:[0-9]{{1,18}}|{'|'.join(_NAMES)}{bracket})(?:\^[0-9]{{1,5}})?"
    return rf" *+-?(?: *+{factor} *+(?:[-+*/](?=[^)])|(?![^)])))++"


def _bracket_pattern(depth: int) -> str:
    return rf"\((?:[^()]++|{_bracket_pattern(depth - 1)})*+\)" if depth else r"\([^()]*+\)"


_SUM = re.compile(_sum_pattern(_DEEPEST))
_TERM = re.compile(rf"(?:[^+()]++|{_bracket_pattern(_DEEPEST)})++")
_FACTOR = re.compile(rf"(/?)(-?\w++|{_bracket_pattern(_DEEPEST)})\^?([0-9]*+)")

# The terms of a sum in the form of `simple_form`.
simple_terms = _TERM.findall
# For each factor of such a term: "/" if it divides, its base, and its exponent if it has one.
simple_factors = _FACTOR.findall


def simple_form(text: str, equation: bool) -> str | None:
    """Without spaces, and with a factor -1 for each minus sign; None if the text is not simple.

    With `equation`, a = b is a - b.

    >>> simple_form("c^2 = 1 - theta", equation=True)
    'c^2+-1*(1+-1*theta)'
    """
    if equation and "=" in text:
        left, right = (simple_form(side, False) for side in text.split("=", 1))
        return left and right and f"{left}+-1*({right})"
    return text.replace(" ", "").replace("-", "+-1*") if _SUM.fullmatch(text) else None


def simple_names(text: str) -> frozenset[str]:
    """The names in simple text. None of them is a part of another."""
    return frozenset(filter(text.__contains__, _NAMES))
