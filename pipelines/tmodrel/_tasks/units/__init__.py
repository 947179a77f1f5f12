"""The task `units`: Taelman's class module and units of a Drinfeld module."""

from tmodrel_engine.modules import UNIT_DEGREE, check_unit_degree
from tmodrel_engine.notation import read_integer

from ..._input import TaskKeys
from ..place_key import INTEGER_KEY
from ..task import Property, Task, lazily
from .answer import COLUMNS, claims, solve
from .text import SUMMARY

_DEGREE_KEY = INTEGER_KEY._replace(
    read=lambda field, stored, names: check_unit_degree(read_integer(field.q, stored, names))
)

TASK = Task(
    name="units",
    keys=TaskKeys(
        required=("phi", "max_unit_degree"),
        optional=("extension", "modulus"),
        own={"max_unit_degree": _DEGREE_KEY},
        defaults={"max_unit_degree": UNIT_DEGREE},
    ),
    columns=COLUMNS,
    answer=solve,
    counted=("class_dimension", "class_factors", "unit_rank"),
    properties={
        "class_module": Property("class_dimension", lambda dimension: dimension > 0),
        "not_cyclic": Property("class_factors", lambda count: count > 1),
    },
    claims=claims,
    summary=SUMMARY,
    batch=lazily(".many:BATCH", __name__),
)
