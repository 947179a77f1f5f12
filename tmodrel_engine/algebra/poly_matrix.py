"""Inverses, Hermite forms and Smith forms of small matrices over F_q[x], as lists of rows."""

from collections.abc import Iterable, Sequence
from math import prod

from .finite_fields import FiniteField, Poly
from .polys import Vector
from .sparse_vectors import Sparse, dense, sparse, sparse_combination

Rows = list[Vector]


def diagonal(fq: FiniteField, entries: Sequence[Poly]) -> Rows:
    rows = [[fq.zero] * len(entries) for _ in entries]
    for i, f in enumerate(entries):
        rows[i][i] = f
    return rows


def identity(fq: FiniteField, size: int) -> Rows:
    return diagonal(fq, [fq.one] * size)


def adjugate(fq: FiniteField, matrix: Sequence[Vector]) -> tuple[Rows, Poly]:
    """Return (X, d) with X * matrix = d, where d is the determinant up to sign.

    For a singular matrix d is 0 and X is empty. The elimination is fraction-free (Bareiss).
    """
    size = len(matrix)
    if _is_lower_triangular(matrix):
        determinant = prod((row[i] for i, row in enumerate(matrix)), start=fq.one)
        return scaled_inverse(fq, matrix, determinant) if determinant else [], determinant
    rows = [row + unit for row, unit in zip(matrix, identity(fq, size), strict=True)]
    previous = fq.one
    for k in range(size):
        found = next((i for i in range(k, size) if rows[i][k]), None)
        if found is None:
            return [], fq.zero
        rows[k], rows[found] = rows[found], rows[k]
        top = rows[k]
        for i, row in enumerate(rows):
            if i != k:
                rows[i] = [
                    (a * top[k] - b * row[k]) // previous if a or b else a
                    for a, b in zip(row, top, strict=True)
                ]
        previous = top[k]
    return [row[size:] for row in rows], previous


def scaled_inverse(fq: FiniteField, matrix: Sequence[Vector], scale: Poly) -> Rows:
    """The scale times the inverse, which must exist and have polynomials as its entries."""
    if not _is_lower_triangular(matrix):
        triangular, change = _triangularised(fq, matrix)
        rows = (sparse(row) for row in scaled_inverse(fq, triangular, scale))
        return [dense(sparse_combination(row, change), len(matrix), fq.zero) for row in rows]
    inverse: list[Sparse] = []
    for i, row in enumerate(matrix):
        earlier = sparse_combination(sparse(row[:i]), inverse)
        inverse.append({k: -f // row[i] for k, f in earlier.items()} | {i: scale // row[i]})
    return [dense(row, len(matrix), fq.zero) for row in inverse]


def _triangularised(fq: FiniteField, matrix: Sequence[Vector]) -> tuple[Rows, list[Sparse]]:
    """A lower triangular U * matrix, and the unimodular U, by Euclid's algorithm on each column."""
    size = len(matrix)
    rows = [row + unit for row, unit in zip(matrix, identity(fq, size), strict=True)]
    for k in reversed(range(size)):
        while True:
            _, i = min((rows[i][k].degree(), i) for i in range(k + 1) if rows[i][k])
            rows[i], rows[k] = rows[k], rows[i]
            others = [i for i in range(k) if rows[i][k]]
            if not others:
                break
            for i in others:
                rows[i] = _subtract(rows[i], rows[i][k] // rows[k][k], rows[k])
    return [row[:size] for row in rows], [sparse(row[size:]) for row in rows]


def _is_lower_triangular(matrix: Sequence[Vector]) -> bool:
    return not any(any(row[i + 1 :]) for i, row in enumerate(matrix))


def hermite_form(fq: FiniteField, rows: Iterable[Vector], modulus: Poly, size: int) -> Rows:
    """A lower triangular basis of the lattice spanned by the rows and modulus * F_q[x]^size."""
    basis = diagonal(fq, [modulus] * size)
    for row in rows:
        row = [f % modulus if f else f for f in row]
        for k in reversed(range(size)):
            if not row[k]:
                continue
            pivot = basis[k]
            if row[k] % pivot[k]:
                _, u, v = pivot[k].xgcd(row[k])
                basis[k] = mixed(u, pivot, v, row, modulus)
            keep, remove = pivot[k] // basis[k][k], row[k] // basis[k][k]
            row = mixed(keep, row, -remove, pivot, modulus)
    for i in range(size):
        for k in reversed(range(i)):
            if basis[i][k]:
                basis[i] = _subtract(basis[i], basis[i][k] // basis[k][k], basis[k])
    return basis


def mixed(u: Poly, first: Vector, v: Poly, second: Vector, modulus: Poly) -> Vector:
    """u * first + v * second, modulo the modulus."""
    pairs = zip(first, second, strict=True)
    return [(u * a + v * b) % modulus if a or b else a for a, b in pairs]


def smith_form(fq: FiniteField, matrix: Sequence[Vector], width: int) -> list[tuple[Poly, Vector]]:
    """Decompose the torsion of F_q[x]^width modulo the rows, which must be independent.

    Return the invariant factors other than 1, each dividing the next, with their generators.
    """
    rows = [list(row) for row in matrix]
    generators = identity(fq, width)
    factors = []
    while rows:
        _, i, k = min(
            (f.degree(), i, k) for i, row in enumerate(rows) for k, f in enumerate(row) if f
        )
        top = rows.pop(i)
        pivot = top[k]
        rows = [_subtract(row, row[k] // pivot, top) for row in rows]
        if not any(row[k] for row in rows):
            if pivot.degree() > 0 and not any(f % pivot for f in top):
                # The pivot must divide all that is left; a row that it does not divide lowers it.
                other = next((row for row in rows if any(f % pivot for f in row)), None)
                top = top if other is None else _subtract(top, fq.one, other)
            for j, f in enumerate(top):
                if j != k and f:
                    quotient, top[j] = divmod(f, pivot)
                    generators[k] = _subtract(generators[k], -quotient, generators[j])
            if sum(map(bool, top)) == 1:
                if pivot.degree() > 0:
                    factors.append((pivot.monic(), generators[k]))
                continue
        rows.insert(0, top)
    return factors


def _subtract(row: Vector, scale: Poly, other: Vector) -> Vector:
    return [a - scale * b if b else a for a, b in zip(row, other, strict=True)] if scale else row
