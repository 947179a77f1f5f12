"""Row reduction over F_q[t] (Mulders and Storjohann, 2003).

A row of width w is *packed* into one polynomial: t^n in column j becomes x^(n w + j).
The leading term of the packed row is then its pivot, the rightmost entry of top degree,
and multiplication by t is a shift by w.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat

from .finite_fields import Poly
from .polys import Vector, inflate

Tagged = tuple[Poly, Poly]

# A sparse row is taken apart term by term. Past this many terms, a scan of all places is faster.
_MOST_SINGLE_TERMS = 8


def pack(row: Sequence[Poly]) -> Poly:
    shifted = (inflate(f, len(row)).left_shift(j) for j, f in enumerate(row) if f)
    return sum(shifted, row[0].context().zero())


def unpack(packed: Poly, width: int) -> Vector:
    if width == 1:
        return [packed]
    if len(packed) < _MOST_SINGLE_TERMS**2:
        return _columns(packed, width)
    ring = packed.context()
    entries = [ring.zero()] * width
    for _ in range(_MOST_SINGLE_TERMS):
        if not packed:
            return entries
        degree, column = divmod(packed.degree(), width)
        entries[column] += ring(packed.leading_coefficient()).left_shift(degree)
        packed = packed.truncate(packed.degree())
    return [f + g for f, g in zip(entries, _columns(packed, width), strict=True)]


def _columns(packed: Poly, width: int) -> Vector:
    ring, length = packed.context(), len(packed)
    coefficients = list(map(packed.__getitem__, range(length)))
    entries = [ring.zero()] * width
    for j in range(min(width, length)):
        entries[j] = Poly(coefficients[j::width], ring)
    return entries


def row_reduce(
    rows: Iterable[Tagged], width: int, tag_width: int
) -> tuple[list[Tagged], list[Poly]]:
    """Bring packed rows to distinct pivot columns, doing the same to their packed tags.

    Return the nonzero rows by pivot column, and the tags of the rows that vanished.
    """
    pivots: dict[int, Tagged] = {}
    vanished = []
    for row, tag in rows:
        while row and (column := row.degree() % width) in pivots:
            if row.degree() < pivots[column][0].degree():
                (row, tag), pivots[column] = pivots[column], (row, tag)
            pivot, pivot_tag = pivots[column]
            shift = (row.degree() - pivot.degree()) // width
            scale = row.leading_coefficient() / pivot.leading_coefficient()
            row = row - (pivot * scale).left_shift(shift * width)
            tag = tag - (pivot_tag * scale).left_shift(shift * tag_width)
        if row:
            pivots[column] = row, tag
        else:
            vanished.append(tag)
    return [pivots[column] for column in sorted(pivots)], vanished


def left_kernel(rows: Sequence[Poly], width: int) -> list[Poly]:
    """A packed basis of the F_q[t]-linear relations among packed rows."""
    tagged = ((row, row.context().one().left_shift(i)) for i, row in enumerate(rows))
    return row_reduce(tagged, width, len(rows))[1]


def normal_form(row: Poly, basis: Sequence[Poly], width: int) -> Poly:
    """The remainder of a packed row modulo monic rows with distinct pivot columns."""
    return _remainder(row, {pivot.degree() % width: pivot for pivot in basis}, width)


def _remainder(row: Poly, pivots: Mapping[int, Poly], width: int) -> Poly:
    kept, single_terms = row.context().zero(), 0
    while row and single_terms < _MOST_SINGLE_TERMS:
        top = row.degree()
        pivot = pivots.get(top % width)
        if pivot is not None and top >= pivot.degree():
            row -= (pivot * row.leading_coefficient()).left_shift(top - pivot.degree())
        else:
            lower = row.truncate(top)
            kept, row, single_terms = kept + (row - lower), lower, single_terms + 1
    for position in range(row.degree(), -1, -1):
        pivot = pivots.get(position % width)
        if pivot is not None and position >= pivot.degree() and not row[position].is_zero():
            row -= (pivot * row[position]).left_shift(position - pivot.degree())
    return kept + row


def popov_form(rows: Iterable[Poly], width: int) -> list[Poly]:
    """The Popov basis of the module that packed rows generate, by increasing pivot column."""
    weak = list(filter(None, rows))
    if len(weak) < 2:
        return list(map(Poly.monic, weak))
    reduced, _ = row_reduce(zip(weak, repeat(weak[0].context().zero())), width, 1)
    pivots = {row.degree() % width: row.monic() for row, _ in reduced}
    basis = []
    for row in pivots.values():
        tail = row.truncate(row.degree())
        basis.append(row - tail + _remainder(tail, pivots, width))
    return basis
