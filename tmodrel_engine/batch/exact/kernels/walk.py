"""The walk, and the exact check of the relations that it finds.

A vector is a polynomial whose first coefficients are the coordinates in V, so that its leading
term lies outside V whenever it can. As in the plain `Box`, coordinate j of a point is written over
a `common` denominator, which is the allowed one times an `extra` factor. Its numerator is divided
by that factor: the low part of the quotient stands `inside`, and all else `outside`.
"""

from ....arrays import Array
from ....compilation import subroutine
from .bounds import NONE, record
from .formulas import fraction_at, fraction_product, fraction_sum, fraction_twist
from .memory import ONE, ZERO, add_multiple, cancelling, new
from .polynomials import divided, lcm, leading, piece, plus, product, shifted, trimmed, twisted

# A step's `value` times a twist of the `source` coordinate, in coordinate `row` of phi_t.
TERM = record("row source exponent value multiplier")


@subroutine
def lay_out(m: Array, box: Array, terms: Array, values: Array) -> tuple[int, int]:
    """Return the dimension of V, and the most coefficients that a vector can have."""
    dimension = 0
    for x in box:
        x.common = lcm(m, x.side_denominator, x.allowed if x.size else ONE)
        x.inside, dimension = dimension, dimension + x.size
        # For now, the greatest height that this coordinate can have.
        x.outside = x.side_height
    for term in terms:
        source, x = box[term.source], box[term.row]
        numerator, denominator = fraction_at(values, term.value)
        term.multiplier = ZERO
        if source.size and m[numerator]:
            term.multiplier = product(m, denominator, twisted(m, source.allowed, term.exponent))
            x.common = lcm(m, term.multiplier, x.common)
            height = m[numerator] - m[denominator] + term.exponent * source.height
            x.outside = max(x.outside, height)
    for term in terms:
        if term.multiplier != ZERO:
            factor = divided(m, box[term.row].common, term.multiplier)[0]
            term.multiplier = product(m, values[term.value, 0], factor)
    width = dimension
    for x in box:
        x.extra = divided(m, x.common, x.allowed)[0] if x.size else ONE
        length = 0 if x.outside == NONE else x.outside + m[x.common]
        x.outside, width = width, width + max(length - x.size, m[x.extra] - 1)
    return dimension, width


@subroutine
def _put(m: Array, vector: int, box: Array, j: int, parts: tuple[int, int]) -> None:
    """Add a numerator to a vector, given its quotient and remainder by the extra factor."""
    x, (quotient, remainder) = box[j], parts
    add_multiple(m, vector + 1 + x.inside, 1, quotient + 1, min(m[quotient], x.size))
    add_multiple(m, vector + 1 + x.outside, 1, remainder + 1, m[remainder])
    if m[quotient] > x.size:
        high = quotient + 1 + x.size
        add_multiple(m, vector + x.outside + m[x.extra], 1, high, m[quotient] - x.size)


@subroutine
def vector_of(m: Array, box: Array, width: int, point: Array) -> int:
    vector = new(m, width)
    for j in range(len(box)):
        x, (numerator, denominator) = box[j], fraction_at(point, j)
        if denominator == ONE and x.size:
            _put(m, vector, box, j, (product(m, numerator, x.allowed), ZERO))
        elif m[numerator]:
            numerator = product(m, numerator, divided(m, x.common, denominator)[0])
            _put(m, vector, box, j, divided(m, numerator, x.extra))
    return trimmed(m, vector)


@subroutine
def numerator_in(m: Array, box: Array, j: int, vector: int) -> int:
    """Coordinate j of a vector in V, times its allowed denominator."""
    return piece(m, vector, box[j].inside, box[j].inside + box[j].size)


@subroutine
def image(m: Array, box: Array, terms: Array, width: int, vector: int) -> int:
    """phi_t of a vector in V. Neighbouring terms of one row share a division."""
    found, total = new(m, width), ZERO
    for number in range(len(terms)):
        term = terms[number]
        if term.multiplier != ZERO:
            source = twisted(m, numerator_in(m, box, term.source, vector), term.exponent)
            summand = product(m, term.multiplier, source)
            total = plus(m, total, 1, summand) if m[total] else summand
        if m[total] and (number + 1 == len(terms) or terms[number + 1].row != term.row):
            _put(m, found, box, term.row, divided(m, total, box[term.row].extra))
            total = ZERO
    return trimmed(m, found)


