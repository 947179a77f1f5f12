"""Many class modules and units over K."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from tmodrel_engine import Polynomial
from tmodrel_engine.algebra import FiniteField
from tmodrel_engine.arrays import distinct
from tmodrel_engine.batch import DrinfeldCases, FoundUnits, load_units, many_units
from tmodrel_engine.fields import function_field
from tmodrel_engine.modules import too_large

from ..._spaces import AnswerColumns, Cells, Lists
from ..batch import BatchAnswers
from ..columns import Answer
from ..drinfeld_batches import drinfeld_batch
from .answer import CLASS_COLUMNS, class_values, omitted_values, span_values


def _answers(cases: DrinfeldCases, most: int) -> Iterator[BatchAnswers]:
    omitted, zero = omitted_values(too_large(most)), {"units": [["0"]]} | span_values(0, [])
    for found in many_units(cases, most):
        classes = [_class_values(cases.fq, tuple(invariants)) for invariants in found.classes]
        for chosen, units in ((found.is_too_large, omitted), (found.is_zero, zero)):
            if chosen.any():
                kinds, places = distinct(found.kinds[chosen])
                yield BatchAnswers(found.rows[chosen], [classes[n] | units for n in kinds], places)
        if found.texts:
            yield _written(found, classes)


@lru_cache(maxsize=1 << 14)
def _class_values(fq: FiniteField, invariants: tuple[Polynomial, ...]) -> Answer:
    return class_values(function_field(fq, ()), invariants)


def _written(found: FoundUnits, classes: list[Answer]) -> BatchAnswers:
    chosen, ones = ~(found.is_too_large | found.is_zero), np.ones(len(found.texts), np.int64)
    columns = {
        name: _cells([each[name] for each in classes], *kind).take(found.kinds[chosen])
        for name, kind in CLASS_COLUMNS.items()
    }
    columns["units"] = Lists(ones, Lists(ones, np.array(found.texts, object)))
    table = AnswerColumns(len(ones), columns, span_values(1, []))
    return BatchAnswers(found.rows[chosen], table, np.arange(len(ones)))


def _cells(values: list[Any], scalar: type, depth: int) -> Cells:
    if not depth:
        return np.array(values, object if scalar is str else np.int64)
    entries = [x for value in values for x in value]
    return Lists(np.array(list(map(len, values)), np.int64), _cells(entries, scalar, depth - 1))


BATCH = drinfeld_batch(_answers, "max_unit_degree", load_units)
