"""One key of some answers, as an array of Arrow's."""

from collections.abc import Sequence

import pyarrow as pa

from ..._spaces import AnswerColumns, Cells, Lists
from ..._tasks import Answer


def answer_array(answers: Sequence[Answer], name: str, kind: pa.DataType | None) -> pa.Array:
    """With a null for each answer that lacks the key."""
    if not isinstance(answers, AnswerColumns):
        return pa.array([answer.get(name) for answer in answers], kind)
    if name in answers.columns:
        return _from_cells(answers.columns[name], kind)
    return pa.repeat(pa.scalar(answers.shared.get(name), kind), len(answers))


def _from_cells(cells: Cells, kind: pa.DataType | None) -> pa.Array:
    if not isinstance(cells, Lists):
        return pa.array(cells, kind)
    entries = _from_cells(cells.entries, kind and kind.value_type)
    return pa.LargeListArray.from_arrays(cells.offsets, entries, kind)
