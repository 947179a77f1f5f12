"""Algorithm 1 of Chen, Huang and Namoijam: make phi_t - t upper triangular.

The numbers in the comments are those of the algorithm's lines in the paper.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ....algebra import CheckError
from ....fields import FunctionField, Operator, Row, inverse, jordan_rows, unit_rows
from ....rings import Twisted, dot
from ...action import Action
from .null_vectors import null_vector

OperatorRows = list[list[Operator]]


class Triangularisation(NamedTuple):
    """J, and the lower triangular A_D that makes A_D (J phi_t J^-1 - t) upper triangular."""

    J: list[Row]
    A_D: OperatorRows


def triangularise(action: Action) -> Triangularisation:
    """Algorithm 1."""
    field, d = action.field, action.dimension
    j = jordan_rows(action.nilpotent_rows())  # 1
    b = minus_t(field, conjugate(action, j))  # 2, 3
    r = max(entry.tau_degree for row in b for entry in row)  # 3
    a_d = [_row_of_a(field, b, r, k) + [Twisted()] * (d - k) for k in range(1, d + 1)]  # 4, 10
    return Triangularisation(j, a_d)  # 11


def _row_of_a(field: FunctionField, b: OperatorRows, r: int, k: int) -> list[Operator]:
    """(a_k1, ..., a_kk), which clears the first k - 1 columns of B."""
    if not any(b[k - 1][: k - 1]):
        return [Twisted()] * (k - 1) + [Twisted.in_t([field.one])]
    # The paper takes s = r (k - 1). Heights grow like q^s, so the least s that works is better.
    for s in range(r * (k - 1) + 1):  # 5
        unknowns = [(i, n) for i in range(k) for n in range(s + 1)]  # 6
        b_k = [  # 7
            [f.tau_coefficient(m - n).twist(n) if (f := b[i][j]) else f for i, n in unknowns]
            for j in range(k - 1)
            for m in range(r + s + 1)
        ]
        if vector := null_vector(field, b_k, s):  # 8, 9
            return [_in_tau(vector[i * (s + 1) : (i + 1) * (s + 1)]) for i in range(k)]
    raise CheckError("a system with more unknowns than equations had no solution")


def _in_tau(coefficients: Sequence[Operator]) -> Operator:
    """The sum of coefficients[n] * tau^n, for coefficients in L[t]."""
    return Twisted(((n, m), a) for n, f in enumerate(coefficients) for (_, m), a in f.terms.items())


def conjugate(action: Action, j: Sequence[Row]) -> OperatorRows:
    """J phi_t J^-1. The product is in L[tau], so it twists J^-1."""
    if j == unit_rows(action.field.one, action.dimension):
        return action.rows()
    left, right = ([[Twisted.in_t([a]) for a in row] for row in m] for m in (j, inverse(j)))
    return product(product(left, action.rows()), right)


def minus_t(field: FunctionField, rows: OperatorRows) -> OperatorRows:
    """The matrix, less t times the identity."""
    t = Twisted([((0, 1), field.one)])
    return [[f - t if i == k else f for k, f in enumerate(row)] for i, row in enumerate(rows)]


def product(left: OperatorRows, right: OperatorRows) -> OperatorRows:
    """Large matrices are mostly zeros, which are passed over."""
    rows = []
    for row in left:
        used = [i for i, f in enumerate(row) if f]
        factors = [row[i] for i in used]
        rows.append([dot(factors, (right[i][j] for i in used)) for j in range(len(right))])
    return rows
