"""The dense walk on one module."""

import numpy as np
import pytest

from tmodrel_engine import CheckError, FunctionField, TModule
from tmodrel_engine.batch.dense.walk import DenseWalk


def test_the_kernel_checks_each_relation():
    E = TModule.carlitz(FunctionField(3))
    points = [E.point(1)]
    walk = DenseWalk(E.field.fq, E.solver.escape.box(points), [points, points])
    # A pivot that no point made cancels the first vector, so its tag is a false relation.
    _, rows, _, _, _, pivots = walk._space
    pivots[0], rows[-1, 0] = len(rows) - 1, 1
    with pytest.raises(CheckError):
        walk.solve(np.ones((1, 2)))
