"""The verdict on an identity, in words and in LaTeX. An answer has the keys of the task."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...notation import choices_latex, typeset
from ..expressions import Identity, parse_statement, value_latex
from ..v_adic import place_latex

_CAUSES = {
    "sign": "the sign of one side is wrong",
    "factor": "the left side is {factor} times the right",
    "sign of a term": "the sign of one term is wrong",
    "term": "it is off by one term",
    "terms": "its sides are not proportional",
}


def verdict_line(answer: Mapping[str, Any]) -> str:
    """On one line, with the difference only if there is no correction."""
    verdict = {True: "holds", False: "false", None: "undecided"}[answer["holds"]]
    first = f"{verdict}{_circumstances(answer)}."
    advice = next(_advice(answer), None)
    line = " ".join([first, *choice_lines(answer)])
    return f"{line} {advice}" if advice else line.removesuffix(".")


def verdict_lines(answer: Mapping[str, Any]) -> Iterator[str]:
    verdict = {True: "holds", False: "is false", None: "is undecided"}[answer["holds"]]
    caution = " This says nothing of other primes." * bool(answer["modulo_prime"])
    yield f"The identity {verdict}{_circumstances(answer)}.{caution}"
    yield from _advice(answer)
    yield from choice_lines(answer)


def choice_lines(answer: Mapping[str, Any]) -> Iterator[str]:
    """The choices that were made at infinity. This serves the answer on a span too."""
    if not answer.get("at_place") and answer["place_taken"] not in (1, None):
        yield f"The values are taken at the place (infinity)_{answer['place_taken']}."
    if answer["period_root"]:
        yield f"The period is taken with {answer['period_root']}."


def _circumstances(answer: Mapping[str, Any]) -> str:
    """Where the verdict holds, and why. At a prime, it says only what is proved."""
    if prime := answer["modulo_prime"]:
        return f" modulo {prime}"
    if not answer["at_place"]:
        return "" if answer["holds"] else ": " + _CAUSES[answer["mismatch"]].format(**answer)
    where, order = f" at the place {answer['at_place']}", answer["difference_valuation"]
    if order is None:
        return where
    if answer["holds"] is None:
        reason = "no proved relation gives it, but the sides agree up to"
        return f"{where}: {reason} the order {order:,}"
    return f"{where}: the sides differ at the order {order:,}"


def _advice(answer: Mapping[str, Any]) -> Iterator[str]:
    if answer["corrected"]:
        yield f"This holds{' there' * bool(answer['at_place'])}: {answer['corrected']}"
    if answer["difference"]:
        yield f"left - right = {answer['difference']}"


def verdict_equations(identity: Identity, answer: Mapping[str, Any]) -> list[str]:
    field, statement = identity.field, parse_statement(identity.text)
    if answer["at_place"]:
        choices = [rf"\text{{at }} {place_latex(answer['at_place'])}"]
    elif answer["modulo_prime"]:
        choices = [rf"\text{{modulo }} {typeset(answer['modulo_prime'])}"]
    else:
        place = answer["place_taken"] if len(field.infinite_places()) > 1 else None
        choices = choices_latex(place, answer["period_root"], field.q)
    if answer["holds"] is None:
        lines = [r"\text{undecided: } " + statement.latex(field.q)]
    elif answer["holds"]:
        lines = [statement.latex(field.q)]
    else:
        several = len(statement.equations) > 1
        lines = [
            r"\text{false: } " + statement.latex(field.q)
            if several
            else statement.latex(field.q, r"\neq")
        ]
        if answer["corrected"]:
            lines.append(parse_statement(answer["corrected"]).latex(field.q))
        else:
            difference = value_latex(answer["difference"], field.q)
            lines.append(rf"\text{{left}} - \text{{right}} = {difference}")
    return [r", \quad ".join([line, *choices]) for line in lines]
