"""One small nonzero solution of homogeneous linear equations over L[t]."""

from collections.abc import Sequence

from ....algebra import CheckError, content
from ....fields import Element, FunctionField, Operator, common_denominator
from ....rings import Twisted, dot

# The nonzero entries of an equation, by their columns.
_Row = dict[int, Operator]


def null_vector(
    field: FunctionField, equations: Sequence[list[Operator]], s: int
) -> list[Operator]:
    """A nonzero `_primitive` solution, or []. The elimination is fraction-free (Bareiss)."""
    width = len(equations[0])
    sparse = ({k: f for k, f in enumerate(row) if f.terms} for row in equations)
    rows = [dict(zip(row, _integral(field, [*row.values()]), strict=True)) for row in sparse if row]
    previous = Twisted.in_t([field.one])
    pivots: list[tuple[int, _Row]] = []
    while rows := list(filter(None, rows)):
        _, i, k = min((_cost(f), i, k) for i, row in enumerate(rows) for k, f in row.items())
        top = rows.pop(i)
        is_same = top[k] == previous
        rows = [
            row if is_same and k not in row else _cleared(row, top, k, previous) for row in rows
        ]
        pivots.append((k, top))
        previous = top[k]
    free = set(range(width)) - {k for k, _ in pivots}
    if not free:
        return []
    # By Cramer's rule, the last pivot clears every denominator of the solution. Often it does so
    # without the factors that `_primitive` would take out again, which is much cheaper.
    for start in (*_primitive(field, [previous], s), previous):
        solution: list[Operator] = [start if k == max(free) else Twisted() for k in range(width)]
        for k, row in reversed(pivots):
            known = dot(row.values(), map(solution.__getitem__, row))
            solution[k], remainder = divmod(-known, row[k])
            if remainder:
                break
        else:
            return _primitive(field, solution, s)
    raise CheckError("the last pivot does not clear the denominators of a solution")


def _cleared(row: _Row, top: _Row, k: int, previous: Operator) -> _Row:
    """(top[k] row - row[k] top) / previous."""
    total = {j: f * top[k] for j, f in row.items() if j != k}
    for j, g in top.items() if k in row else ():
        if j != k:
            total[j] = total.get(j, Twisted()) - g * row[k]
    return {j: divmod(f, previous)[0] for j, f in total.items() if f}


def _cost(f: Operator) -> tuple[int, int]:
    return f.t_degree, max(a.size() for a in f.terms.values())


def _coefficients(row: Sequence[Operator]) -> list[Element]:
    return [a for f in row for a in f.terms.values()]


def _integral(field: FunctionField, row: list[Operator]) -> list[Operator]:
    scale = field.rational(common_denominator(field, _coefficients(row)))
    return row if scale == field.one else [f.scaled(scale) for f in row]


def _divided(row: list[Operator], factor: Operator) -> list[Operator] | None:
    """None unless the factor divides each entry. Short entries are the quickest to show that."""
    quotients = list(row)
    for k in sorted(range(len(row)), key=lambda k: len(row[k].terms)):
        quotients[k], remainder = divmod(row[k], factor)
        if remainder:
            return None
    return quotients


def _primitive(field: FunctionField, solution: list[Operator], s: int) -> list[Operator]:
    """Remove the factors that elimination brings in: t - theta^(q^n) up to n = s, and scalars."""
    for n in range(s + 1):
        factor = Twisted.in_t([-field.theta.twist(n), field.one])
        while quotients := _divided(solution, factor):
            solution = quotients
    last = next(filter(None, reversed(solution)))
    scale = last.terms[0, last.t_degree].inverse()
    solution = _integral(field, [f.scaled(scale) for f in solution])
    common = content(field.fq.zero, (f for a in _coefficients(solution) for f in a.nums))
    return [f.scaled(field.rational(field.fq.one, common)) for f in solution]
