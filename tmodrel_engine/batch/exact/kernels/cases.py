"""Solve many cases of one shape, and write out what was found."""

from typing import NamedTuple

from ....arrays import Array
from ....compilation import compiled, subroutine
from .bounds import bound_poles, height_at_infinity
from .formulas import evaluate
from .memory import BOTTOM, TOP, WORK, ZERO, TooLargeError, new
from .polynomials import coordinate_of, divided, gcd, plus, read
from .relations import to_popov_form
from .stable_space import canonical_basis, stable_space, unpack
from .walk import holds, lay_out, walk

SOLVED, OTHER_SHAPE, CHECK_FAILED = 1, 2, 3

# In operations on codes. This takes about a millisecond, beyond which FLINT is as fast.
_WORK = 1 << 21
LARGEST_STABLE_SPACE = 64


class Shape(NamedTuple):
    """What the cases share. The first `fixed` steps read `constants`, and are taken only once.

    `points` has a step for each coordinate of each point. The degrees of the steps that are
    `watched` are wanted too. With `saturate`, the basis of W is put in front of the points.
    """

    steps: Array
    fixed: int
    constants: Array
    terms: Array
    rules: Array
    box: Array
    points: Array
    watched: Array
    saturate: bool


class Results(NamedTuple):
    """For each case, its part of the arrays `relations` and `bases` stops at its `ends`.

    Both hold polynomials, each as its length and its codes. The relations follow the dimension of
    W, and are left out if there is nothing to tell. The packed basis follows its denominator.
    """

    statuses: Array
    ends: Array
    ranks: Array
    relations: Array
    bases: Array
    degrees: Array
    # The case that is being solved.
    reached: Array


@subroutine
def _written(m: Array, f: int, out: Array, start: int) -> int:
    """Return where the next polynomial starts."""
    if start + m[f] + 1 >= len(out):
        raise TooLargeError
    for i in range(m[f] + 1):
        out[start + i] = m[f + i]
    return int(start + m[f] + 1)


@subroutine
def _solve(m: Array, shape: Shape, values: Array, room: Array, out: Results, case: int) -> int:
    """`room` holds a basis of W, the points, and two more."""
    box, terms, first, stop = shape.box, shape.terms, LARGEST_STABLE_SPACE, len(room) - 2
    for i in range(len(shape.points)):
        for j in range(len(box)):
            value = shape.points[i, j]
            room[first + i, j, 0], room[first + i, j, 1] = values[value, 0], values[value, 1]
    for i, value in enumerate(shape.watched):
        out.degrees[case, i] = height_at_infinity(m, values[value, 0], values[value, 1])
    bound_poles(m, box, shape.rules, values, room[first:stop])
    dimension, width = lay_out(m, box, terms, values)
    ends, size = out.ends[case + 1], 0
    if shape.saturate:
        space = stable_space(m, box, terms, dimension, width, room[first:stop])
        size = m[space]
        if not size:
            return SOLVED
        if size > first:
            raise TooLargeError
        basis, denominator = canonical_basis(m, box, space)
        ends[1], first = _written(m, denominator, out.bases, ends[1]), first - size
        for i in range(size):
            unpack(m, m[basis + 1 + i], denominator, room[first + i])
            ends[1] = _written(m, m[basis + 1 + i], out.bases, ends[1])
    # With a basis of W among the points, every relation has its partial sums in W, and so in V.
    found = walk(m, box, terms, dimension, width, room[first:stop])
    to_popov_form(m, found, stop - first)
    out.ranks[case] = m[found]
    if m[found] or size:
        out.relations[ends[0]], ends[0] = size, ends[0] + 1
    for relation in m[found + 1 : found + 1 + m[found]]:
        if not holds(m, terms, values, room[first:stop], relation, room[stop:]):
            return CHECK_FAILED
        ends[0] = _written(m, relation, out.relations, ends[0])
    return SOLVED


@compiled
def solve_cases(
    m: Array, shape: Shape, inputs: Array, values: Array, room: Array, out: Results
) -> None:
    """Go on from the case that was reached. A row of `inputs` has the codes of a case's axes."""
    m[TOP], m[WORK] = m[BOTTOM], _WORK
    evaluate(m, shape.steps, 0, shape.fixed, shape.constants, values)
    top = m[TOP]
    for case in range(out.reached[0], len(inputs)):
        m[TOP], m[WORK], out.reached[0] = top, _WORK, case
        out.ends[case + 1, 0], out.ends[case + 1, 1] = out.ends[case, 0], out.ends[case, 1]
        if evaluate(m, shape.steps, shape.fixed, len(shape.steps), inputs[case], values):
            out.statuses[case] = _solve(m, shape, values, room, out, case)
        else:
            out.statuses[case] = OTHER_SHAPE
    out.reached[0] = len(inputs)


@compiled
def combined_points(
    m: Array, bases: Array, starts: Array, weights: Array, dimension: int, out: Array
) -> None:
    """Combine the basis at each start with a row of weights, and write the coordinates over L.

    out[case, j] gets the numerators of coordinate j, and then its denominator, in lowest terms.
    A short row of weights is filled up with -1.
    """
    degree = out.shape[2] - 1
    for case in range(len(starts)):
        m[TOP], m[WORK], point = m[BOTTOM], len(m) * _WORK, ZERO
        denominator, start = read(m, bases, starts[case])
        for weight in weights[case]:
            if weight >= 0:
                packed, start = read(m, bases, start)
                point = plus(m, point, weight, packed)
        parts = new(m, degree + 1)
        for j in range(out.shape[1]):
            common = m[parts + 1 + degree] = denominator
            for k in range(degree):
                m[parts + 1 + k] = coordinate_of(m, point, j * degree + k, dimension)
                common = gcd(m, common, m[parts + 1 + k])
            for k in range(degree + 1):
                f = divided(m, m[parts + 1 + k], common)[0]
                for i in range(m[f]):
                    out[case, j, k, i] = m[f + 1 + i]
