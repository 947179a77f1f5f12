"""What is proved of a span at a finite place, in words and in LaTeX."""

from collections.abc import Iterator

from ...notation import typeset
from .evidence import Evidence


def completeness_lines(evidence: Evidence) -> Iterator[str]:
    if evidence.complete:
        yield "It is proved that there is no other relation."
        return
    yield "That there is no other relation is a conjecture, and is not proved."
    if evidence.degree is not None:
        yield (
            "Digits prove that the basis has none with coefficients of degree up to "
            f"{evidence.degree:,}."
        )


def dimension_equations(
    over: str, dimension: int, place: str | None, evidence: Evidence
) -> Iterator[str]:
    """`place` is the printed form of a finite place, or None at infinity."""
    field = r"{\mathbb{F}_q}" if over == "F_q" else over
    relation = "=" if evidence.complete else r"\leq"
    stated = rf"\dim_{field} \operatorname{{span}} {relation} {dimension}"
    yield rf"{stated}, \quad \text{{at }} {place_latex(place)}" if place else stated
    if not evidence.complete:
        ruled_out = evidence.degree is not None
        yield r"\text{completeness is a conjecture" + (
            f"; the basis has no relation of degree up to {evidence.degree}}}" if ruled_out else "}"
        )


def place_latex(place: str) -> str:
    """From the printed form of a finite place, such as (theta + 1)_2."""
    below, _, number = place[1:].rpartition(")")
    return f"({typeset(below)})" + (number and f"_{{{number[1:]}}}")
