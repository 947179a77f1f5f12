"""The stages of a sweep, and their journey to a worker."""

import json
from collections.abc import Iterator
from functools import lru_cache

from .search import Findings, Indices, Members, Subspaces, search_stages
from .specification import Specification
from .stages import GridStage, Stage

_KINDS: dict[str, type[Stage]] = {
    kind.__name__: kind for kind in (GridStage, Indices, Subspaces, Members)
}


def stages(specification: Specification, findings: Findings) -> Iterator[Stage]:
    return (
        iter([GridStage(specification)])
        if specification.grid
        else search_stages(specification, findings)
    )


def first_stage(specification: Specification) -> Stage:
    return next(stages(specification, lambda _: []))


@lru_cache(maxsize=2)
def restored(serialised: bytes) -> Stage:
    """The stage again. It is kept, with all that it has set up, for the next chunk."""
    content, kind, *state = json.loads(serialised)
    return _KINDS[kind](Specification(content), *state)
