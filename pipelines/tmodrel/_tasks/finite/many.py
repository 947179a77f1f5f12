"""Finite values at many primes, for each index in turn."""

from collections.abc import Iterator

import numpy as np

from tmodrel_engine.batch import (
    degrees_of,
    load_finite_values,
    many_finite_values,
)

from ..._input import Problem
from ..._spaces import AnswerColumns, CaseGroup
from ..batch import Batch, BatchAnswers, FastPath, sharing
from ..cells import polynomial_cells
from ..prime_batches import FEWEST_IN_SWEEP, valid_primes


def _residues(problem: Problem, group: CaseGroup) -> Iterator[BatchAnswers]:
    values = group.values(0)
    fq, (rows, primes) = problem.field(values).fq, valid_primes(problem, group)
    s = problem.index(fq.q, values)
    codes = many_finite_values(fq, s, primes)
    columns = {
        **polynomial_cells("residue", fq, codes, "theta"),
        "zero": codes.max(axis=1) == 0,
        "empty_sum": degrees_of(primes) < len(s),
    }
    yield BatchAnswers(rows, AnswerColumns(len(rows), columns, {}), np.arange(len(rows)))


BATCH = Batch(
    lambda problem: [FastPath(_residues, sharing(problem, "s"), 4, load_finite_values)],
    lambda _: FEWEST_IN_SWEEP,
)
