"""The Popov basis of the relations that the walk found, and whether its quotient has torsion."""

from ....arrays import Array
from ....compilation import compiled, subroutine
from .memory import BOTTOM, TOP, WORK, P, add_multiple, cancelling, new
from .polynomials import coordinate_of, divided, plus, product, read


@subroutine
def to_popov_form(m: Array, found: int, width: int) -> None:
    """In place. The walk's rows are monic, have distinct pivot columns, and grow in length."""
    rows, pivots = m[found + 1 : found + 1 + m[found]], new(m, width) + 1
    for row in rows:
        for top in range(m[row] - 1, 0, -1):
            pivot = m[pivots + (top - 1) % width]
            if pivot and m[pivot] <= top and m[row + top]:
                scale = cancelling(m, m[row + top], 1)
                add_multiple(m, row + 1 + top - m[pivot], scale, pivot + 1, m[pivot])
        m[pivots + (m[row] - 1) % width] = row
    count = 0
    for row in m[pivots : pivots + width]:
        if row:
            rows[count], count = row, count + 1


@subroutine
def _has_coprime_minors(m: Array, entries: Array, width: int) -> bool:
    """Euclid's algorithm on the columns makes the rows triangular, and keeps the minors' gcd."""
    for k in range(len(entries) // width):
        rest = entries[k * width :]
        for j in range(k + 1, width):
            while m[rest[j]]:
                quotient = divided(m, rest[k], rest[j])[0]
                for i in range(0, len(rest), width):
                    left = plus(m, rest[i + k], m[P] - 1, product(m, quotient, rest[i + j]))
                    rest[i + k], rest[i + j] = rest[i + j], left
        if m[rest[k]] != 1:
            return False
    return True


@compiled
def unpack_bases(m: Array, records: Array, ranks: Array, out: Array, is_free: Array) -> None:
    """Write the entries of the rows of some records, and say which have a free quotient."""
    width, start, first = out.shape[1], 0, 0
    for case, rank in enumerate(ranks):
        m[TOP], m[WORK], start = m[BOTTOM], 1 << 60, start + 1
        entries = new(m, rank * width) + 1
        for i in range(rank):
            row, start = read(m, records, start)
            for j in range(width):
                f = m[entries + i * width + j] = coordinate_of(m, row, j, width)
                for n in range(m[f]):
                    out[first + i, j, n] = m[f + 1 + n]
        is_free[case] = _has_coprime_minors(m, m[entries : entries + rank * width], width)
        first += rank
