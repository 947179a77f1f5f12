"""The task `reduction`: a t-module modulo a prime, and its points there."""

from ..._input import TaskKeys
from ..prime_key import PRIME_KEY
from ..task import Property, Task, lazily
from .answer import COLUMNS, solve
from .text import SUMMARY

TASK = Task(
    name="reduction",
    keys=TaskKeys(
        required=("phi", "prime", "points"),
        optional=("extension", "modulus"),
        own={"prime": PRIME_KEY},
        defaults={"points": []},
    ),
    columns=COLUMNS,
    answer=solve,
    counted=("cyclic", "generated", "wieferich_points"),
    properties={
        "wieferich": Property("wieferich_points", lambda count: count > 0),
        "cyclic": Property("cyclic", lambda flag: flag),
        "not_cyclic": Property("cyclic", lambda flag: flag == 0),
        "generated": Property("generated", lambda flag: flag),
        "not_generated": Property("generated", lambda flag: flag == 0),
    },
    summary=SUMMARY,
    batch=lazily(".many:BATCH", __name__),
)
