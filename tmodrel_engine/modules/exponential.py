"""The series of the exponential and the logarithm of a t-module, as matrices over L[tau]."""

from collections import defaultdict
from collections.abc import Sequence

from ..algebra import InputError, limits, whole
from ..fields import Element, Operator, Row, times, unit_rows
from ..rings import Matrix, Twisted
from .action import Action

Square = list[Row]


def exp_series(action: Action, terms: int) -> Matrix[Operator]:
    """Compare the coefficients of tau^n in exp d(phi_t) = phi_t exp."""
    parts, found = _parts(action), [unit_rows(action.field.one, action.dimension)]
    for n in range(1, _checked(terms)):
        products = [times(a, _twisted(found[n - k], k)) for k, a in parts.items() if k <= n]
        found.append(_solved(action, n, _total(action, products)))
    return _operators(found)


def log_series(action: Action, terms: int) -> Matrix[Operator]:
    """Compare the coefficients of tau^n in d(phi_t) log = log phi_t."""
    parts, found = _parts(action), [unit_rows(action.field.one, action.dimension)]
    for n in range(1, _checked(terms)):
        products = [times(found[n - k], _twisted(a, n - k)) for k, a in parts.items() if k <= n]
        found.append(_solved(action, n, _scaled(_total(action, products), -action.field.one)))
    return _operators(found)


def _checked(terms: int) -> int:
    if (terms := whole(terms, "the number of terms")) < 1:
        raise InputError("the number of terms must be positive")
    limits.TAU_DEGREE.check(terms - 1)
    return terms


def _solved(action: Action, n: int, right: Square) -> Square:
    """The X with X D^(n) - D X = right, for the derivative D = theta + N.

    The map X -> N X - X N^(n) is nilpotent, so the geometric series in it ends.
    """
    theta, nilpotent = action.field.theta, action.nilpotent_rows()
    scale = (theta.twist(n) - theta).inverse()
    opposite = _scaled(_twisted(nilpotent, n), -action.field.one)
    terms = [_scaled(right, scale)]
    while any(map(any, last := terms[-1])):
        step = _total(action, [times(nilpotent, last), times(last, opposite)])
        terms.append(_scaled(step, scale))
    return _total(action, terms)


def _parts(action: Action) -> dict[int, Square]:
    """The matrix before each positive power of tau in phi_t."""
    parts: dict[int, Square] = defaultdict(lambda: _total(action, []))
    for i, row in enumerate(action.terms):
        for j, k, a in row:
            if k:
                parts[k][i][j] = a
    return parts


def _total(action: Action, matrices: Sequence[Square]) -> Square:
    zero, indices = action.field.zero, range(action.dimension)
    return [[sum((m[i][j] for m in matrices), zero) for j in indices] for i in indices]


def _scaled(matrix: Square, factor: Element) -> Square:
    return [[a * factor for a in row] for row in matrix]


def _twisted(matrix: Square, n: int) -> Square:
    return [[a.twist(n) for a in row] for row in matrix]


def _operators(matrices: Sequence[Square]) -> Matrix[Operator]:
    indices = range(len(matrices[0]))
    rows = [
        [Twisted(((n, 0), m[i][j]) for n, m in enumerate(matrices)) for j in indices]
        for i in indices
    ]
    return Matrix(rows, len(indices))
