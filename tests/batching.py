"""Run a sweep's fast paths in this process, and hold each answer against the plain one."""

from functools import partial
from typing import NamedTuple
from unittest.mock import Mock

import numpy as np

from tmodrel._child.batches import Batcher
from tmodrel._input import Options
from tmodrel._plan import first_stage, read_specification
from tmodrel._tasks import attempt


class Compared(NamedTuple):
    """The plain answers of the cases that fast paths answered, and of the others."""

    together: list
    left: list
    obstacle: str | None


def compared(spec, kind=None):
    """`kind` picks the paths whose function has this name."""
    stage = first_stage(read_specification(spec))
    every = stage.specification.task.batch().paths(stage.specification.problem)
    paths = [p for p in every if kind in (None, _name(p.answer))]
    batcher, together, others = Batcher(Mock(), stage, Options(), paths), [], []
    for group in stage.groups(np.arange(stage.size)):
        left, fast = np.ones(len(group), bool), {}
        for rows, answers in batcher.answers(group, left):
            assert fast.keys().isdisjoint(rows.tolist())
            fast |= {row: answers.values[i] for row, i in zip(rows, answers.index, strict=True)}
        for row in range(len(group)):
            values = group.values(row)
            alone = attempt(partial(stage.answer, values, "escape"))
            assert left[row] == (row not in fast)
            if row in fast:
                assert _stable(fast[row]) == _stable(alone), values
            (together if row in fast else others).append(alone)
    return Compared(together, others, batcher.obstacle)


def _name(function):
    return getattr(function, "func", function).__name__


def _stable(answer):
    return {key: value for key, value in answer.items() if key != "seconds" and value is not None}
