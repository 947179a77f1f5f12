"""The compiled reduction of a t-module over K modulo a prime P, by following orbits.

A vector has the n coordinates over F_q of a point x modulo P. If there are points, those of its
derivative x' follow: P is separable, so the pair gives x modulo P^2. The derivative of a x^(q^k) is
a' x^(q^k), for k > 0.
"""

from ...arrays import Array, Logarithms
from ...arrays.kernels import (
    add_multiple,
    cancelling,
    clear,
    copy,
    degree_of,
    multiply,
    plus_product,
)
from ...compilation import compiled, subroutine
from .records import Cases, Fractions, Reductions, Workspace
from .residue_kernels import invert, load, multiply_by, raise_to, set_to_theta
from .smith_kernels import invariant_factors


@subroutine
def _residue(
    field: Logarithms, fractions: Fractions, number: int, target: Array, prime: Array, work: Array
) -> bool:
    """Set the target to the residue of a fraction, if it has one."""
    load(field, fractions.of_code, target, fractions.numerators[number], prime, work[0])
    if fractions.is_polynomial[number]:
        return True
    load(field, fractions.of_code, work[4], fractions.denominators[number], prime, work[0])
    if not invert(field, work[4], prime, work):
        return False
    multiply_by(field, target, work[4], prime, work[0])
    return True


@subroutine
def _set_matrix(
    field: Logarithms, terms: Array, fractions: Fractions, prime: Array, space: Workspace
) -> bool:
    """Row r gets the image of basis vector r under phi_t, unless a coefficient has a pole."""
    matrix, work, m, size = space.matrix, space.work, len(prime) - 1, len(space.pivots) - 1
    twisted, image, twists, lifted = work[5], work[6], 0, len(matrix) > size
    for row in range(len(matrix)):
        clear(field, matrix[row])
    set_to_theta(field, twisted, prime)
    for term in range(len(terms)):
        i, j, k, number = terms[term, 0], terms[term, 1], terms[term, 2], terms[term, 3]
        while twists < k:
            raise_to(field, twisted, len(fractions.of_code), prime, work)
            twists += 1
        for derived in range(1 + lifted):
            if not _residue(field, fractions, number + derived, image, prime, work):
                return False
            if degree_of(field, image, m - 1) < 0:
                continue
            for power in range(m):
                row, column = j * m + power, i * m
                add_multiple(field, matrix[row, derived * size + column :], 0, image, m)
                if lifted and not (k or derived):
                    add_multiple(field, matrix[size + row, size + column :], 0, image, m)
                multiply_by(field, image, twisted, prime, work[0])
    return True


@subroutine
def _drop_zeros(field: Logarithms, space: Workspace) -> None:
    """Move each row's nonzero entries to its front, and note their columns and their number."""
    matrix, columns = space.matrix, space.columns
    for row in range(len(matrix)):
        count = 0
        for column in range(len(matrix)):
            matrix[row, count], columns[row, count] = matrix[row, column], column
            count += matrix[row, count] != field.zero
        space.lengths[row] = count


@subroutine
def _apply(field: Logarithms, space: Workspace, image: Array, vector: Array) -> None:
    matrix, columns = space.matrix, space.columns
    clear(field, image)
    for row in range(len(vector)):
        scale = vector[row]
        if scale != field.zero:
            for i in range(space.lengths[row]):
                column = columns[row, i]
                image[column] = plus_product(field, image[column], scale, matrix[row, i])


@subroutine
def _insert(field: Logarithms, space: Workspace, vector: Array, rank: int) -> bool:
    """Return whether the vector modulo P is independent of the `rank` vectors before it.

    If it is not, their combination that vanishes follows the n coordinates in echelon[rank].
    """
    echelon, pivots, size = space.echelon, space.pivots, len(space.pivots) - 1
    row = echelon[rank]
    copy(row, vector, size - 1)
    clear(field, row[size : size + rank])
    row[size + rank] = 0
    for earlier in range(rank):
        at = pivots[earlier]
        if row[at] != field.zero:
            scale = cancelling(field, row[at], echelon[earlier, at])
            add_multiple(field, row[at:], scale, echelon[earlier, at:], size + earlier + 1 - at)
    pivot = 0
    while pivot < size and row[pivot] == field.zero:
        pivot += 1
    pivots[rank] = pivot
    return pivot < size


@subroutine
def _follow(field: Logarithms, space: Workspace, rank: int) -> int:
    """Extend `orbit` from its first row until a vector is dependent. Return the new rank."""
    step = 0
    while _insert(field, space, space.orbit[step], rank + step):
        _apply(field, space, space.orbit[step + 1], space.orbit[step])
        step += 1
    return rank + step


