"""Cut an expression into tokens, reading the usual spellings of each symbol alike."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from ..algebra import InputError, excerpt, limits
from .advice import ESCAPE, MODULE_FORMS, symbol_advice

_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿ𐞥", "0123456789+-()nq", strict=True))
DOTS = ("...", "\u2026", "\u22ef", r"\dots", r"\ldots", r"\cdots")
_SYMBOLS = {
    **dict.fromkeys(DOTS, "..."),
    **{symbol: symbol for symbol in "+-*/^(){}=,"},
    **dict.fromkeys("\u2212\u2010\u2011\u2013", "-"),
    **dict.fromkeys(["\u00b7", "\u22c5", "\u00d7", "\u2217", r"\cdot", r"\times"], "*"),
    **dict.fromkeys([r"\frac", r"\dfrac", r"\tfrac"], "frac"),
    **dict.fromkeys([r"\{", r"\lbrace"], "{"),
    **dict.fromkeys([r"\}", r"\rbrace"], "}"),
    "**": "^",
    "==": "=",
    "//": "/",
    "\u2215": "/",
}
_NAMES = {"θ": "theta", "τ": "tau", r"\vartheta": "theta"}
GREEK = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "epsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "pi",
    "rho",
    "sigma",
    "tau",
    "upsilon",
    "phi",
    "chi",
    "psi",
    "omega",
]
_SUBSCRIPT_DIGITS = "₀₁₂₃₄₅₆₇₈₉"
_TOKEN = re.compile(
    r"(?P<space>(?:[\s\u200b\u2060\ufeff~]|\$(?!\.[0-9]))+|\\[,;:! ]"
    r"|\\(?:left|right|[bB]igg?[lr]?|q?quad)(?![A-Za-z]))"
    r"|(?P<number>[0-9]+)"
    rf"|(?P<styled>[A-Za-z][A-Za-z0-9]*_\{{[A-Za-z0-9]+\}}|z[{_SUBSCRIPT_DIGITS}]+"
    rf"|\\(?:{'|'.join(GREEK)})(?![A-Za-z])(?:_[A-Za-z0-9]|_\{{[A-Za-z0-9]+\}})?"
    r"|\\(?:mathrm|mathit|operatorname)\{[A-Za-z][A-Za-z0-9]*\})"
    # Magma writes F.1 or $.1 for a generator without a name, and LaTeX escapes an underscore.
    r"|(?P<name>\$\.[0-9]+|[A-Za-z](?:[A-Za-z0-9_]|\\_)*(?:\.[0-9]+)?)"
    rf"|(?P<superscript>[{''.join(_SUPERSCRIPTS)}]+)"
    r"|(?P<other>\\[A-Za-z]+|\\[{}]|\*\*|==|//|\.\.\.|.)",
    re.DOTALL,
)


class Token(NamedTuple):
    kind: str  # "number", "name", "end", or the symbol itself
    text: str
    start: int
    stop: int


def located(problem: str, text: str, position: int) -> str:
    """Add to a message the place in the expression that it is about."""
    start, stop = max(position - 30, 0), position + 30
    shown = ("..." if start else "") + text[start:stop] + ("..." if stop < len(text) else "")
    return f"{problem} (at character {position + 1} of {shown!r})"


def tokenize(text: str, spans: Sequence[tuple[int, int]] = ()) -> list[Token]:
    """Each of the `spans`, which go from left to right, is taken for one name."""
    limits.EXPRESSION_LENGTH.check(len(text))
    # In "\theta" between double quotes, TOML, JSON and Python all read \t as a tab.
    if escaped := re.search(r"\theta|\tau|\times|\frac|\right", text):
        raise InputError(located(ESCAPE, text, escaped.start()))
    tokens, at = [], 0
    for start, stop in spans:
        tokens += [*_tokens(text, at, start), Token("name", text[start:stop], start, stop)]
        at = stop
    return [*tokens, *_tokens(text, at, len(text)), Token("end", "", len(text), len(text))]


def _tokens(text: str, begin: int, end: int) -> list[Token]:
    tokens = []
    for match in _TOKEN.finditer(text, begin, end):
        kind, word, (start, stop) = match.lastgroup, match.group(), match.span()
        if kind in ("number", "name"):
            tokens.append(Token(kind, word.replace("\\", ""), start, stop))
        elif kind == "styled":
            tokens.append(Token("name", _plain_name(word), start, stop))
        elif kind == "superscript":
            exponent = tokenize("^{" + raised_prefix(word)[0] + "}")[:-1]
            tokens += [token._replace(start=start, stop=stop) for token in exponent]
        elif word in _SYMBOLS:
            tokens.append(Token(_SYMBOLS[word], word, start, stop))
        elif word in (";", "[", "]") and any(token.text in MODULE_FORMS for token in tokens):
            tokens.append(Token(word, word, start, stop))
        elif kind == "other":
            tokens.append(Token("name", _letter(word, text, start), start, stop))
    return tokens


def raised_prefix(text: str) -> tuple[str, str]:
    """The superscripts that start the text, as ordinary characters, and the rest of it."""
    rest = text.lstrip("".join(_SUPERSCRIPTS))
    return "".join(_SUPERSCRIPTS[c] for c in text.removesuffix(rest)), rest


def spellings(symbols: str) -> tuple[str, ...]:
    """All the ways to write some operators."""
    return tuple(word for word, symbol in _SYMBOLS.items() if symbol in set(symbols))


def one_name(text: object) -> str:
    """The name that the text spells, and nothing else."""
    tokens = tokenize(text) if isinstance(text, str) else []
    if [token.kind for token in tokens] != ["name", "end"]:
        raise InputError(f"expected a name, but found {excerpt(text)}")
    return tokens[0].text


def _plain_name(word: str) -> str:
    """kappa_1 for LaTeX's spellings of it, and z2 for SageMath's z_{2}."""
    name = re.sub(r"\\(mathrm|mathit|operatorname)|[\\{}]", "", unicodedata.normalize("NFKC", word))
    return name.replace("_", "") if re.fullmatch("z_[0-9]+", name) else name


def _letter(word: str, text: str, position: int) -> str:
    """The name for a Greek letter, a LaTeX command, or a letter in a mathematical font."""
    styled = word == "ϑ" or unicodedata.name(word[0], "").startswith("MATHEMATICAL")
    plain = unicodedata.normalize("NFKC", word) if styled else word
    if plain in _NAMES:
        return _NAMES[plain]
    if len(plain) == 1 and unicodedata.category(plain) in ("Ll", "Lu"):
        return plain
    raise InputError(located(symbol_advice(word, text, position), text, position))
