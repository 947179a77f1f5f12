"""The task `finite`: a finite multizeta value, modulo one prime."""

from ..._input import TaskKeys
from ..prime_key import PRIME_KEY
from ..task import Property, Task, lazily
from .answer import COLUMNS, solve
from .text import SUMMARY

TASK = Task(
    name="finite",
    keys=TaskKeys(required=("s", "prime"), optional=("modulus",), own={"prime": PRIME_KEY}),
    columns=COLUMNS,
    answer=solve,
    counted=("zero", "empty_sum"),
    properties={
        "zero": Property("zero", lambda flag: flag),
        "nonzero": Property("zero", lambda flag: flag == 0),
    },
    summary=SUMMARY,
    batch=lazily(".many:BATCH", __name__),
)
