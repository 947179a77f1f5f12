"""A stored sweep with every case that it computed, whether `keep` stored its row or not."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from tmodrel_engine import InputError

from ..._input import PathName
from ..._plan import Specification, Stage, stored_specification
from ..encoding import Decoded, Key, StoredFile
from ..formats import PART_ROWS
from ..rows import Layout, Rows
from .findings import BrokenStageError, stored_stages
from .folder import Folder
from .statuses import all_keys, belongs


class Stretch(NamedTuple):
    """The segments of a file that start among some parts, or else all of them.

    To plan by, they span `size` parts, and have at most this many stored `rows`.
    """

    key: Key
    parts: range | None = None
    size: int = 1
    rows: int = PART_ROWS


class StoredSweep:
    """`keys` name its files, and `keep` is the property of its stored rows, if it has one."""

    def __init__(self, path: PathName) -> None:
        self.folder = Folder(path)
        self.manifest = self.folder.manifest()
        self.keys = all_keys(self.folder, self.manifest)
        self.keep: str | None = self.manifest["specification"].get("run", {}).get("keep")
        self._stages: list[Stage] = []
        self._decoded: list[tuple[int, range, Decoded]] = []

    def __getstate__(self) -> dict[str, Any]:
        """What it has worked out holds the engine's objects, which cannot travel."""
        kept = {name: vars(self)[name] for name in ("folder", "manifest", "keys", "keep")}
        return kept | {"_stages": [], "_decoded": []}

    @cached_property
    def specification(self) -> Specification:
        return stored_specification(self.manifest)

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.specification, self.manifest["format_version"])

    @cached_property
    def forgotten(self) -> set[str]:
        """The columns that some dropped cases lack."""
        held = map(self.folder.contents, self.keys if self.keep else ())
        return {name for contents in held if contents for name in contents.forgotten}

    def stage(self, key: Key) -> Stage:
        """The stage whose cases a file holds."""
        while len(self._stages) <= key[0] and (stage := next(self._later_stages, None)):
            self._stages.append(stage)
        held = self.folder.read(key, range(0)).contents if self.specification.search else None
        if key[0] >= len(self._stages) or (held and held.stage != self._stages[key[0]].identity):
            raise BrokenStageError(
                f"{self.folder.file_path(key)} is out of date: run the search again to finish it"
            )
        return self._stages[key[0]]

    def read(self, stretch: Stretch) -> StoredFile:
        """All that is read is checked."""
        found = self.folder.read(stretch.key, stretch.parts)
        if not belongs(self.manifest, stretch.key, found.checked):
            raise InputError(
                f"{self.folder.file_path(stretch.key)} is damaged or missing: "
                "run the sweep again to recompute it"
            )
        return found

    def stretches(self) -> Iterator[Stretch]:
        """They have about as many stored rows as a part has cases, or fewer."""
        has_lists = self.manifest["format_version"] > 2
        for key in self.keys:
            listed = self.folder.read(key, range(0)).contents if has_lists else None
            if listed is None:
                held = self.folder.contents(key) if self.keep else None
                yield Stretch(key, rows=held.rows - held.dropped if held else PART_ROWS)
                continue
            start = size = rows = 0
            for first, parts, stored, _ in listed.segments:
                if rows >= PART_ROWS:
                    yield Stretch(key, range(start, first), size, rows)
                    start, size, rows = first, 0, 0
                size, rows = size + parts, rows + stored
            # A running sweep may add more.
            yield Stretch(key, range(start, 2**62), size, rows)

    def parts(self, key: Key) -> list[int]:
        """Those of which a file holds any case."""
        segments = self.read(Stretch(key)).segments
        return [part for segment in segments if segment.contents.rows for part in segment.parts]

    def rows(self, key: Key, part: int) -> Rows:
        """One part of a file. The last few segments are kept, since parts are read in turn."""
        for number, parts, decoded in self._decoded:
            if number == key[0] and part in parts:
                return decoded.rows(part)
        listed = self.read(Stretch(key, range(0))).contents
        assert listed is not None
        first = max((first for first, *_ in listed.segments if first <= part), default=part)
        (segment,) = self.read(Stretch(key, range(first, first + 1))).segments
        decoded = segment.decoded(self.layout, self.stage(key))
        self._decoded = [*self._decoded[-3:], (key[0], segment.parts, decoded)]
        return decoded.rows(part)

    @cached_property
    def _later_stages(self) -> Iterator[Stage]:
        return stored_stages(self.folder, self.specification, self.layout.version)
