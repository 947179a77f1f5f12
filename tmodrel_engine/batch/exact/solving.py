"""Run the compiled walk on a family: trace a sample, and solve the cases that share its shape."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple, cast

import numpy as np

from ...algebra import CheckError, FiniteField, InputError
from ...arrays import LARGEST_SMALL_FIELD, Array
from ...modules import Action, Equation, leading_equations
from ..cases import Family, Symbol
from ..obstacles import NoFastPathError
from ..records import numbered_records
from . import kernels
from .restriction import Restriction
from .tracing import Trace, Traced, twist_exponent

_LARGEST_DIMENSION = 128
_MOST_SHAPES = 12
_GOLDEN = (5**0.5 - 1) / 2
# Tracing a shape costs as much as the plain method on a few cases.
_FEWEST_CASES = 6
_CASES_AT_ONCE = 4096
_CODES_A_CASE = 512
# Once this many cases were too large, and they are most of those tried, the others are left too.
_PATIENCE = 32

_memory = lru_cache(maxsize=2)(kernels.new_memory)


class Solved(NamedTuple):
    """Case cases[i] has the record records[places[i]], and its basis at starts[i] of `bases`.

    Record n has ranks[n] relations. degrees[k][i] has those of the coefficients of the
    characteristic polynomial of the k-th watched symbol, from the top down.
    """

    cases: Array
    records: list[bytes]
    ranks: Array
    places: Array
    bases: Array
    starts: Array
    degrees: list[Array]


def solved(
    family: Family,
    cases: Array | None = None,
    *,
    saturate: bool = False,
    watched: Sequence[Symbol] = (),
) -> Iterator[Solved]:
    """With `saturate`, the relations are those among a basis of the stable space and the points.

    Any `cases` that are given have fields that are proved.
    """
    fq = family.field.fq
    if fq.degree > 1 and fq.q > LARGEST_SMALL_FIELD:
        raise NoFastPathError(f"q is above {LARGEST_SMALL_FIELD:,}, and is not a prime")
    if family.dimension * family.degree > _LARGEST_DIMENSION:
        raise NoFastPathError(f"the module has a dimension above {_LARGEST_DIMENSION} over K")
    unproved, obstacle = 0, None
    if cases is None:
        cases = family.with_proved_fields()
        unproved = family.count - len(cases)
    for attempt in range(1, _MOST_SHAPES + 1):
        if len(cases) < _FEWEST_CASES:
            break
        # Neighbours are often special in the same way, so the samples are spread out.
        trace = Trace(
            family.field.constants.base, sample := int(attempt * _GOLDEN % 1 * len(cases))
        )
        try:
            shape, widths = _shape(
                Restriction(family, cases, trace), family, trace, saturate, watched
            )
        except (InputError, NoFastPathError) as error:
            cases, obstacle = np.delete(cases, sample), error
            continue
        inputs = np.hstack([np.zeros((len(cases), 0), np.uint32), *trace.inputs], dtype=np.uint32)
        others, obstacle = [], None
        for start in range(0, len(cases), _CASES_AT_ONCE):
            piece = cases[start : start + _CASES_AT_ONCE]
            results = _run(fq, shape, inputs[start : start + _CASES_AT_ONCE])
            others.append(piece[results.statuses == kernels.OTHER_SHAPE])
            yield _gathered(piece, results, widths)
            if 2 * np.count_nonzero(results.statuses) < len(piece):
                obstacle = NoFastPathError("the cases are too large for the compiled walk")
        cases = np.concatenate(others)
    if obstacle:
        raise obstacle
    if 2 * unproved > family.count:
        raise NoFastPathError("no reduction proves the curve irreducible, so its field is built")


def _shape(
    restriction: Restriction,
    family: Family,
    trace: Trace,
    saturate: bool,
    watched: Sequence[Symbol],
) -> tuple[kernels.Shape, list[int]]:
    """With the number of coefficients of each watched symbol."""
    action = restriction.action()
    equations = leading_equations(action, free_of_t=saturate)
    if equations is None:
        raise NoFastPathError("the module is not abelian over K")
    points = [restriction.point(point) for point in family.points]
    polynomials = list(map(restriction.characteristic_polynomial, watched))
    terms = [
        (i, j, twist_exponent(trace.q, k), a, 0)
        for i, row in enumerate(action.terms)
        for j, k, a in row
    ]
    box, rules = _rules(action, equations, trace)
    coefficients = [x for f in polynomials for x in f]
    used: list[Any] = [row[3] for row in (*terms, *rules)] + [x for point in points for x in point]
    steps, fixed, constants, numbers = trace.program(used + coefficients)

    def table(rows: list[Any], kind: Any) -> Array:
        return np.array([(*row[:3], numbers[row[3]], 0) for row in rows], kind)

    shape = kernels.Shape(
        steps,
        fixed,
        constants,
        table(terms, kernels.TERM),
        table(rules, kernels.RULE_TERM),
        box,
        np.array([[numbers[x] for x in point] for point in points], np.int64).reshape(-1, len(box)),
        np.array([numbers[x] for x in coefficients], np.int64),
        saturate,
    )
    return shape, list(map(len, polynomials))


def _rules(
    action: Action, equations: list[Equation], trace: Trace
) -> tuple[Array, list[tuple[int, int, int, Traced]]]:
    order, rules = action.order, list[tuple[int, int, int, Traced]]()
    box = np.zeros(action.dimension, kernels.COORDINATE)
    box["ranked"], box["block"] = order, action.blocks
    for j, equation in zip(order, equations, strict=True):
        box["first"][j], box["power"][j] = len(rules), twist_exponent(trace.q, equation.lead.k)
        for key, a in equation.terms.items():
            kind = kernels.UNKNOWN if key.unknown else kernels.KNOWN
            kind = kernels.LEADING if key[:-1] == equation.lead[:-1] else kind
            if key != equation.lead:
                rules.append(
                    (kind, twist_exponent(trace.q, key.k), order[key.rank], cast("Traced", a))
                )
        box["stop"][j] = len(rules)
    return box, rules


def _run(fq: FiniteField, shape: kernels.Shape, inputs: Array) -> kernels.Results:
    count, m = len(inputs), _memory(fq)
    room = _CODES_A_CASE * max(count, 256)
    results = kernels.Results(
        statuses=np.zeros(count, np.int8),
        ends=np.zeros((count + 1, 2), np.int64),
        ranks=np.zeros(count, np.int64),
        relations=np.empty(room, np.uint32),
        bases=np.empty(room, np.uint32),
        degrees=np.empty((count, len(shape.watched)), np.int64),
        reached=np.zeros(1, np.int64),
    )
    values = np.empty((len(shape.steps), 2), np.int64)
    points = np.empty(
        (kernels.LARGEST_STABLE_SPACE + len(shape.points) + 2, len(shape.box), 2), np.int64
    )
    too_large = 0
    while (reached := results.reached[0]) < count and too_large < max(_PATIENCE, reached // 2):
        try:
            kernels.solve_cases(m, shape, inputs, values, points, results)
        except kernels.TooLargeError:
            results.reached[0], too_large = results.reached[0] + 1, too_large + 1
            results.ends[results.reached[0]] = results.ends[results.reached[0] - 1]
    if (results.statuses == kernels.CHECK_FAILED).any():
        raise CheckError("a computed relation does not hold")
    return results


def _gathered(cases: Array, results: kernels.Results, widths: list[int]) -> Solved:
    rows = np.flatnonzero(results.statuses == kernels.SOLVED)
    numbers = {b"": 0}
    places = numbered_records(
        results.relations, results.ends[rows, 0], results.ends[rows + 1, 0], numbers
    )
    degrees = np.split(results.degrees[rows], np.cumsum(widths), axis=1)[:-1]
    ranks, starts = np.zeros(len(numbers), np.int64), results.ends[rows, 1]
    ranks[places] = results.ranks[rows]
    return Solved(cases[rows], list(numbers), ranks, places, results.bases, starts, degrees)


def unpacked(fq: FiniteField, found: Solved, width: int) -> tuple[Array, Array]:
    """The codes of each entry of all the records' rows, and which records have a free quotient."""
    # Each of a record's rows follows its length, and the first of them follows a dimension.
    longest = max(map(len, found.records)) // 4 - 2
    out = np.zeros((found.ranks.sum(), width, -(-longest // width)), np.uint32)
    records = np.frombuffer(bytearray().join(found.records), np.uint32)
    is_free = np.zeros(len(found.ranks), bool)
    # Where that is too large to decide, the later records are left without a verdict too.
    with suppress(kernels.TooLargeError):
        kernels.unpack_bases(_memory(fq), records, found.ranks[1:], out, is_free[1:])
    return out, is_free


def combined(family: Family, bases: Array, starts: Array, weights: Array) -> Array:
    """A combination of the basis at each start: each coordinate's numerators and denominator."""
    dimension = family.dimension * family.degree
    # The first polynomial is the denominator, and the last the longest packed point.
    last = starts
    for column in weights.T:
        last = np.where(column < 0, last, last + bases[last] + 1)
    length = max(bases[starts].max(), bases[last].max() // dimension + 1)
    out = np.zeros((len(starts), family.dimension, family.degree + 1, length), np.uint32)
    kernels.combined_points(_memory(family.field.fq), bases, starts, weights, dimension, out)
    return out
