"""How answers of the task `values` are shown."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from tmodrel_engine.notation import typeset
from tmodrel_engine.values import (
    choice_lines,
    constants_of,
    dimension_equations,
    equation_latex,
    root_latex,
    value_latex,
    written_equation_latex,
    written_name,
)

from ..._input import Objects
from ..columns import Answer
from ..summary import Finds, Summary
from ..value_texts import AT_METHOD_WORDS, METHOD_WORDS, at_prose, with_prime
from .finite_place import CAVEAT, describe_at_place, evidence_in

_KINDS = {
    "multizeta": "multizeta value",
    "alternating": "alternating multizeta value",
    "coloured": "coloured multizeta value",
    "polylog": "polylogarithm at 1",
}
_FIELDS = {"K": r"$K = \mathbb{F}_q(\theta)$", "L": "$L$", "F_q": r"$\mathbb{F}_q$"}


def _dependent(answer: Answer) -> list[int]:
    """The positions of the values outside the basis, if the answer has their expansions."""
    return sorted({*range(len(answer["expansions"] or ()))} - {*answer["basis_positions"]})


def _names(answer: Answer) -> Any:
    return answer.get("written_names") or answer["value_names"]


def _over(answer: Answer) -> str:
    return answer.get("span_over") or "K"


def _relations(answer: Answer) -> list[str]:
    expansions = answer.get("written_expansions") or answer["expansions"]
    return [expansions[i] for i in _dependent(answer)]


def _line(objects: Objects, answer: Answer) -> str:
    if relations := answer.get("polynomial_relations") or _relations(answer):
        return relations[0] + f"   (and {len(relations) - 1:,} more)" * (len(relations) > 1)
    first, *others = map(written_name, (objects.own or {})["values"])
    listed = ", ".join([first, *others]) if len(others) < 3 else f"{first}, ..., {others[-1]}"
    bound = "at most " * (not evidence_in(answer).complete)
    return f"dimension {bound}{answer['dimension']:,} among the {len(others) + 1:,} values {listed}"


def _find_line(objects: Objects, answer: Answer) -> str:
    return with_prime(_line(objects, answer), answer)


def _describe(answer: Answer, _: int) -> Iterator[str]:
    if answer.get("at_place"):
        basis = [_names(answer)[i] for i in answer["basis_positions"] if answer["expansions"]]
        yield from describe_at_place(answer, ", ".join(basis), _relations(answer))
        return
    count = answer["dimension"] + answer["rank"]
    is_algebraic = answer.get("polynomial_relations") is not None
    values = f"{count:,} value" + "s" * (count != 1)
    yield f"The span over {_over(answer)} of {values} has dimension {answer['dimension']:,}."
    if not answer["rank"]:
        yield f"There is no {'linear ' * is_algebraic}relation: the values are independent."
    elif answer["expansions"]:
        yield f"A basis: {', '.join(_names(answer)[i] for i in answer['basis_positions'])}"
        yield f"Every {'linear ' * is_algebraic}relation follows from these:"
        yield from (f"  {relation}" for relation in _relations(answer))
    if is_algebraic:
        yield from _polynomial_lines(answer)
    yield from choice_lines(answer)


def _polynomial_lines(answer: Answer) -> Iterator[str]:
    if not answer["polynomial_relations"]:
        yield "Up to the weight asked, there is no polynomial relation."
        return
    yield "Up to the weight asked, every polynomial relation follows from these, and none is spare:"
    yield from (f"  {relation}" for relation in answer["polynomial_relations"])


def _equations(objects: Objects, answer: Answer) -> Iterator[str]:
    standing = answer.get("at_place"), evidence_in(answer)
    yield from dimension_equations(_over(answer), answer["dimension"], *standing)
    q, names = objects.field.q, answer["value_names"]
    # A paper gets the standard names, unless they would make two spellings of a value look alike.
    if names and len(set(names)) < len(set(_names(answer))):
        names = _names(answer)
    constants = constants_of(objects.field, coloured=_over(answer) == "L")
    basis = [names[k] for k in answer["basis_positions"]] if names else []
    for i in _dependent(answer):
        yield equation_latex(constants, names[i], basis, answer["expansions_coeffs"][i])
    linear = {*_relations(answer)}
    for relation in answer.get("polynomial_relations") or ():
        if relation not in linear:
            yield written_equation_latex(relation, q)
    if answer["period_root"]:
        yield root_latex(answer["period_root"], q)


def _names_cell(names: Sequence[str], q: int | None) -> str:
    return r",\; ".join(value_latex(name, q) for name in names) or r"\mathrm{none}"


def _expansions_cell(expansions: Sequence[str], q: int | None) -> str:
    """The relations, without the equations that set a value of the basis equal to itself."""
    relations = [text for text in expansions if len(set(text.split(" = "))) > 1]
    return (
        r", \quad ".join(written_equation_latex(text, q) for text in relations) or r"\mathrm{none}"
    )


def _values_prose(stored: Any) -> str:
    if isinstance(stored, list):
        return ", ".join(map(_values_prose, stored))
    if not isinstance(stored, Mapping):
        return f"${value_latex(stored, None)}$"
    depth = {"depth": " and depth {}", "max_depth": " and depth up to {}"}
    limit = "".join(text.format(stored[key]) for key, text in depth.items() if key in stored)
    if "roots" in stored:
        limit += f", with signs whose order divides ${typeset(str(stored['roots']))}$"
    return f"every {_KINDS[stored['kind']]} of weight ${typeset(str(stored['weight']))}${limit}"


SUMMARY = Summary(
    question=(
        "Which linear relations hold among these values? By default their coefficients lie in "
        r"$K = \mathbb{F}_q(\theta)$, or in $L$ if the values are coloured."
    ),
    describe=_describe,
    equations=_equations,
    finds=Finds(
        "The relations",
        "rank",
        order=("rank",),
        total="The number of independent relations is {} in all.",
        line=_find_line,
    ),
    shares={"dependent": "have a relation"},
    tabulated="dimension",
    cells={
        "value_names": _names_cell,
        "expansions": _expansions_cell,
        "written_names": _names_cell,
        "written_expansions": _expansions_cell,
        "polynomial_relations": _expansions_cell,
    },
    settings={
        "values": _values_prose,
        "over": lambda over: f"over {_FIELDS[over]}",
        "at": at_prose,
        "evidence_degree": lambda x: (
            f"with digits to rule out more up to the degree ${typeset(str(x))}$"
        ),
    },
    methods=METHOD_WORDS,
    with_key={
        "at": {"caveat": CAVEAT, "methods": AT_METHOD_WORDS},
        "algebraic_up_to": {
            "question": "Which polynomial relations, up to a weight, hold among these values?",
            "finds": Finds(
                "The polynomial relations",
                "polynomial_count",
                order=("polynomial_count",),
                line=_line,
            ),
            "shares": {"algebraically_dependent": "have a polynomial relation up to that weight"},
        },
    },
)
