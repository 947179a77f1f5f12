"""The task `multizeta`."""

from collections.abc import Iterator

from tmodrel_engine import multizeta

from ..task import Answer, Kind, Objects, Task
from . import eulerian


def _answer(objects: Objects, method: str) -> Answer:
    found = multizeta(objects.field.q, objects.s, method)
    shared = eulerian.values(found.eulerian, found.annihilator, found.ratio)
    return {**shared, "zeta_like": found.zeta_like}


def _describe(answer: Answer) -> Iterator[str]:
    yield from eulerian.describe(answer)
    yield f"It is {'' if answer['zeta_like'] else 'not '}a multiple in K of zeta(weight)."


TASK = Task(
    name="multizeta",
    question="Is Thakur's multizeta value zeta(s) Eulerian, or zeta-like?",
    required=("s",),
    optional=(),
    columns={**eulerian.COLUMNS, "zeta_like": Kind(bool)},
    counted=("eulerian", "zeta_like"),
    shown=("annihilator",),
    properties=("eulerian", "zeta_like"),
    answer=_answer,
    describe=_describe,
)
