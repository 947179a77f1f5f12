"""Algorithm 2 of Chen, Huang and Namoijam: the matrix B, whose kernel gives the relations.

The numbers in the comments are those of the algorithm's lines in the paper.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from ....algebra import InputError, Poly, pack, popov_form, unpack
from ....fields import Divisor, Element, Operator, RiemannRochSpace, Row, times
from ....rings import Matrix, Polynomial, Twisted
from ...action import Action
from ...points import Point
from .algorithm_1 import OperatorRows, conjugate, minus_t, product
from .divisor_bounds import coordinate_divisors, image_divisor, join, poles
from .matrix_b import PackedMatrix


def linear_system(
    action: Action, points: Sequence[Point], j: Sequence[Row], a_d: OperatorRows
) -> "LinearSystem":
    """Algorithm 2, for any J and A_D that make phi_t - t upper triangular."""
    field, d = action.field, action.dimension
    phi_t, moved = conjugate(action, j), _moved(j, points)  # 1
    phi = minus_t(field, phi_t)  # 2
    upper = _upper_triangular(product(a_d, phi))  # 2
    sides = [poles(field, (_act(row, p) for p in moved)) for row in a_d]  # 3
    divisors = coordinate_divisors(upper, sides)  # 3
    spaces = [divisor.riemann_roch_space() for divisor in divisors]  # 4, 5
    d_y = poles(field, (Twisted.in_t(p) for p in moved))  # 6
    columns = [{k: row[i] for k, row in enumerate(phi) if row[i]} for i in range(d)]
    images = (image_divisor(f, divisors[i]) for i in range(d) for f in columns[i].values())  # 7, 8
    d_phi_x = join(field, images)  # 9
    target = (d_phi_x | d_y).riemann_roch_space()  # 10
    bases = ((columns[i], x) for i in range(d) for x in spaces[i].basis)  # 11
    x_columns = ({k: f(x) for k, f in column.items()} for column, x in bases)  # 11
    a_columns = ({k: Twisted.in_t([-x]) for k, x in enumerate(p) if x} for p in moved)  # 11
    b = PackedMatrix(target, d, chain(x_columns, a_columns))  # 12
    kernel = b.kernel()  # 13
    relations = [pack(unpack(vector, b.width)[-len(points) :]) for vector in kernel]  # 14
    return LinearSystem(  # 15
        arguments=(action, points, j, a_d),
        J=Matrix(j, d),
        A_D=Matrix(a_d, d),
        points=moved,
        Phi=Matrix(phi, d),
        A=Matrix(upper, d),
        side_divisors=sides,
        divisors=divisors,
        spaces=spaces,
        D_y=d_y,
        D_Phi_x=d_phi_x,
        target=target,
        packed_matrix=b,
        packed_kernel=kernel,
        packed_relations=relations,
    )


@dataclass(frozen=True, eq=False, repr=False)
class LinearSystem:
    """Every object of Algorithm 2."""

    arguments: tuple[Action, Sequence[Point], Sequence[Row], OperatorRows]
    J: Matrix[Element]
    A_D: Matrix[Operator]
    points: list[Point]  # the J P_s
    Phi: Matrix[Operator]  # J phi_t J^-1 - t
    A: Matrix[Operator]  # the upper triangular A_D Phi
    side_divisors: list[Divisor]  # the poles D_i of row i of A_D J P
    divisors: list[Divisor]  # the script D_i, which bound the poles of x_i
    spaces: list[RiemannRochSpace]  # those of `divisors`
    D_y: Divisor  # the poles of the points
    D_Phi_x: Divisor  # a bound for the poles of Phi x
    target: RiemannRochSpace  # that of the join of D_y and D_Phi_x
    packed_matrix: PackedMatrix
    packed_kernel: list[Poly]
    packed_relations: list[Poly]

    def __reduce__(self) -> tuple[object, ...]:
        return linear_system, self.arguments

    @property
    def B(self) -> Matrix[Polynomial]:  # noqa: N802
        """The matrix without its zero rows.

        >>> TModule.carlitz(3).relations([1], "paper").system.B.shape
        (2, 2)
        """
        return self.packed_matrix.without_zero_rows()

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns of B.

        >>> TModule.carlitz(3).relations([1], "paper").system.shape
        (2, 2)
        """
        return len(self.packed_matrix.nonzero_rows), self.packed_matrix.width

    @property
    def row_positions(self) -> list[tuple[int, int]]:
        """For each row of B, (i, k): it compares coefficients of target.basis[k] in equation i."""
        return [divmod(row, self.target.dimension) for row in self.packed_matrix.nonzero_rows]

    @property
    def kernel(self) -> Matrix[Polynomial]:
        """The Popov basis of the kernel of B, a vector a row.

        >>> TModule.carlitz(3).relations([1, "theta + 1"], "paper").system.kernel
        [[2, t, 2]]
        """
        fq, width = self.target.field.fq, self.packed_matrix.width
        rows = (unpack(vector, width) for vector in popov_form(self.packed_kernel, width))
        return Matrix(([Polynomial(fq, f) for f in row] for row in rows), width)


def _moved(j: Sequence[Row], points: Sequence[Point]) -> list[Point]:
    """J P for each point."""
    rows = times(j, [list(row) for row in zip(*points, strict=True)]) if points else []
    return [Point(column) for column in zip(*rows, strict=True)]


def _upper_triangular(rows: OperatorRows) -> OperatorRows:
    if not all(row[i] and not any(row[:i]) for i, row in enumerate(rows)):
        raise InputError("A_D (J phi_t J^-1 - t) must be upper triangular, with a nonzero diagonal")
    return rows


def _act(row: Sequence[Operator], point: Point) -> Operator:
    return sum((f(x) for f, x in zip(row, point, strict=True) if f), Twisted())
