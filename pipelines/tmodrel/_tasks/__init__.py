"""All that is particular to a task: a folder each, behind the interface `Task`."""

from .batch import FastPath
from .columns import OUTCOME, UNDECIDED, Answer, ColumnType
from .derived_column import DerivedColumn
from .keeping import Keeping
from .outcomes import LIFTED_REFUSAL, already_valid, attempt, outcome
from .point_lists import generated_points
from .registry import PROBLEM_KEYS, TASKS, problem_keys, read_problem, task_of
from .search import Search
from .steps import paper_steps
from .task import Addition, Task

__all__ = [
    "LIFTED_REFUSAL",
    "OUTCOME",
    "PROBLEM_KEYS",
    "TASKS",
    "UNDECIDED",
    "Addition",
    "Answer",
    "ColumnType",
    "DerivedColumn",
    "FastPath",
    "Keeping",
    "Search",
    "Task",
    "already_valid",
    "attempt",
    "generated_points",
    "outcome",
    "paper_steps",
    "problem_keys",
    "read_problem",
    "task_of",
]