@subroutine
def monomial_images(m: Array, box: Array, terms: Array, dimension: int, width: int) -> int:
    """The list of the images of V's basis. One long division for each term gives them all."""
    images = new(m, dimension)
    for i in range(dimension):
        m[images + 1 + i] = new(m, width)
    for term in terms:
        source, extra = box[term.source], box[term.row].extra
        quotient, remainder = divided(m, term.multiplier, extra)
        for i in range(source.size if m[term.multiplier] else 0):
            if i:
                more, remainder = divided(m, shifted(m, remainder, term.exponent), extra)
                quotient = plus(m, shifted(m, quotient, term.exponent), 1, more)
            _put(m, m[images + 1 + source.inside + i], box, term.row, (quotient, remainder))
    for i in range(dimension):
        trimmed(m, m[images + 1 + i])
    return images


@subroutine
def insert(m: Array, pivots: int, vector: int, tag: int) -> bool:
    """Reduce a vector and its tag in place. Keep them, and say so, unless the vector vanishes.

    `pivots` has the vector and the tag for each leading term. No earlier tag is longer.
    """
    while m[vector]:
        entry = pivots + 2 * m[vector] - 1
        old, old_tag = m[entry], m[entry + 1]
        if not old:
            m[entry], m[entry + 1] = vector, tag
            return True
        scale = cancelling(m, leading(m, vector), leading(m, old))
        add_multiple(m, vector + 1, scale, old + 1, m[old])
        add_multiple(m, tag + 1, scale, old_tag + 1, m[old_tag])
        trimmed(m, vector)
    return False


@subroutine
def walk(m: Array, box: Array, terms: Array, dimension: int, width: int, points: Array) -> int:
    """A list of packed rows that generate the relations among the points."""
    count, pivots = len(points), new(m, 2 * width)
    # The vectors that were kept inside V, each followed by its tag.
    queue, found = new(m, 2 * dimension), new(m, count)
    m[queue] = m[found] = step = 0
    while step < count + m[queue] // 2:
        if step < count:
            vector, tag = vector_of(m, box, width, points[step]), shifted(m, ONE, step)
        else:
            entry = queue + 1 + 2 * (step - count)
            vector = image(m, box, terms, width, m[entry])
            tag = shifted(m, m[entry + 1], count)
        if not insert(m, pivots, vector, tag):
            m[found] += 1
            m[found + m[found]] = tag
        elif m[vector] <= dimension:
            m[queue] += 2
            m[queue + m[queue] - 1], m[queue + m[queue]] = vector, tag
        step += 1
    return found


@subroutine
def holds(m: Array, terms: Array, values: Array, points: Array, relation: int, sums: Array) -> bool:
    """Check a relation by Horner's rule in K itself, without V. `sums` has room for two points."""
    count, total, other = len(points), sums[0], sums[1]
    for j in range(len(total)):
        total[j, 0], total[j, 1] = ZERO, ONE
    for degree in range((m[relation] - 1) // count, -1, -1):
        for j in range(len(total)):
            x = ZERO, ONE
            for i in range(min(count, m[relation] - degree * count)):
                x = fraction_sum(
                    m, x, m[relation + 1 + degree * count + i], fraction_at(points[i], j)
                )
            other[j, 0], other[j, 1] = x
        for term in terms:
            x = fraction_twist(m, fraction_at(total, term.source), term.exponent)
            x = fraction_product(m, fraction_at(values, term.value), x)
            x = fraction_sum(m, fraction_at(other, term.row), 1, x)
            other[term.row, 0], other[term.row, 1] = x
        total, other = other, total
    return not _has_nonzero(m, total)


@subroutine
def _has_nonzero(m: Array, point: Array) -> bool:
    for j in range(len(point)):  # noqa: SIM110 - numba compiles no generators
        if m[point[j, 0]]:
            return True
    return False
