"""The answers that dropped cases have in common."""

from typing import Any

import numpy as np

from tmodrel_engine.arrays import distinct

from ..._spaces import AnswerColumns, Column, RowBlock
from ..._tasks import Answer

# A case that takes this long has an outcome of its own, which costs little space for its time.
OWN_SECONDS = 0.01


def shared_answers(block: RowBlock, rows: Any) -> Column:
    """The answers of some rows of a block, with q. Equal ones share their mean seconds."""
    orders, answers = block.axes["q"], block.answers
    if isinstance(answers.values, AnswerColumns) and len(orders.values) == 1:
        table = answers.values.take(answers.index[rows]).sharing({"q": orders.values[0]})
        return Column(table, np.arange(len(table)))
    pairs = answers.index[rows].astype(np.int64)
    if len(orders.values) > 1:
        pairs += orders.index[rows].astype(np.int64) * len(answers.values)
    found, index = distinct(pairs)
    numbers: dict[str, int] = {}
    shared: list[Answer] = []
    counts: list[int] = []
    codes = []
    for pair, count in zip(found, np.bincount(index).tolist(), strict=True):
        order, place = divmod(pair, len(answers.values))
        answer = answers.values[place] | {"q": orders.values[order]}
        seconds = answer["seconds"]
        key = repr(answer if seconds >= OWN_SECONDS else answer | {"seconds": 0})
        codes.append(code := numbers.setdefault(key, len(shared)))
        if code == len(shared):
            shared.append(answer)
            counts.append(0)
        counts[code] += count
        shared[code]["seconds"] += (seconds - shared[code]["seconds"]) * count / counts[code]
    return Column(shared, np.array(codes)[index])
