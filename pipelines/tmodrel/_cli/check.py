"""`tmodrel check`."""

import json
import re
import sys
from typing import Any

import click

from tmodrel_engine import InputError
from tmodrel_engine.algebra import ErrorPrefix, finite_field
from tmodrel_engine.notation import read_integer

from .options import DIFFERS, NOT_ALL_OK, case_options, json_option, prepare_forks

_SIGN_OF_L = "Here L_n is (-1)^n [1]*...*[n]. Some papers call that ell_n, and give L_n no sign."


class _Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """An identity that starts with a minus sign is no option."""
        spaced = [" " * bool(re.match(r"-(?!-|q[=\d]).*=", x, re.DOTALL)) + x for x in args]
        return super().parse_args(ctx, spaced)


@click.command(cls=_Command)
@click.argument("identity")
@click.option(
    "-q",
    "--q",
    "orders",
    required=True,
    multiple=True,
    metavar="LIST",
    help="The values of q, such as 2,3,4; or 2..9 for the prime powers in a range.",
)
@click.option("--extension", metavar="EQUATION", help="The field, such as 'c^2 = -theta'.")
@click.option("--modulus", metavar="POLYNOMIAL", help="That of z, if it is not Conway's.")
@click.option("--at", metavar="PRIME", help="Take the v-adic values at this prime.")
@click.option("--prime", metavar="PRIME", help="Take the finite values modulo this prime.")
@click.option("--place", type=int, metavar="N", help="Which place above infinity or --at, from 1.")
@json_option
@click.option("--latex", is_flag=True, help="Print each verdict as equations for a paper.")
@case_options
def check(
    identity: str, orders: tuple[str, ...], as_json: bool, latex: bool, **options: Any
) -> int:
    """Decide an IDENTITY among special values, and print a line for each q.

    \b
      tmodrel check -q 2,3,4 "zeta(1, q - 1) = -zeta(q)/[1]"

    The exit status is 0 if it holds for each q, and 1 if it fails for one. The IDENTITY - is
    standard input.
    """
    from tmodrel_engine.values import parse_statement, verdict_line

    from .._input import Document, decoded, read_options, read_stream
    from .._solving import solve_documents
    from .answer_text import latex_lines, printable

    if latex and as_json:
        raise click.UsageError("--latex does not go with --json")
    prepare_forks()
    text = decoded(read_stream(sys.stdin.buffer)) if identity == "-" else identity
    parse_statement(text)
    given = {key: options.pop(key) for key in ("extension", "modulus", "place", "at", "prime")}
    with ErrorPrefix("-q"):
        qs = [q for listed in orders for item in listed.split(",") for q in _orders(item)]
    problems = [Document("", {"task": "identity", "q": q, "identity": text, **given}) for q in qs]
    verdicts, refusals = [], []
    for q, solved in zip(qs, solve_documents(problems, read_options(options), True), strict=True):
        answer = solved.answer
        verdicts.append(answer["holds"])
        refusals.append(solved.refusal)
        if as_json:
            click.echo(json.dumps({"q": q, **answer}))
        elif latex:
            click.echo("\n".join([f"% q = {q}", *latex_lines(solved, None)]))
        elif answer["status"] == "ok":
            click.echo(f"q = {q}: {verdict_line(answer)}")
        elif qs[1:] or not solved.refusal:
            click.echo(f"q = {q}: no answer ({answer['status']}): {printable(answer['message'])}")
    if all(refusals) and refusals[0]:
        raise refusals[0]
    if False in verdicts and re.search(r"(?<![A-Za-z])L_", text):
        click.echo(_SIGN_OF_L, err=True)
    return DIFFERS if False in verdicts else NOT_ALL_OK if None in verdicts else 0


def _orders(text: str) -> list[int]:
    from .._spaces import GENERATORS, GeneratorContext

    low, dots, high = text.partition("..")
    if not dots:
        return [finite_field(read_integer(None, text, {})).q]
    space = GENERATORS["prime-powers"].space({"min": low, "max": high}, GeneratorContext(None), {})
    if not space.size:
        raise InputError(f"there is no prime power in {text}")
    return [space.value(position) for position in range(space.size)]
