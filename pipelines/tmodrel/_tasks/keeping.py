"""Which rows a sweep stores, when its [run] has `keep`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from .columns import Answer
from .registry import TASKS

if TYPE_CHECKING:
    from tmodrel_engine.arrays import Array


@dataclass(frozen=True)
class Keeping:
    """True of the answers that have a property, and of all that are not ok.

    It holds only names, so that it can travel to a worker's child.
    """

    task: str
    property: str

    def __call__(self, answer: Answer) -> bool:
        task = TASKS[self.task]
        column, test = task.properties[self.property]
        value = task.derived[column].of(answer) if column in task.derived else answer.get(column)
        return answer["status"] != "ok" or (value is not None and bool(test(value)))

    def flags(self, answers: Sequence[Answer]) -> "Array":
        """The verdict on each. The answers in a table are all ok."""
        import numpy as np

        from .._spaces import AnswerColumns

        column, test = TASKS[self.task].properties[self.property]
        cells = answers.columns.get(column) if isinstance(answers, AnswerColumns) else None
        return np.array(
            test(cells) if isinstance(cells, np.ndarray) else [*map(self, answers)], bool
        )