@subroutine
def _point_order(field: Logarithms, space: Workspace, point: Array, order: Array) -> bool:
    """Set the order, and return whether it kills the point modulo P^2."""
    size, total = len(space.pivots) - 1, space.work[0]
    copy(space.orbit[0], point, len(point) - 1)
    degree = _follow(field, space, 0)
    copy(order, space.echelon[degree, size:], degree)
    clear(field, total[:size])
    for step in range(degree + 1):
        add_multiple(field, total, order[step], space.orbit[step, size:], size)
    return degree_of(field, total, size - 1) < 0


@subroutine
def _presentation(field: Logarithms, space: Workspace, rank: int, order: Array) -> int:
    """Fill the module with orbits of basis vectors, after one of this rank that is there already.

    Set `relations` to the triangular matrix of the relations that end them, and the order to its
    determinant. Return the number of orbits.
    """
    size, starts, relations = len(space.pivots) - 1, space.starts, space.relations
    count, unit, starts[0], order[0] = 0, 0, 0, 0
    while starts[count] < size:
        while rank == starts[count]:
            clear(field, space.orbit[0])
            space.orbit[0, unit], unit = 0, unit + 1
            rank = _follow(field, space, rank)
        starts[count + 1], combination = rank, space.echelon[rank, size:]
        for j in range(count + 1):
            clear(field, relations[count, j])
            clear(field, relations[j, count])
            length = starts[j + 1] - starts[j] + (j == count)
            copy(relations[count, j], combination[starts[j] :], length - 1)
        own = relations[count, count]
        multiply(field, space.work[0], order, starts[count], own, rank - starts[count])
        copy(order, space.work[0], rank)
        count += 1
    return count


@subroutine
def _popov_basis(field: Logarithms, space: Workspace, basis: Array) -> None:
    """The orbits of the points advance together, in the order of the basis's monomials."""
    size, width, points = len(space.pivots) - 1, len(basis), space.points
    rank, monomials = 0, space.starts
    for monomial in range(width * (size + 1)):
        degree, j = divmod(monomial, width)
        if degree and space.ended[j]:
            continue
        monomials[rank] = monomial
        space.ended[j] = not _insert(field, space, points[j], rank)
        if space.ended[j]:
            for i in range(rank + 1):
                power, column = divmod(monomials[i], width)
                basis[j, column, power] = space.echelon[rank, size + i]
        else:
            _apply(field, space, space.orbit[0], points[j])
            copy(points[j], space.orbit[0], 2 * size - 1)
            rank += 1


@subroutine
def _set_points(
    field: Logarithms, first: int, fractions: Fractions, prime: Array, space: Workspace
) -> bool:
    m, size, number = len(prime) - 1, len(space.pivots) - 1, first
    for point in range(len(space.points)):
        for start in range(0, size, m):
            for derived in range(2):
                target = space.points[point, derived * size + start :]
                if not _residue(field, fractions, number + derived, target, prime, space.work):
                    return False
            number += 2
    return True


@compiled
def reduce_all(
    field: Logarithms, cases: Cases, fractions: Fractions, space: Workspace, found: Reductions
) -> None:
    """Fill in what is found, whose polynomials must be zero before."""
    size, width = len(space.pivots) - 1, len(space.points)
    for case in range(len(cases.primes)):
        prime, order = cases.primes[case], found.orders[case]
        terms = cases.terms[cases.term_ranges[case, 0] : cases.term_ranges[case, 1]]
        if not _set_matrix(field, terms, fractions, prime, space):
            continue
        if not _set_points(field, cases.first_coordinates[case], fractions, prime, space):
            continue
        found.is_integral[case], rank = True, 0
        _drop_zeros(field, space)
        for j in range(width):
            point_order = found.point_orders[case, j]
            found.wieferich[case, j] = _point_order(field, space, space.points[j], point_order)
            rank = degree_of(field, point_order, size)
        count, degrees = _presentation(field, space, rank, order), found.invariant_degrees[case]
        degrees[0] = size
        if count > 1:
            invariant_factors(field, space.relations, count, order, degrees, space.work)
        end = 0
        for k in range(count):
            copy(found.invariants[case, end:], space.relations[k, k], degrees[k] - 1)
            end += degrees[k]
        if width > 1:
            _popov_basis(field, space, found.relations[case])
        elif width:
            copy(found.relations[case, 0, 0], found.point_orders[case, 0], size)
