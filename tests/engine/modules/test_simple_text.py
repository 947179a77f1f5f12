"""Simple text is read by a fast path, which must agree with the parser on values and on errors."""

import random

import pytest

from tmodrel_engine import FunctionField, InputError
from tmodrel_engine.fields import Operators, read_element, read_operator
from tmodrel_engine.notation import parse
from tmodrel_engine.rings import Twisted

FIELDS = [(2, None), (9, None), (5, None), (4, "theta*c^3 + c + z"), (3, "c^2 + theta")]


def random_text(rng, depth=2):
    def factor():
        base = rng.choice(["theta"] * 5 + ["z", "z", "c", "0", "1", "2", "17"])
        if depth and rng.random() < 0.25:
            base = f"({random_text(rng, depth - 1)})"
        return base + ("" if base.isdigit() else rng.choice(["", "", "^0", "^2", "^3"]))

    def term():
        rest = (rng.choice(["*", "*", " * ", "/"]) + factor() for _ in range(rng.randrange(3)))
        return factor() + "".join(rest) + rng.choice([""] * 12 + ["*tau", "*tau^2"])

    rest = (rng.choice([" + ", " - ", "+", "-"]) + term() for _ in range(rng.randrange(6 - depth)))
    return rng.choice(["", "", "-", " - "]) + term() + "".join(rest)


def outcome(text, ring):
    try:
        expression = parse(text, equation=True)
        read = read_operator if isinstance(ring, Operators) else read_element
        value = read(ring, expression, {})
    except InputError as error:
        return type(error)
    return value if isinstance(value, Twisted) else Twisted.in_t([value])


@pytest.mark.parametrize("seed", range(10))
def test_simple_text_means_what_the_parser_makes_of_it(seed):
    rng, field = random.Random(seed), FunctionField(*FIELDS[seed % len(FIELDS)])
    rings = [field, Operators(field), Operators(field.base, "c", tau=False)]
    simple = 0
    for _ in range(150):
        text = random_text(rng, rng.randrange(3))
        if rng.random() < 0.4:
            at = rng.randrange(len(text) + 1)
            text = text[:at] + rng.choice("+-*/()=# ") + text[at + rng.randrange(2) :]
        # A space that is not ASCII changes no meaning, but leaves the text to the parser.
        found = [outcome(text, ring) for ring in rings]
        assert found == [outcome(text + "\u00a0", ring) for ring in rings], text
        if not isinstance(found[1], type):
            fast, plain = (parse(x, equation=True) for x in (text, text + "\u00a0"))
            assert (fast.names, fast.root, plain.simple) == (plain.names, plain.root, None)
            simple += fast.simple is not None
    assert simple > 5


@pytest.mark.parametrize(("q", "extension"), FIELDS)
def test_a_long_sum_means_what_the_parser_makes_of_it(q, extension):
    rng, field = random.Random(q), FunctionField(q, extension)
    heads = ["", "2*", "z*", "(z + 1)*", "theta*", "(theta - z)*", "0*", "c*" if extension else ""]
    tails = ["theta", "1", *(f"theta^{n}" for n in range(40))]
    for _ in range(5):
        text = "".join(rng.choice("+-") + rng.choice(heads) + rng.choice(tails) for _ in range(90))
        text = text.removeprefix("+")
        assert parse(text).simple
        assert field(text) == field(text + "\u00a0")


def test_z_may_be_zero():
    field = FunctionField(3, modulus="z")
    assert field("z*theta + 2") == field(2)


@pytest.mark.parametrize("depth", range(9))
def test_brackets_at_any_depth(depth):
    field = FunctionField(5)
    text, value = "theta", field.theta
    for _ in range(depth):
        text, value = f"2 - theta/({text})^2", 2 - field.theta / value**2
    assert field(text) == value
    named = FunctionField(5, f"c = {text}")
    assert named.c == named(value)
