"""The walk of `escape`, compiled, for many cases over one module.

A vector is a row of 64-bit words: 64 entries a word for q = 2, and otherwise one. Its first
entries are coordinates in V, and the rest lie outside. Tags are arrays of codes.
"""

import numpy as np

from ...arrays import Array
from ...compilation import compiled, subroutine


@subroutine
def _entry(rows: Array, i: int, k: int, packed: bool) -> int:
    return (rows[i, k >> 6] >> (k & 63)) & 1 if packed else rows[i, k]  # type: ignore[no-any-return]


@subroutine
def _lead(rows: Array, i: int, below: int, packed: bool) -> int:
    """The last nonzero position, which is known to be less than `below`; -1 for zero."""
    for k in range(below - 1, -1, -1):
        if _entry(rows, i, k, packed):
            return k
    return -1


@subroutine
def _add(
    rows: Array, i: int, scale: int, source: Array, j: int, size: int, add: Array, mul: Array
) -> None:
    """rows[i] += scale * source[j], which vanishes from position `size` on."""
    if len(add) == 2:
        for word in range((size + 63) >> 6):
            rows[i, word] ^= source[j, word]
    else:
        for k in range(size):
            rows[i, k] = add[rows[i, k], mul[scale, source[j, k]]]


@subroutine
def _clear(rows: Array, i: int) -> None:
    for word in range(rows.shape[1]):
        rows[i, word] = 0


@subroutine
def _apply(
    rows: Array, target: int, source: int, phi: Array, sizes: Array, add: Array, mul: Array
) -> None:
    """rows[target] = phi_t(rows[source]), for a source in V."""
    _clear(rows, target)
    for k in range(len(phi)):
        scale = _entry(rows, source, k, len(add) == 2)
        if scale:
            _add(rows, target, scale, phi, k, sizes[k], add, mul)


@subroutine
def _holds(
    work: Array,
    tag: Array,
    count: int,
    width: int,
    phi: Array,
    sizes: Array,
    add: Array,
    mul: Array,
) -> bool:
    """Check a relation by Horner's rule. work[:count] are the points, and two rows follow."""
    state, other = count, count + 1
    _clear(work, state)
    for degree in range((len(tag) - 1) // count, -1, -1):
        if _lead(work, state, width, len(add) == 2) >= len(phi):
            return False
        _apply(work, other, state, phi, sizes, add, mul)
        state, other = other, state
        for i in range(min(count, len(tag) - degree * count)):
            if tag[degree * count + i]:
                _add(work, state, tag[degree * count + i], work, i, width, add, mul)
    return _lead(work, state, width, len(add) == 2) < 0


@compiled
def walk(
    coordinates: Array,
    owners: Array,
    spanning: Array,
    phi: Array,
    sizes: Array,
    field: tuple[Array, ...],
    space: tuple[Array, ...],
    records: Array,
    ends: Array,
) -> int:
    """Write the relations of each case to `records`, up to `ends[case]`.

    Point i of a case is the sum of coordinates[case, m] * spanning[m] over the m that it owns.
    `sizes` bounds the rows of phi, then those of `spanning`. A record is as in `exact`.
    Return the number of cases that fitted, or -1 if a relation failed its check.
    """
    add, mul, cancel = field
    work, rows, tags, lengths, leads, pivots = space
    count, inside, width, packed = len(work) - 2, len(phi), len(pivots), len(add) == 2
    used = 0
    for case in range(len(coordinates)):
        if used + count * (tags.shape[1] + 1) >= len(records):
            return case
        begun = used
        for i in range(count):
            _clear(work, i)
        for m in range(len(spanning)):
            if coordinates[case, m]:
                _add(
                    work, owners[m], coordinates[case, m], spanning, m, sizes[inside + m], add, mul
                )

        # The queue is the points, and then the images of the kept rows that lie in V.
        kept = started = cursor = 0
        while started < count or cursor < kept:
            if started < count:
                _clear(rows, kept)
                _add(rows, kept, 1, work, started, width, add, mul)
                for k in range(started):
                    tags[kept, k] = 0
                tags[kept, started] = 1
                started += 1
                lengths[kept] = started
            else:
                cursor += 1
                if leads[cursor - 1] >= inside:
                    continue
                _apply(rows, kept, cursor - 1, phi, sizes, add, mul)
                lengths[kept] = lengths[cursor - 1] + count
                for k in range(lengths[kept]):
                    tags[kept, k] = tags[cursor - 1, k - count] if k >= count else 0
            lead = _lead(rows, kept, width, packed)
            while lead >= 0 and pivots[lead] >= 0:
                old = pivots[lead]
                scale = cancel[_entry(rows, kept, lead, packed), _entry(rows, old, lead, packed)]
                _add(rows, kept, scale, rows, old, lead + 1, add, mul)
                for k in range(lengths[old]):
                    tags[kept, k] = add[tags[kept, k], mul[scale, tags[old, k]]]
                lead = _lead(rows, kept, lead, packed)
            if lead >= 0:
                pivots[lead], leads[kept] = kept, lead
                kept += 1
                continue
            if not _holds(work, tags[kept, : lengths[kept]], count, width, phi, sizes, add, mul):
                return -1
            if used == begun:
                records[used], used = 0, used + 1
            records[used] = lengths[kept]
            for k in range(lengths[kept]):
                records[used + 1 + k] = tags[kept, k]
            used += lengths[kept] + 1
        for row in range(kept):
            pivots[leads[row]] = -1
        ends[case] = used
    return len(coordinates)


def workspace(count: int, inside: int, width: int, words: int) -> tuple[Array, ...]:
    """The `space` of `walk`, for this many points and this dimension of V."""
    most = inside + count + 1
    return (
        np.zeros((count + 2, words), np.int64),
        np.zeros((most, words), np.int64),
        np.zeros((most, count * (inside + 1)), np.int64),
        np.zeros(most, np.int64),
        np.zeros(most, np.int64),
        np.full(width, -1, np.int64),
    )
