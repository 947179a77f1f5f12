"""Turn the results of a stage into segments, with their digests and their counts."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from ..._plan import Stage, restored
from ..._tasks import UNDECIDED
from ..formats import FORMAT_VERSION, PART_ROWS, Files, part_positions
from ..rows import (
    Layout,
    Ranges,
    Rows,
    fewer_rows,
    joined_ranges,
    joint_digest,
    joint_tally,
    leaf_path,
    merged_rows,
    one_array,
    rows_digest,
    slices_of,
    span_ranges,
    to_ranges,
    usual_tally,
    value_bytes,
)
from .contents import WHOLE_MARK, Contents, sealed
from .dropped import Note, dropped_digest, note_of, notes_entry
from .files import summed_counts
from .forgetting import with_few_outcomes
from .packing import packed_json
from .segments import DROPPED, TALLY, Segment

# Readers hold a row group in one piece, which must stay far below Arrow's 2 GB.
_ROW_GROUP_BYTES = 1 << 26
# Fewer cases than this are counted in no time whenever they are asked about.
_FEWEST_TALLIED = 4096


class Piece(NamedTuple):
    """A segment, and the positions of its cases."""

    done: Ranges
    segment: Segment


class EncodedPart(NamedTuple):
    """One part, with its dropped cases in the little room that they take in a segment."""

    number: int
    done: Ranges
    table: pa.Table
    coded: pa.Table | None
    digest: str
    counts: list[list[Any]]
    dropped: int
    forgotten: Sequence[str]
    note: Note | None
    tally: pa.Table | None
    may_be_joined: bool


class Encoder:
    """It travels to the workers, so it holds little.

    If it is `plain`, each part is a segment with every answer in full, and nothing is tallied.
    """

    def __init__(self, stage: Stage, version: int = FORMAT_VERSION, plain: bool = False) -> None:
        self.layout, self.serialised = Layout(stage.specification, version), stage.serialised()
        self.files = Files.of(stage.size, version, self.layout.keeping is not None)
        self._stage: Stage | None = stage
        self._sweep, self._identity = stage.specification.identity, stage.identity
        self._number, self._size = stage.number, stage.size
        self._is_plain = plain or version < 3
        # The later stages of a search are made from the answers of the earlier ones.
        self._is_grid = stage.specification.grid is not None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_stage": None}

    @property
    def stage(self) -> Stage:
        return self._stage or restored(self.serialised)

    def pieces(self, results: Iterable[Rows]) -> Iterator[Piece]:
        """Each of the results lies in one part."""
        return self.joined(map(self.part, results))

    def joined(self, parts: Iterable[EncodedPart]) -> Iterator[Piece]:
        """Final parts that follow each other in one file make one segment, up to a size."""
        run: list[EncodedPart] = []
        rows = size = 0
        for part in parts:
            follows = run and part.number == run[-1].number + 1 and part.number % self.files.parts
            if run and not (follows and part.may_be_joined):
                yield self._piece(run)
                run, rows, size = [], 0, 0
            run.append(part)
            rows, size = rows + len(part.table), size + part.table.get_total_buffer_size()
            if not part.may_be_joined or rows >= PART_ROWS or size >= _ROW_GROUP_BYTES // 2:
                yield self._piece(run)
                run, rows, size = [], 0, 0
        if run:
            yield self._piece(run)

    def piece(self, rows: Rows) -> Piece:
        return self._piece([self.part(rows)])

    def merged(self, segments: Sequence[Segment]) -> Piece:
        """Of some results in one part. Of two for one case, the later stands."""
        return self.piece(merged_rows(list(map(self.rows, segments))))

    def rows(self, segment: Segment) -> Rows:
        """Those of a segment of one part."""
        (part,) = segment.parts
        return segment.decoded(self.layout, self.stage).rows(part)

    def digest(self, rows: Rows) -> str:
        """That of a whole part."""
        layout, span = self.layout, part_positions(self._size, rows.part)
        stored = rows_digest(layout.digested(rows.table))
        if layout.keeping is None:
            return stored
        outcomes = layout.digested(rows.dropped.table.select(layout.outcome_columns))
        return joint_digest([stored, dropped_digest(rows.dropped, outcomes, span)])

    def stored_bytes(self, rows: Rows) -> int:
        """The room that these results would take in a whole part."""
        few = with_few_outcomes(rows, self.layout) if self._is_grid else rows
        return len(self.piece(few).segment.data)

    def part(self, rows: Rows) -> EncodedPart:
        layout = self.layout
        number = rows.part
        span = part_positions(self._size, number)
        is_whole = rows.size == len(span)
        digest = self.digest(rows) if is_whole else ""
        counts, tally = _counts(rows, ["status", "audit", *layout.counted]), None
        is_final = is_whole and not any(c[1] == "status" and c[2] in UNDECIDED for c in counts)
        if is_whole and self._is_grid and not self._is_plain:
            if self._size >= _FEWEST_TALLIED:
                tally = usual_tally(self.stage, layout, rows)
            # A retry would need all the answers again, for the new digest.
            rows = with_few_outcomes(rows, layout) if is_final else rows
        dropped = len(rows.dropped.positions)
        return EncodedPart(
            number=number,
            done=span_ranges(span) if is_whole else to_ranges(rows.all_positions()),
            table=rows.table,
            coded=rows.coded,
            digest=digest,
            counts=counts,
            dropped=dropped,
            forgotten=rows.forgotten,
            note=note_of(rows, layout, span) if dropped else None,
            tally=tally,
            may_be_joined=is_final and not self._is_plain,
        )

    def _piece(self, parts: Sequence[EncodedPart]) -> Piece:
        version, table = self.layout.version, pa.concat_tables(part.table for part in parts)
        dropped = sum(part.dropped for part in parts)
        contents = Contents(
            sweep=self._sweep,
            stage=self._identity,
            key=(self._number, parts[0].number),
            rows=len(table) + dropped,
            digest="".join(part.digest for part in parts),
            counts=summed_counts(part.counts for part in parts),
            format_version=version,
            dropped=dropped,
            parts=len(parts),
            forgotten=sorted({name for part in parts for name in part.forgotten}),
        )
        footer: dict[bytes, str | bytes] = {}
        if notes := {part.number: part.note for part in parts if part.note}:
            footer[DROPPED] = notes_entry(notes, version)
        if parts[0].tally is not None:
            footer[TALLY] = packed_json(joint_tally([part.tally for part in parts]).to_pydict())
        coded = parts[0].coded if len(parts) == 1 else None
        data = _parquet(table, coded, self.layout, footer | contents.entries(WHOLE_MARK))
        return Piece(joined_ranges([part.done for part in parts]), Segment(data))


def _parquet(
    table: pa.Table, coded: Any, layout: Layout, footer: dict[bytes, str | bytes]
) -> bytes:
    """Parquet takes over the dictionaries of `coded`, and need not look up the text of each row."""
    # From format 3, the notes for pandas are in the footer of the whole file.
    schema = layout.declared if layout.version < 3 else layout.declared.remove_metadata()
    groups: Iterable[pa.Table] = (x.cast(layout.declared) for x in _row_groups(table, layout))
    if is_coded := coded is not None and layout.version > 2 and _is_one_group(table, layout):
        schema, groups = coded.schema, [coded]
    sink = pa.BufferOutputStream()
    numbered = pa.types.is_integer(table["case"].type)
    with pq.ParquetWriter(
        sink,
        schema,
        # Without a note of Arrow's types, readers take the dictionaries for the declared texts.
        store_schema=not is_coded,
        compression="zstd",
        use_dictionary=[leaf_path(field) for field in layout.declared if field.name != "case"],
        dictionary_pagesize_limit=_ROW_GROUP_BYTES if layout.long_columns else None,
        column_encoding={"case": "DELTA_BINARY_PACKED"} if numbered else None,
        write_statistics=["case", "q"],
        # It would hold offsets, which joining segments does not move.
        write_page_index=False,
    ) as writer:
        for group in groups:
            writer.write_table(group)
        writer.add_key_value_metadata(footer)
    return sealed(sink.getvalue().to_pybytes(), WHOLE_MARK)


def _is_one_group(table: pa.Table, layout: Layout) -> bool:
    return not layout.long_columns and table.get_total_buffer_size() <= _ROW_GROUP_BYTES


def _row_groups(table: pa.Table, layout: Layout) -> Iterator[pa.Table]:
    if _is_one_group(table, layout):
        yield table
        return
    table = table.combine_chunks()
    sizes = sum(
        value_bytes(one_array(table[field.name]))
        for field in layout.declared
        if not pa.types.is_dictionary(field.type)
    )
    for rows in slices_of(np.asarray(sizes), _ROW_GROUP_BYTES):
        # A copy, as a slice would keep offsets that the declared types cannot hold.
        yield table.take(np.arange(rows.start, rows.stop))


def _counts(rows: Rows, columns: Sequence[str]) -> list[list[Any]]:
    counts: Counter[tuple[int, str, Any]] = Counter()
    for outcomes in rows.unlabelled():
        table, kinds = fewer_rows(outcomes.table.select(["q", *columns]))
        cases = np.bincount(kinds.take(outcomes.index), minlength=len(table))
        for outcome, count in zip(table.to_pylist(), cases.tolist(), strict=True):
            for name in columns if count else ():
                if outcome[name] is not None:
                    counts[outcome["q"], name, outcome[name]] += count
    return [[*key, count] for key, count in counts.items()]
