"""Tally every case of some runs: from the counts that their files hold, and else by one pass."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from tmodrel_engine.arrays import Array

from ..._runner import StageWork, recalled, stored_options
from ..._store import (
    AMOUNTS,
    CASES,
    MOST_SECONDS,
    SECONDS,
    Encoder,
    Segment,
    Stretch,
    case_numbers,
    summed,
    tally,
    verdict_columns,
)
from ..columns import sources_of
from ..reading import Piece, Source, Step, filtered, one_pass

# Small tallies are put together until they have this many rows, as each table has a fixed cost.
_ROWS_AT_ONCE = 100_000
_PARTS_A_STEP = 16


def tallied(source: Source, once_each: bool) -> pa.Table:
    """The cases that pass the filters, by the source's columns, and perhaps by others too.

    With `once_each`, a case that several runs share counts once.
    """
    runs = source.runs
    repeated = runs.checked_overlap().repeated if once_each else {}
    for is_once_each, table in () if source.tested else runs.tallies:
        if is_once_each == bool(repeated) and {*source.columns} <= {*table.column_names}:
            return table
    total = _Total(_Question(source))
    unread = [piece for run in range(len(runs.sweeps)) for piece in _read(total, run, repeated)]
    _count(total, unread, repeated)
    table = total.table()
    if not source.tested:
        runs.tallies.append((bool(repeated), table))
    return table


class _Question:
    """It travels to the workers of a pass."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._names = list(dict.fromkeys([*source.columns, *source.tested]))
        self._types = source.with_columns(self._names).table(None).schema

    def needed(self, run: int, present: Collection[str]) -> list[str] | None:
        """Of these columns of a run, those that answer the question; None if they cannot."""
        stored, fields = self.source.runs.stored[run], self.source.fields
        own = [name for name in ["q", *self._names] if name in stored or name not in fields]
        found = dict.fromkeys(x for name in own for x in sources_of(name, stored, present))
        return list(found) if found.keys() <= {*present} else None

    def answer(self, run: int, table: pa.Table) -> pa.Table:
        """From a tally by the needed columns."""
        source = self.source
        table = source.completed(run, table, self._names)
        table = table.cast(pa.schema([*self._types, *map(table.schema.field, AMOUNTS)]))
        return summed(filtered(table, source.filters).select([*source.columns, *AMOUNTS]))

    def nothing(self) -> pa.Table:
        amounts = [(CASES, pa.int64()), (SECONDS, pa.float64()), (MOST_SECONDS, pa.float64())]
        return pa.schema([*map(self._types.field, self.source.columns), *amounts]).empty_table()


class _Total:
    """A sum of answers, which takes about the room of its result."""

    def __init__(self, question: _Question) -> None:
        self.question, self._tables = question, [question.nothing()]
        self._waiting = defaultdict[tuple[int, pa.Schema], list[pa.Table]](list)
        self._waiting_rows = 0

    def add(self, answer: pa.Table) -> None:
        self._tables.append(answer)
        if sum(map(len, self._tables)) > 2 * len(self._tables[0]) + _ROWS_AT_ONCE:
            self._tables = [summed(pa.concat_tables(self._tables))]

    def add_tally(self, run: int, table: pa.Table) -> None:
        """One by the needed columns."""
        self._waiting[run, table.schema].append(table)
        self._waiting_rows += len(table)
        if self._waiting_rows > _ROWS_AT_ONCE:
            self._answer_waiting()

    def table(self) -> pa.Table:
        self._answer_waiting()
        return summed(pa.concat_tables(self._tables))

    def _answer_waiting(self) -> None:
        for (run, _), alike in self._waiting.items():
            self.add(self.question.answer(run, pa.concat_tables(alike).combine_chunks()))
        self._waiting.clear()
        self._waiting_rows = 0


def _read(total: _Total, run: int, repeated: Mapping[Any, Array]) -> list[Piece]:
    """Add the stored counts of a run. Return the pieces for which they do not serve."""
    question, runs = total.question, total.question.source.runs
    sweep, unread = runs.sweeps[run], list[Piece]()
    if sweep.manifest["format_version"] < 3:
        return [(run, Stretch(key)) for key in sweep.keys]

    def read(stretch: Stretch, *_: Any, **__: Any) -> None:
        for segment in runs.segments((run, stretch)):
            counts = None if (run, stretch.key) in repeated else segment.tally()
            if counts is None or (needed := question.needed(run, counts)) is None:
                unread.append((run, Stretch(stretch.key, segment.parts, len(segment.parts))))
                continue
            arrays = {n: pa.array(counts[n], runs.stored[run].get(n)) for n in (*needed, *AMOUNTS)}
            total.add_tally(run, pa.table(arrays))

    stretches = (stretch for number, stretch in runs.pieces if number == run)
    steps = [Step(each.size, partial(partial, read, each)) for each in stretches]
    one_pass("reading counts", None, steps, lambda _: None, here=True)
    return unread


