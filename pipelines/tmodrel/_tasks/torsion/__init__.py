"""The task `torsion`: the whole torsion submodule of a t-module."""

from ..._input import TaskKeys
from ..derived_column import DerivedColumn
from ..task import Property, Task, lazily
from .answer import COLUMNS, claims, has_new_point, solve
from .text import SUMMARY

TASK = Task(
    name="torsion",
    keys=TaskKeys(required=("phi",), optional=("extension", "modulus")),
    columns=COLUMNS,
    answer=solve,
    counted=("torsion_dimension",),
    properties={
        "torsion": Property("torsion_dimension", lambda dimension: dimension > 0),
        "new_torsion": Property("new_torsion", lambda flag: flag),
    },
    derived={"new_torsion": DerivedColumn(bool, ("generators",), has_new_point)},
    claims=claims,
    summary=SUMMARY,
    batch=lazily(".many:BATCH", __name__),
)
