"""Many saturations at once, by the compiled walk."""

from ..._input import Problem
from ..batch import Batch, FastPath
from ..screening import on_any_curve, saturation_path
from .answer import structure_answer


def _paths(problem: Problem) -> list[FastPath]:
    walk = saturation_path(problem, lambda x: structure_answer(x.invariants, x.multiples))
    return on_any_curve(problem, [walk])


BATCH = Batch(_paths, lambda _: 2000)
