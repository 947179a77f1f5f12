"""The largest space W in V with phi_t(W) in W + U, in the basis that the plain method gives it.

A *packed* point is its numerators over one denominator, with their coefficients taking turns.
"""

from ....arrays import Array
from ....compilation import subroutine
from .formulas import lowest
from .memory import ONE, ZERO, add_multiple, cancelling, new
from .polynomials import (
    coordinate_of,
    copy,
    divided,
    gcd,
    lcm,
    monic,
    product,
    shifted,
    trimmed,
)
from .walk import insert, monomial_images, numerator_in, vector_of


@subroutine
def _combination(m: Array, tag: int, vectors: int) -> int:
    length = 0
    for i in range(1, m[tag] + 1):
        length = max(length, m[m[vectors + i]])
    total = new(m, length)
    for i in range(1, m[tag] + 1):
        if m[tag + i]:
            add_multiple(m, total + 1, m[tag + i], m[vectors + i] + 1, m[m[vectors + i]])
    return trimmed(m, total)


@subroutine
def stable_space(
    m: Array, box: Array, terms: Array, dimension: int, width: int, points: Array
) -> int:
    """A list of vectors. Keep what phi_t maps into the space plus U, until that is all of it."""
    given, space = new(m, len(points)), new(m, dimension)
    images = monomial_images(m, box, terms, dimension, width)
    for i in range(len(points)):
        m[given + 1 + i] = vector_of(m, box, width, points[i])
    for i in range(dimension):
        m[space + 1 + i] = shifted(m, ONE, i)
    while m[space]:
        pivots, kept, kept_images = new(m, 2 * width), new(m, m[space]), new(m, m[space])
        for vectors in space, given:
            for i in range(1, m[vectors] + 1):
                insert(m, pivots, copy(m, m[vectors + i]), ZERO)
        count = 0
        for i in range(m[space]):
            tag = shifted(m, ONE, i)
            if not insert(m, pivots, copy(m, m[images + 1 + i]), tag):
                count += 1
                m[kept + count] = _combination(m, tag, space)
                m[kept_images + count] = _combination(m, tag, images)
        if count == m[space]:
            break
        m[kept] = m[kept_images] = count
        space, images = kept, kept_images
    return space


@subroutine
def canonical_basis(m: Array, box: Array, space: int) -> tuple[int, int]:
    """The reduced echelon basis as a list of packed points, and their least denominator."""
    denominator, vectors = ONE, m[space + 1 : space + 1 + m[space]]
    # The numerators of coordinate j have the factor `shared` in common with its denominator.
    for j in range(len(box)):
        x = box[j]
        x.shared = x.allowed
        for vector in vectors:
            x.shared = gcd(m, x.shared, numerator_in(m, box, j, vector))
        x.cofactor = divided(m, x.allowed, x.shared)[0]
        denominator = lcm(m, denominator, x.cofactor)
    longest = 0
    for x in box:
        x.cofactor = divided(m, denominator, x.cofactor)[0]
        longest = max(longest, x.size + m[x.cofactor])
    pivots = new(m, 2 * longest * len(box))
    for vector in vectors:
        packed = new(m, longest * len(box))
        for j in range(len(box)):
            f = divided(m, numerator_in(m, box, j, vector), box[j].shared)[0]
            f = product(m, f, box[j].cofactor)
            for i in range(m[f]):
                m[packed + 1 + i * len(box) + j] = m[f + 1 + i]
        insert(m, pivots, trimmed(m, packed), ZERO)
    basis = new(m, len(vectors))
    m[basis] = 0
    for entry in range(1, m[pivots], 2):
        packed = m[pivots + entry]
        if packed:
            for lower in m[basis + 1 : basis + 1 + m[basis]]:
                if m[packed + m[lower]]:
                    scale = cancelling(m, m[packed + m[lower]], 1)
                    add_multiple(m, packed + 1, scale, lower + 1, m[lower])
            m[basis] += 1
            m[basis + m[basis]] = monic(m, packed)
    return basis, denominator


@subroutine
def unpack(m: Array, packed: int, denominator: int, point: Array) -> None:
    for j in range(len(point)):
        point[j, 0], point[j, 1] = lowest(m, coordinate_of(m, packed, j, len(point)), denominator)