class _Shared(NamedTuple):
    """`work` is for each run and stage that has dropped cases."""

    question: _Question
    work: dict[tuple[int, int], StageWork]


def _count(total: _Total, pieces: Sequence[Piece], repeated: Mapping[Any, Array]) -> None:
    runs, work = total.question.source.runs, {}
    for run, (key, *_) in pieces:
        if (sweep := runs.sweeps[run]).keep and (run, key[0]) not in work:
            encoder = Encoder(sweep.stage(key), sweep.layout.version, plain=True)
            # Each of them has been decided before, however long this machine may take.
            options = replace(stored_options(sweep.manifest, {}), case_seconds=None)
            work[run, key[0]] = StageWork(encoder, options)

    def job(run: int, stretch: Stretch) -> Callable[..., Any]:
        if runs.sweeps[run].keep:
            runs.sweeps[run].stage(stretch.key)
        segments = runs.segments((run, stretch))
        return partial(_count_job, run, segments, repeated.get((run, stretch.key)))

    computes = any(_is_forgotten(total.question, run, work[run, stage]) for run, stage in work)
    steps = [
        Step(x.size, partial(job, run, x)) for run, x in (pieces if computes else _joined(pieces))
    ]
    doing = "computing the dropped cases again" if computes else "counting cases"
    one_pass(doing, _Shared(total.question, work), steps, total.add)


def _is_forgotten(question: _Question, run: int, work: StageWork) -> bool:
    """Whether some part of the run lacks what the question needs."""
    runs, layout = question.source.runs, work.encoder.layout
    known = {*runs.stored[run], *layout.measures, *verdict_columns(layout)}
    return question.needed(run, known - runs.sweeps[run].forgotten) is None


def _joined(pieces: Sequence[Piece]) -> Iterator[Piece]:
    """With neighbours in one file made one, up to the size of a step."""
    held: Piece | None = None
    for run, stretch in pieces:
        if held and (held[0], held[1].key) == (run, stretch.key):
            first, second, size = held[1].parts, stretch.parts, held[1].size + stretch.size
            if first and second and first.stop == second.start and size <= _PARTS_A_STEP:
                held = run, Stretch(stretch.key, range(first.start, second.stop), size)
                continue
        yield from filter(None, [held])
        held = run, stretch
    yield from filter(None, [held])


def _count_job(
    run: int,
    segments: list[Segment],
    left_out: Array | None,
    shared: _Shared,
    abandoned: Callable[[], bool],
) -> pa.Table:
    question, total = shared.question, _Total(shared.question)
    for segment in segments:
        tables: Iterable[pa.Table] = [_of_stored_rows(question, run, segment, left_out)]
        if segment.contents.dropped:
            work = shared.work[run, segment.contents.key[0]]
            tables = chain(tables, _of_dropped(question, run, work, segment, left_out, abandoned))
        for table in filter(len, tables):
            total.add_tally(run, table)
    return total.table()


def _of_stored_rows(
    question: _Question, run: int, segment: Segment, left_out: Array | None
) -> pa.Table:
    needed = question.needed(run, question.source.runs.stored[run]) or []
    table = segment.table(list(dict.fromkeys([*needed, "case", "seconds"])))
    if left_out is not None:
        table = table.filter(~np.isin(case_numbers(table), left_out))
    seconds, ones = table["seconds"], np.ones(len(table), np.int64)
    amounts = {CASES: ones, SECONDS: seconds, MOST_SECONDS: seconds}
    return pa.table({name: table[name] for name in needed} | amounts)


def _of_dropped(
    question: _Question,
    run: int,
    work: StageWork,
    segment: Segment,
    left_out: Array | None,
    abandoned: Callable[[], bool],
) -> Iterator[pa.Table]:
    stage, layout = work.encoder.stage, work.encoder.layout
    stored = question.source.runs.stored[run]
    decoded, known = segment.decoded(layout, stage), {*stored, *layout.measures}
    repeats = None if left_out is None else stage.positions(left_out)
    for part in segment.parts:
        rows = decoded.rows(part)
        dropped, forgotten = rows.dropped, {*rows.forgotten}
        verdicts = dropped.table.column_names if forgotten else verdict_columns(layout)
        if (needed := question.needed(run, {*known, *verdicts} - forgotten)) is None:
            dropped = recalled(work, rows, segment.digest_of(part), abandoned)
            needed = question.needed(run, known) or []
        if repeats is not None:
            dropped = dropped.at(~np.isin(dropped.positions, repeats))
        if len(dropped.positions):
            table = tally(stage, layout, dropped, needed)
            yield table.cast(pa.schema((f.name, stored.get(f.name, f.type)) for f in table.schema))
