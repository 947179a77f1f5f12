"""Many modules at once: a screen proves that most have no new torsion, and the walk finds it."""

from functools import lru_cache

from tmodrel_engine import FunctionField, TModule
from tmodrel_engine.arrays import Array
from tmodrel_engine.batch import (
    Family,
    load_torsion_screen,
    without_more_torsion,
)

from ..._input import Objects, Problem
from ..batch import Batch, FastPath
from ..columns import Answer
from ..screening import on_any_curve, saturation_path, screen_path
from .answer import solve, structure_answer

_NO_TORSION: Answer = structure_answer([]) | {"generators": []}


def _screen(family: Family) -> tuple[Array, Answer]:
    module = family.fixed_module()
    shared = _shared_torsion(module.field, module) if module else _NO_TORSION
    return without_more_torsion(family, shared["torsion_dimension"]), shared


@lru_cache(maxsize=64)
def _shared_torsion(field: FunctionField, module: TModule) -> Answer:
    """Its generators depend on its points alone, so they are the same over a larger field."""
    return solve(Objects(field, module), "escape")


def _paths(problem: Problem) -> list[FastPath]:
    screen = screen_path(problem, _screen, load_torsion_screen)
    return on_any_curve(
        problem,
        [screen, saturation_path(problem, lambda found: structure_answer(found.invariants))],
    )


BATCH = Batch(_paths, lambda _: 2000)
