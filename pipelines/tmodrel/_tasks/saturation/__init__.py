"""The task `saturation`: the points of E(L) that have a nonzero multiple in a given span."""

from ..._input import TaskKeys
from ..task import Property, Task, lazily
from .answer import COLUMNS, claims, solve
from .text import SUMMARY

TASK = Task(
    name="saturation",
    keys=TaskKeys(
        required=("phi", "points"), optional=("extension", "modulus"), defaults={"points": []}
    ),
    columns=COLUMNS,
    answer=solve,
    counted=("saturation_dimension",),
    properties={
        "saturated": Property("saturation_dimension", lambda dimension: dimension == 0),
        "unsaturated": Property("saturation_dimension", lambda dimension: dimension > 0),
    },
    claims=claims,
    summary=SUMMARY,
    batch=lazily(".many:BATCH", __name__),
)
