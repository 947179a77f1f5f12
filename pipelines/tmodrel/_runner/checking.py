"""Choose the stored cases that a reproduction computes again, and compare the two answers."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, suppress
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from .._input import Options
from .._plan import Sample, Stage, stored_specification
from .._store import (
    BrokenStageError,
    Decoded,
    Encoder,
    Folder,
    Key,
    Layout,
    Outcomes,
    Piece,
    Ranges,
    Rows,
    Segment,
    all_keys,
    belongs,
    differing_outcomes,
    is_unaltered,
    joint_digest,
    part_positions,
    span_ranges,
    stored_stages,
    to_ranges,
)
from .._tasks import LIFTED_REFUSAL
from .audit import gave_up
from .chunk import StageWork
from .cluster import Cluster
from .dispatch import Dispatcher
from .progress import Progress

_MOST_NAMED = 1000
_UNREADABLE = (pa.ArrowException, OSError, KeyError, ValueError, IndexError, TypeError)


class _Held(NamedTuple):
    """A segment of the file `key`. A damaged one has no count of `decided` cases.

    Where the list of segments is lost, the whole file stands as one, without `parts`.
    """

    key: Key
    parts: range | None
    decided: int | None = None


class Check:
    """A damaged segment is checked whole, as far as it can be read, to name what was altered."""

    def __init__(
        self, folder: Folder, manifest: dict[str, Any], sample: int | None, seed: int
    ) -> None:
        self._folder, self._manifest = folder, manifest
        self._specification = stored_specification(manifest)
        self._layout = Layout(self._specification, manifest["format_version"])
        self._decoded = lru_cache(maxsize=4)(self._read)
        # For the parts that have forgotten some answers, the new results so far.
        self._gathered = defaultdict[int, list[Segment]](list)
        self.compared = self.differing = self.undecided = self.skipped = self.refused = 0
        self.differences: list[dict[str, Any]] = []
        self.problems: list[str] = []
        if not is_unaltered(manifest):
            self.problems.append("the specification in the manifest has been altered")
        self._keys = all_keys(folder, manifest)
        self._damaged, self._held = list[Key](), list[_Held]()
        digest = joint_digest(digest for key in self._keys for digest in self._survey(key))
        if manifest["complete"] and not self._damaged and digest != manifest["digest"]:
            self.problems.append("the digest in the manifest is not that of the stored rows")
        drawn = Sample(sum(held.decided or 0 for held in self._held), sample, seed)
        self._drawn = None if sample is None else drawn.cases(np.arange(drawn.size))

    def stages(self) -> Iterator[Stage]:
        """The stages, as far as the stored rows of a search still lead to the stored ones."""
        stored, complete = self._manifest["stages"], self._manifest["complete"]
        identities, reached, strayed = [stage["identity"] for stage in stored], 0, False
        try:
            for stage in stored_stages(self._folder, self._specification, self._layout.version):
                if strayed := identities[reached : reached + 1] != [stage.identity]:
                    break
                yield stage
                reached += 1
        except BrokenStageError:
            if any(key[0] < reached for key in self._damaged):
                self.problems.append("the search cannot be followed past a damaged part")
                return
        if (complete and strayed) or any(number >= reached for number, _ in self._keys):
            self.problems.append(
                f"the cases of stage {reached} are not those that were run"
                + ("" if complete else ": finish the search, to bring them up to date")
            )

    def compare(self, stage: Stage, options: Options, cluster: Cluster, progress: Progress) -> None:
        encoder = Encoder(stage, self._layout.version, plain=True)
        chosen = list(self._chosen(stage, encoder.files.parts))
        if not (total := sum(len(places) for _, places in chosen)):
            return
        progress.expect(total, 0)
        wanted = (self._ranges(stage, held, places) for held, places in chosen)
        dispatcher = Dispatcher(cluster, StageWork(encoder, options), wanted, total, progress)
        starts = [_parts(held)[0] for held, _ in chosen]
        with closing(dispatcher.results()) as results:
            for piece in (piece for pieces in results for piece in pieces):
                held, places = chosen[bisect_right(starts, piece.segment.parts[0]) - 1]
                self._compare_piece(encoder, held, piece, len(places) == held.decided)

    def _survey(self, key: Key) -> Iterator[str]:
        """Note the segments of a file, and yield their digests."""
        file = self._folder.read(key)
        if not belongs(self._manifest, key, file.checked):
            self._damaged.append(key)
            self.problems.append(f"{self._folder.file_path(key).name} is damaged or missing")
        if file.contents is None or not belongs(self._manifest, key, file.contents):
            self._held.append(_Held(key, None))
            return
        listed = file.contents.segments or [(key[1], 1)]
        for (first, count, *_), segment in zip(listed, file.segments, strict=True):
            held = _Held(key, range(first, first + count))
            if contents := segment.checked:
                self.skipped += contents.undecided
                held = held._replace(decided=contents.rows - contents.undecided)
                yield contents.digest
            self._held.append(held)

    def _chosen(self, stage: Stage, parts_a_file: int) -> Iterator[tuple[_Held, Any]]:
        """Segments, each with some places among its decided cases."""
        before = 0
        for held in self._held:
            places: Any = range(held.decided or 0)
            if held.decided is None and held.key[0] == stage.number:
                first = held.key[1] * parts_a_file
                held = held._replace(parts=held.parts or range(first, first + parts_a_file))
                places = range(len(self._positions(stage, held)))
            elif self._drawn is not None:
                low, high = np.searchsorted(self._drawn, [before, before + len(places)])
                places = self._drawn[low:high] - before
            if held.key[0] == stage.number and len(places):
                yield held, places
            before += held.decided or 0

    def _ranges(self, stage: Stage, held: _Held, places: Any) -> Ranges:
        span = part_positions(stage.size, _parts(held)[0], len(_parts(held)))
        if len(places) == len(span):
            return span_ranges(span)
        if held.decided == len(span):
            return to_ranges(np.asarray(places, np.int64) + span.start)
        return to_ranges(self._positions(stage, held)[np.asarray(places)])

    def _positions(self, stage: Stage, held: _Held) -> Any:
        """Those of the decided cases."""
        found = (self._rows(stage, held, part).outcomes().decided() for part in _parts(held))
        positions = np.concatenate([outcomes.positions for outcomes in found])
        return positions[positions < stage.size]

    def _read(self, stage: Stage, held: _Held) -> tuple[Segment, Decoded | None]:
        parts = _parts(held)
        # The list of a file that stands in the wrong place may have none of them.
        segment, *_ = *self._folder.read(held.key, parts).segments, Segment(b"")
        try:
            return segment, segment.decoded(self._layout, stage, parts[0])
        except _UNREADABLE:
            return segment, None

    def _rows(self, stage: Stage, held: _Held, part: int) -> Rows:
        """Whatever can still be read of a part, even if its checksum fails."""
        with suppress(*_UNREADABLE):
            if decoded := self._decoded(stage, held)[1]:
                return decoded.rows(part)
        return self._layout.rows([])

    def _compare_piece(self, encoder: Encoder, held: _Held, piece: Piece, is_whole: bool) -> None:
        stage, fresh = encoder.stage, encoder.rows(piece.segment)
        stored = self._rows(stage, held, fresh.part)
        if stored.forgotten and is_whole:
            self._compare_digest(encoder, self._decoded(stage, held)[0], piece.segment)
        outcomes = fresh.forgetting(stored.forgotten).outcomes()
        self._compare(stage, stored.outcomes().among(outcomes.positions), outcomes)

    def _compare_digest(self, encoder: Encoder, stored: Segment, fresh: Segment) -> None:
        """Once a part is whole again, its digest tells of the answers that it has forgotten."""
        (part,) = fresh.parts
        span, segments = part_positions(encoder.stage.size, part), self._gathered[part]
        segments.append(fresh)
        if sum(segment.contents.rows for segment in segments) < len(span):
            return
        del self._gathered[part]
        whole = encoder.merged(segments).segment if len(segments) > 1 else fresh
        if not whole.contents.undecided and whole.digest_of(part) != stored.digest_of(part):
            first, last = (_case_at(encoder.stage, position) for position in (span[0], span[-1]))
            self.problems.append(f"the answers of cases {first} to {last} have another digest")

    def _compare(self, stage: Stage, stored: Outcomes, fresh: Outcomes) -> None:
        self.compared += len(fresh.positions)
        for place, columns in differing_outcomes(stored, fresh).items():
            (old,), (new,) = (
                side.table.slice(side.index[place], 1).to_pylist() for side in (stored, fresh)
            )
            if gave_up(new):
                self.compared -= 1
                self.undecided += 1
                continue
            if LIFTED_REFUSAL in (old["message"] or ""):
                self.refused += 1
                continue
            self.differing += 1
            if len(self.differences) == _MOST_NAMED:
                continue
            if old["case"] is None or new["case"] is None:
                # A dropped case has no axes to compare.
                columns = [name for name in columns if name in self._layout.outcome_columns]
            self.differences.append(
                {
                    "case": _case_at(stage, fresh.positions[place]),
                    "stored": {name: old[name] for name in columns},
                    "recomputed": {name: new[name] for name in columns},
                }
            )


def _parts(held: _Held) -> range:
    assert held.parts is not None
    return held.parts


def _case_at(stage: Stage, position: int) -> int:
    return int(next(stage.groups(np.array([position]))).cases[0])
