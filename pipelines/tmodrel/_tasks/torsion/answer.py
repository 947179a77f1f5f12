"""The answer to one problem of the task `torsion`."""

import re
from collections.abc import Iterator, Sequence

from tmodrel_engine import Polynomial

from ..._input import Objects
from ..columns import Answer, ColumnType, polynomial_columns, polynomial_values
from ..task import Claim

_NEW_NAME = re.compile(r"\b(?!theta\b|z\b)[^\W\d]")

COLUMNS = {
    "torsion_dimension": ColumnType(int),
    **polynomial_columns("invariants", 1),
    "generators": ColumnType(str, 2),
}


def solve(objects: Objects, method: str) -> Answer:
    assert objects.module is not None
    found = objects.module.torsion(method)
    generators = [[str(x) for x in point] for point in found.generators]
    return structure_answer(found.invariants) | {"generators": generators}


def structure_answer(invariants: list[Polynomial]) -> Answer:
    dimension = sum(f.degree for f in invariants)
    return {"torsion_dimension": dimension, **polynomial_values("invariants", invariants)}


def has_new_point(generators: Sequence[Sequence[str]]) -> bool:
    """Whether some generator lies outside K, where only theta and z are needed to print one."""
    return any(_NEW_NAME.search(x) for point in generators for x in point)


def claims(objects: Objects, answer: Answer) -> Iterator[Claim]:
    module = objects.module
    assert module is not None
    for codes, point in zip(answer["invariants_coeffs"], answer["generators"], strict=True):
        yield Claim(module, [objects.field.polynomial(codes)], [module.point(point)])
