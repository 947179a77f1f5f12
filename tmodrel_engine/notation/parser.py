"""Parse an expression into a tree. No text is ever run as code."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple, NoReturn

from ..algebra import InputError, LimitError, limits
from .advice import COMMA, DOTS_ALONE, MODULE_FORMS, operand_before, twist_advice
from .simple import simple_form, simple_names
from .tokens import Token, located, tokenize

_FACTOR_STARTS = ("name", "(", "{", "frac")
_CLOSING = {"(": ")", "{": "}"}


class Node(NamedTuple):
    """One of: number, name, sum, negative, product, inverse (within a product), power, twist.

    A power whose base stands in braces is `braced`: in an index, it repeats its base. That base
    may be of the kind entries, as in {a, b}^k, which has no meaning elsewhere.

    A module has its name as `text`. Its children are modules, expressions, a matrix of rows, an
    integer (which wraps one expression), or polylog's index and arguments. Dots have no children.
    """

    kind: str
    position: int
    children: tuple["Node", ...] = ()
    text: str = ""
    braced: bool = False

    def parts(self) -> Iterator["Node"]:
        """This node and all within it, from left to right."""
        yield self
        for child in self.children:
            yield from child.parts()

    def names(self) -> list[str]:
        return [node.text for node in self.parts() if node.kind == "name"]


class Expression(NamedTuple):
    """Text that is well formed. If it has a `simple` form, its tree is built only on request."""

    text: str
    names: frozenset[str]
    simple: str | None
    tree: Node | None

    @property
    def root(self) -> Node:
        return self.tree or _tree_of_simple(self.text)

    def __hash__(self) -> int:
        return hash(self.text)


def is_simple(value: object) -> bool:
    return type(value) is Expression and value.simple is not None


def parse(text: str, *, equation: bool = False) -> Expression:
    """Parse the text; with `equation`, a = b is read as a - b."""
    return (_parse_short if len(text) < 1000 else _parse)(text, equation)


def _parse(text: str, equation: bool) -> Expression:
    limits.EXPRESSION_LENGTH.check(len(text))
    if simple := simple_form(text, equation):
        return Expression(text, simple_names(text), simple, None)
    return parse_around(text, (), equation)


def parse_around(text: str, spans: Sequence[tuple[int, int]], equation: bool = False) -> Expression:
    """Parse text in which each of some stretches, whatever it holds, counts as a name."""
    parser = _Parser(text, spans)
    tree = parser.whole(equation)
    names = (t.text for t in parser.tokens if t.kind == "name" and t not in parser.calls)
    return Expression(text, frozenset(names), None, tree)


@lru_cache(maxsize=64)
def _tree_of_simple(text: str) -> Node:
    return _Parser(text).whole(equation=True)


_parse_short = lru_cache(maxsize=4096)(_parse)


class _Parser:
    def __init__(self, text: str, spans: Sequence[tuple[int, int]] = ()) -> None:
        self.text = text
        self.tokens = tokenize(text, spans)
        self.index = 0
        self.next = self.tokens[0]
        self.depth = 0
        self.calls: set[Token] = set()

    def take(self) -> Token:
        token = self.next
        self.index += 1
        self.next = self.tokens[self.index]
        return token

    def fail(self, problem: str) -> NoReturn:
        raise InputError(located(problem, self.text, self.next.start))

    def expected(self, wanted: str) -> NoReturn:
        if self.next.kind == ",":
            self.fail(COMMA)
        if self.next.kind == "...":
            self.fail(DOTS_ALONE)
        if self.next.kind == "=":
            self.fail(f"expected {wanted}, but found '=': give only one side of a definition")
        found = "the end" if self.next.kind == "end" else repr(self.next.text[:20])
        self.fail(f"expected {wanted}, but found {found}")

    def whole(self, equation: bool) -> Node:
        if self.next.kind == "end":
            raise InputError("the expression is empty")
        node = self.entry()
        if equation and self.next.kind == "=":
            at = self.take().start
            node = Node("sum", at, (node, Node("negative", at, (self.sum(),))))
        if self.next.kind != "end":
            self.expected("an operator")
        return node

    def sum(self) -> Node:
        terms = [self.product()]
        while self.next.kind in ("+", "-"):
            sign, term = self.take(), self.product()
            terms.append(term if sign.kind == "+" else Node("negative", sign.start, (term,)))
        return terms[0] if len(terms) == 1 else Node("sum", terms[0].position, tuple(terms))

    def product(self) -> Node:
        factors, sign = [self.signed()], None
        while True:
            if self.next.kind in ("*", "/"):
                # In Oscar, // binds tighter than /.
                if self.next.text == "//" and sign and sign.kind == "/" and sign.text != "//":
                    self.fail("a/b//c is ambiguous: write (a/b)/c or a/(b/c)")
                sign, factor = self.take(), self.signed()
                factors.append(
                    factor if sign.kind == "*" else Node("inverse", sign.start, (factor,))
                )
            elif self.next.kind not in _FACTOR_STARTS:
                break
            elif factors[-1].kind == "inverse":
                self.fail("a/b c is ambiguous: write a/(b*c) or (a/b)*c")
            else:
                factors.append(self.signed())
        if len(factors) == 1:
            return factors[0]
        return Node("product", factors[0].position, tuple(factors))

    def signed(self) -> Node:
        """Every recursion passes through here, so this is where nesting is counted."""
        self.depth += 1
        if self.depth > limits.NESTING.most:
            problem = f"{limits.NESTING.quantity} exceeds the limit of {limits.NESTING.most}"
            raise LimitError(located(problem, self.text, self.next.start))
        if self.next.kind in ("+", "-"):
            sign, node = self.take(), self.signed()
            node = node if sign.kind == "+" else Node("negative", sign.start, (node,))
        else:
            braced = self.next.kind == "{"
            node = self.braces() if braced else self.atom()
            if self.next.kind == "^":
                self.refuse_printed_twist()
                node = Node("power", self.take().start, (node, self.signed()), braced=braced)
        self.depth -= 1
        return node

    def refuse_printed_twist(self) -> None:
        caret = self.next
        if (end := printed_twist_end(self.tokens, self.index)) is not None:
            times = "".join(token.text for token in self.tokens[self.index + 3 : end - 1])
            self.fail(twist_advice(operand_before(self.text, caret.start), times))

    def refuse_flattened_twist(self) -> None:
        """Copied from a PDF, a twist of θ loses its raising, and would be read as a product."""
        letter, *after = self.tokens[self.index : self.index + 4]
        if [token.kind for token in after] == ["(", "number", ")"] and (
            letter.start + 1 == after[0].start
        ):
            self.fail(f"{twist_advice('theta', after[1].text)}; a product needs its *")

    def twist(self) -> Node:
        """twist(x, n). Without the comma, `twist` is an ordinary name, which an axis may have."""
        name = self.take()
        if self.next.kind != "(" or not _has_separator(self.tokens, self.index):
            return Node("name", name.start, text=name.text)
        self.calls.add(name)
        self.take()
        element = self.sum()
        self.skip(",")
        times = self.sum()
        self.skip(")")
        return Node("twist", name.start, (element, times))

    def starts_module(self) -> bool:
        """As with `twist`, an axis may have such a name where nothing is separated in brackets."""
        opening = self.index + 1
        if self.next.text not in MODULE_FORMS or self.tokens[opening].kind != "(":
            return False
        return self.next.text == "carlitz" or _has_separator(self.tokens, opening)

    def module(self) -> Node:
        name = self.take()
        self.calls.add(name)
        self.take()

        def skip(kind: str) -> None:
            if self.next.kind != kind:
                self.fail(f"expected {kind!r}: {MODULE_FORMS[name.text]}")
            self.take()

        if name.text == "carlitz":
            parts = [self.integer()]
        elif name.text == "polylog":
            parts = [self.listed("index", self.sum)]
            skip(";")
            parts.append(self.listed("arguments", self.entry))
        elif name.text in ("sym", "alt"):
            parts = [self.summand()]
            skip(",")
            parts.append(self.integer())
        else:
            parts = list(self.listed("modules", self.summand).children)
        skip(")")
        return Node("module", name.start, tuple(parts), name.text)

    def integer(self) -> Node:
        return Node("integer", self.next.start, (self.sum(),))

    def entry(self) -> Node:
        return Node("dots", self.take().start) if self.next.kind == "..." else self.sum()

    def summand(self) -> Node:
        """An expression, or a square matrix as a list of rows."""
        if self.next.kind != "[":
            return self.sum()
        matrix = self.bracketed("matrix", lambda: self.bracketed("row", self.sum))
        if any(len(row.children) != len(matrix.children) for row in matrix.children):
            raise InputError(located("the matrix is not square", self.text, matrix.position))
        return matrix

    def bracketed(self, kind: str, read: Callable[[], Node]) -> Node:
        self.skip("[")
        node = self.listed(kind, read)
        self.skip("]")
        return node

    def listed(self, kind: str, read: Callable[[], Node]) -> Node:
        at, entries = self.next.start, [read()]
        while self.next.kind == ",":
            self.take()
            entries.append(read())
        return Node(kind, at, tuple(entries))

    def atom(self) -> Node:
        token = self.next
        if token.kind == "number":
            limits.INTEGER_DIGITS.check(len(token.text))
        elif token.text == "theta":
            self.refuse_flattened_twist()
        elif token.text == "twist":
            return self.twist()
        elif self.starts_module():
            return self.module()
        if token.kind in ("number", "name"):
            return Node(token.kind, token.start, text=self.take().text)
        if token.kind == "frac":
            self.take()
            top, bottom = self.group("{"), self.group("{")
            return Node("product", token.start, (top, Node("inverse", token.start, (bottom,))))
        if token.kind == "(":
            return self.group("(")
        self.expected("a number, a name or a bracket")

    def braces(self) -> Node:
        """A group, or the entries of {a, b}^k."""
        opening, entries = self.take(), [self.sum()]
        separator = self.next
        while self.next.kind == ",":
            self.take()
            entries.append(self.sum())
        self.skip("}")
        if len(entries) == 1:
            return entries[0]
        if self.next.kind != "^":
            raise InputError(located(COMMA, self.text, separator.start))
        return Node("entries", opening.start, tuple(entries))

    def group(self, opening: str) -> Node:
        self.skip(opening)
        node = self.sum()
        self.skip(_CLOSING[opening])
        return node

    def skip(self, kind: str) -> None:
        if self.next.kind != kind:
            self.expected(repr(kind))
        self.take()


def printed_twist_end(tokens: list[Token], caret: int) -> int | None:
    """If ^{(n)} starts at this token, as papers print a twist, the index of its last token.

    An exponent that holds q, such as {(q-1)}, is no number of twists.
    """
    if [token.kind for token in tokens[caret : caret + 3]] != ["^", "{", "("]:
        return None
    inside = list(_within_bracket(tokens, caret + 2))
    end = caret + len(inside) + 4
    if end >= len(tokens) or tokens[end].kind != "}":
        return None
    return None if any(token.text == "q" for _, token in inside) else end


def _has_separator(tokens: list[Token], opening: int) -> bool:
    return any(level == 1 and t.kind in ",;" for level, t in _within_bracket(tokens, opening))


def _within_bracket(tokens: list[Token], opening: int) -> Iterator[tuple[int, Token]]:
    """The tokens between a round bracket and its partner, each with its level of nesting."""
    level = 1
    for index in range(opening + 1, len(tokens)):
        level += (tokens[index].kind == "(") - (tokens[index].kind == ")")
        if not level:
            return
        yield level, tokens[index]
