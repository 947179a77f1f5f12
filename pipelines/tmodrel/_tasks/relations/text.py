"""How answers of the task `relations` are shown."""

from collections.abc import Iterator, Sequence

from tmodrel_engine.notation import relation_equations

from ..columns import Answer, module_text, points_text
from ..summary import Explained, Families, Finds, Summary, Trivial


def _describe(answer: Answer, _: int) -> Iterator[str]:
    if answer["rank"]:
        yield f"The relation module has rank {answer['rank']}. Its Popov basis:"
    else:
        yield "There is no relation: the points are independent over F_q[t]."
    for row in answer["relations"]:
        yield f"  {points_text(row)} = 0"
    yield f"The points span {module_text(answer['invariants'], answer['free_rank'])}."


def _relations_cell(rows: Sequence[Sequence[str]], q: int | None) -> str:
    return r", \quad ".join(relation_equations(rows, q)) if rows else r"\mathrm{none}"


def _has_constant_relation(rows: Sequence[Sequence[Sequence[int]]]) -> bool:
    """A Popov basis has the least degrees, so it holds such a relation if there is one."""
    return any(all(len(coefficients) <= 1 for coefficients in row) for row in rows)


SUMMARY = Summary(
    question=(
        r"Which relations $\phi_{a_1}(P_1) + \cdots + \phi_{a_n}(P_n) = 0$, with "
        r"$a_i \in \mathbb{F}_q[t]$, hold among the points?"
    ),
    describe=_describe,
    equations=lambda objects, answer: relation_equations(answer["relations"], objects.field.q),
    finds=Finds(
        "The longest relations",
        "rank",
        order=("-degree",),
        superlative="The longest relation has degree {}.",
        families=Families("relations", lambda _, relations: relations),
    ),
    shares={"dependent": "have dependent points"},
    spreads=("rank", "degree", "invariants"),
    trivial=Trivial(
        "relations_coeffs",
        _has_constant_relation,
        r"whose points are dependent over $\mathbb{F}_q$ already, as equal points are",
        by_degrees=True,
    ),
    explained=Explained(
        "beyond_torsion",
        "are dependent beyond torsion",
        "Torsion explains {} of them",
        "Relations that torsion explains",
        "The longest relations beyond torsion",
    ),
    cells={"relations": _relations_cell},
)
