"""The task `relations`: the F_q[t]-linear relations among some points of a t-module."""

from ..._input import TaskKeys
from ..derived_column import DerivedColumn
from ..task import Property, Task, lazily
from .answer import COLUMNS, claims, relation_height, relation_problem, solve
from .text import SUMMARY

TASK = Task(
    name="relations",
    keys=TaskKeys(required=("phi", "points"), optional=("extension", "modulus")),
    columns=COLUMNS,
    answer=solve,
    counted=("rank",),
    properties={
        "dependent": Property("rank", lambda rank: rank > 0),
        "torsion": Property("free_rank", lambda rank: rank == 0),
        "beyond_torsion": Property("relation_height", lambda height: height > 0),
    },
    derived={
        "relation_height": DerivedColumn(
            int, ("relations_coeffs", "invariants_coeffs"), relation_height, by_degrees=True
        )
    },
    claims=claims,
    steps=relation_problem,
    summary=SUMMARY,
    batch=lazily(".many:BATCH", __name__),
)
