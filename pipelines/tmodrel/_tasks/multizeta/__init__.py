"""The task `multizeta`: whether a multizeta value is Eulerian, or zeta-like."""

from ..._input import TaskKeys
from ..task import Property, Task, lazily
from .answer import ADDITIONS, COLUMNS, solve
from .text import SUMMARY

TASK = Task(
    name="multizeta",
    keys=TaskKeys(required=("s",)),
    columns=COLUMNS,
    answer=solve,
    counted=("eulerian", "zeta_like"),
    properties={name: Property(name, lambda flag: flag) for name in ("eulerian", "zeta_like")},
    summary=SUMMARY,
    batch=lazily(".many:BATCH", __name__),
    search=lazily(".search:SEARCH", __name__),
    additions=ADDITIONS,
)
