"""The task `height`: canonical heights of points on a Drinfeld module."""

from ..._input import TaskKeys
from ..task import Property, Task, lazily
from .answer import COLUMNS, claims, solve
from .keys import SMALL_HEIGHT_KEY
from .text import SUMMARY

TASK = Task(
    name="height",
    keys=TaskKeys(
        required=("phi", "points", "small_height"),
        optional=("extension", "modulus"),
        own={"small_height": SMALL_HEIGHT_KEY},
        defaults={"small_height": "1"},
    ),
    columns=COLUMNS,
    answer=solve,
    counted=("torsion_points", "small_points", "undecided_points"),
    properties={
        "small": Property("small_points", lambda count: count > 0),
        "torsion": Property("torsion_points", lambda count: count > 0),
        "undecided": Property("undecided_points", lambda count: count > 0),
    },
    claims=claims,
    summary=SUMMARY,
    batch=lazily(".many:BATCH", __name__),
)
