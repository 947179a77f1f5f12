"""The task `polylog`: whether a Carlitz multiple polylogarithm is Eulerian."""

from ..._input import TaskKeys
from ..place_key import PLACE_KEY
from ..task import Property, Task, lazily
from .answer import ADDITIONS, COLUMNS, claims, relation_problem, solve
from .text import SUMMARY

TASK = Task(
    name="polylog",
    keys=TaskKeys(("s", "u"), ("extension", "modulus", "place"), {"place": PLACE_KEY}),
    columns=COLUMNS,
    answer=solve,
    counted=("domain", "eulerian"),
    properties={name: Property(name, lambda flag: flag) for name in ("torsion", "eulerian")},
    claims=claims,
    steps=relation_problem,
    summary=SUMMARY,
    batch=lazily(".many:BATCH", __name__),
    search=lazily(".search:SEARCH", __name__),
    additions=ADDITIONS,
)
