"""The public face of a t-module."""

import warnings
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from ..algebra import InputError, UndecidedError, excerpt, expect, limits, whole
from ..fields import (
    Element,
    FunctionField,
    Operator,
    Operators,
    Place,
    as_list,
    check_field,
    field_from_sage,
    many,
    read_operator,
    read_prime,
)
from ..notation import (
    Expression,
    Formula,
    Names,
    acting_rings,
    meaning_of,
    module_name,
    parse,
    sage_classes,
    unwrapped,
)
from ..rings import Matrix, Polynomial, Twisted, read_poly
from .action import Action, dense_rows
from .exponential import exp_series, log_series
from .heights import Bounds, local_heights
from .local import Reduction, reduction
from .named import Construction, Constructions, element_reader
from .points import Point, read_point, unprinted
from .relations import RelationModule, Solver, linear_system
from .torsion import Saturation, TorsionSubmodule, quotients, saturation, torsion_submodule
from .units import UNIT_DEGREE, Units, units


class TModule(Formula):
    """The t-module (G_a^d, phi) over a function field, given by the matrix phi_t over L[tau].

    The derivative of phi_t, minus theta, must be nilpotent. In dimension 1, a matrix or a
    point may be given as its one entry. In place of the matrix, text may name the module, as
    `"sym(theta + tau^2, 2)"` or `"polylog(1, 2; theta, 1)"` does.

    >>> E = TModule(FunctionField(2), "theta + tau")
    >>> E.phi("t", "theta^2")
    [theta^4 + theta^3]
    >>> E.relations(["theta^2", "theta^4 + theta^3", "1"])
    [[t, 1,       0],
     [0, 0, t^2 + t]]
    """

    def __init__(self, field: FunctionField | int, phi_t: Any) -> None:
        field = check_field(field)
        self._solver = Solver(phi_t if isinstance(phi_t, Action) else read_action(field, phi_t, {}))
        self._action = self._solver.action
        self.field, self.dimension = field, self._action.dimension

    @classmethod
    def carlitz(cls, field: FunctionField | int) -> "TModule":
        """The Carlitz module: phi_t = theta + tau.

        >>> TModule.carlitz(3).phi("t", 1)
        [theta + 1]
        """
        return cls.drinfeld(field, [1])

    @classmethod
    def drinfeld(
        cls,
        field: FunctionField | int,
        coefficients: Iterable[Any],
        *,
        constant_term: bool | None = None,
    ) -> "TModule":
        """The Drinfeld module with these coefficients of tau, tau^2, ..., the last not zero.

        With `constant_term=True`, the list starts with the constant term theta, as SageMath's
        do. A list that starts with theta gives a warning, unless the keyword says which is meant.

        >>> TModule.drinfeld(FunctionField(3), ["theta", 1], constant_term=True).phi_t
        [[theta + tau]]
        >>> TModule.drinfeld(FunctionField(3), ["theta", 1], constant_term=False).phi_t
        [[theta + theta*tau + tau^2]]
        """
        field = check_field(field)
        kappas = [field(a) for a in many(field, coefficients, "the coefficients")]
        starts_with_theta = kappas[:1] == [field.theta]
        if constant_term:
            if not starts_with_theta:
                raise InputError("with constant_term=True, the list must start with theta")
            del kappas[0]
        elif constant_term is None and starts_with_theta:
            warnings.warn(
                "the list starts with theta, which is taken as the coefficient of tau: say "
                "constant_term=False if that is meant, or constant_term=True if the list starts "
                "at the constant term, as SageMath's do",
                stacklevel=2,
            )
        limits.TAU_DEGREE.check(len(kappas))
        if not kappas or not kappas[-1]:
            raise InputError("a Drinfeld module needs a nonzero top coefficient of tau")
        return cls(field, Twisted(((k, 0), a) for k, a in enumerate([field.theta, *kappas])))

    @classmethod
    def from_sage(cls, phi: Any) -> "TModule":
        """A `DrinfeldModule` of SageMath. Its T is t, and theta is the constant term of phi_T.

        `to_sage` takes the module, its points and its field's elements back to the same rings.

        >>> TModule.from_sage(DrinfeldModule(A, [A.gen(), 1])).phi_t  # doctest: +SKIP
        [[theta + tau]]
        """
        if "DrinfeldModule" not in sage_classes(phi):
            raise InputError(
                f"expected a DrinfeldModule of SageMath, but found {excerpt(phi)} "
                f"of type {type(phi).__qualname__}"
            )
        ring, theta = phi.function_ring(), unwrapped(phi.gen()[0])
        field = field_from_sage(theta.parent(), ring, theta, phi.ore_polring().variable_name())
        acting_rings[field.fq] = ring
        return cls(field, phi.gen())

    @classmethod
    def tensor_power(cls, field: FunctionField | int, n: int) -> "TModule":
        """The n-th tensor power of the Carlitz module.

        >>> TModule.tensor_power(3, 2).phi_t.tolist()
        [[theta, 1], [tau, theta]]
        """
        n, field = whole(n, "the power"), check_field(field)
        return cls(field, Action(field, *element_reader(field).build.carlitz(n)))

    def direct_sum(self, *others: Any) -> "TModule":
        """The module whose phi_t is block diagonal, with this module's block first.

        >>> TModule.carlitz(3).direct_sum("theta + tau^2").phi_t.tolist()
        [[theta + tau, 0], [0, theta + tau^2]]
        """
        return self._built(self._build.direct_sum(self._constructions(*others)))

    def tensor(self, *others: Any) -> "TModule":
        """The module of the tensor product of the t-motives.

        Each factor is a Drinfeld module, a tensor power, a G_{s,u}, or a sum or product of such.

        >>> C = TModule.carlitz(3)
        >>> C.tensor(C, C) == TModule.tensor_power(3, 3)
        True
        """
        return self._built(self._build.tensor(self._constructions(*others)))

    def sym(self, k: int) -> "TModule":
        """The module of the k-th symmetric power of the t-motive, a quotient of its tensor power.

        >>> TModule(3, "theta + tau^2").sym(2).phi_t.tolist()
        [[theta, 1, 0], [tau^2, theta, 0], [0, 0, theta + tau]]
        """
        (own,) = self._constructions()
        return self._built(self._build.power(own, whole(k, "the power"), exterior=False))

    def alt(self, k: int) -> "TModule":
        """The module of the k-th exterior power of the t-motive, for k at most its rank.

        >>> TModule(3, "theta + tau + theta*tau^2").alt(2).phi_t
        [[theta + 2*theta*tau]]
        """
        (own,) = self._constructions()
        return self._built(self._build.power(own, whole(k, "the power"), exterior=True))

    @property
    def _build(self) -> Constructions:
        return element_reader(self.field).build

    def _built(self, construction: Construction) -> "TModule":
        return TModule(self.field, Action(self.field, *construction))

    def _constructions(self, *others: Any) -> list[Construction]:
        """Of this module and of others, which may be over a field lower in the tower."""
        given = (E.phi_t if isinstance(E, TModule) else E for E in others)
        actions = [self._action, *(read_action(self.field, phi_t, {}) for phi_t in given)]
        return [Construction(action.dimension, action.entries) for action in actions]

    @property
    def action(self) -> Action:
        """phi_t, as the engine computes with it."""
        return self._action

    @property
    def solver(self) -> Solver:
        """What each method has prepared for this module."""
        return self._solver

    @property
    def phi_t(self) -> Matrix[Operator]:
        """The matrix over L[tau] by which t acts.

        >>> TModule.drinfeld(3, [1, "theta"]).phi_t
        [[theta + tau + theta*tau^2]]
        """
        return Matrix(self._action.rows(), self.dimension)

    def point(self, value: Any) -> Point:
        """The point with these coordinates: a list, or text as a point prints.

        In a list, `0, ..., 0` stands for as many zeros as fit. `"special"` is the special point
        of a module that was named as `polylog(s; u)`.

        >>> TModule.tensor_power(3, 2).point("[1, theta + 1]")
        [1, theta + 1]
        >>> TModule.tensor_power(3, 4).point([0, ..., 0, "theta"])
        [0, 0, 0, theta]
        """
        return read_point(self.field, self.dimension, value, {}, self._action.special)

    def phi(self, a: Any, point: Any) -> Point:
        """phi_a(P), for a in F_q[t].

        >>> TModule.carlitz(3).phi("t^2", 1)
        [theta^3 + theta^2 + theta + 1]
        """
        return self._action.combine([read_poly(self.field.fq, a)], [self.point(point)])

    def relations(self, points: Iterable[Any], method: str = "escape") -> RelationModule:
        """All (a_1, ..., a_l) in F_q[t]^l such that the sum of the phi_{a_i}(P_i) is zero.

        The method "paper" runs Algorithms 1 and 2. "escape" finds the same module, faster.

        >>> TModule.carlitz(3).relations([1, "theta + 1", "1/theta"]).basis
        [[t, 2, 0]]
        """
        return self._solver.relations(self.read_points(points), method)

    def annihilator(self, point: Any, method: str = "escape") -> Polynomial | None:
        """The least monic a with phi_a(P) = 0, or None if P is not torsion.

        >>> TModule.carlitz(2).annihilator(1)
        t^2 + t
        """
        basis = self.relations([point], method).basis
        return basis[0][0] if basis else None

    def is_torsion(self, point: Any, method: str = "escape") -> bool:
        """Whether phi_a(P) = 0 for some nonzero a.

        >>> TModule.carlitz(2).is_torsion(1), TModule.carlitz(3).is_torsion(1)
        (True, False)
        """
        return self.annihilator(point, method) is not None

    def torsion(self, method: str = "escape") -> TorsionSubmodule:
        """E(L)_tors: the points that some nonzero a in F_q[t] kills. It is always finite.

        >>> TModule.carlitz(2).torsion()
        F_q[t]/(t^2 + t)
        """
        return torsion_submodule(self._solver, method)

    def saturation(self, points: Iterable[Any], method: str = "escape") -> Saturation:
        """The Q in E(L) that have a nonzero multiple in the span of the points, modulo the span.

        If the module is not abelian, that can be infinite, and `UndecidedError` may be raised.

        >>> TModule.carlitz(FunctionField(3)).saturation(["theta^6 + theta^3"])
        F_q[t]/(t)
        """
        return saturation(self._solver, self.read_points(points), method)

    def divide(self, point: Any, a: Any, method: str = "escape") -> list[Point]:
        """All Q in E(L) with phi_a(Q) = P, for a nonzero a in F_q[t].

        >>> TModule.carlitz(FunctionField(2)).divide("theta^4 + theta^3", "t")
        [[theta^2], [theta^2 + theta]]
        """
        return quotients(self._solver, self.point(point), read_poly(self.field.fq, a), method)

    def reduction(
        self, prime: Any, points: Iterable[Any] = (), method: str = "escape"
    ) -> Reduction:
        """The finite module E(O/P), with the orders and the relations of the points in it.

        P is an irreducible polynomial in theta, which divides no denominator of phi_t or of a
        point. O is the integral closure of F_q[theta] in the field.

        >>> found = TModule.carlitz(3).reduction("theta^2 + 1", [1, "theta"])
        >>> found.order, found.point_orders
        (t^2, [t^2, t^2])
        """
        monic = read_prime(self.field, prime, {})
        return reduction(self._action, monic, self.read_points(points), method)

    def exp_series(self, terms: int) -> Matrix[Operator]:
        """The exponential, up to O(tau^terms): the series 1 + ... with exp d(phi_t) = phi_t exp.

        >>> TModule.carlitz(2).exp_series(2)
        [[1 + (1/(theta^2 + theta))*tau]]
        """
        return exp_series(self._action, terms)

    def log_series(self, terms: int) -> Matrix[Operator]:
        """The logarithm, up to O(tau^terms): the inverse of the exponential.

        >>> TModule.carlitz(3).log_series(2)
        [[1 + (2/(theta^3 + 2*theta))*tau]]
        """
        return log_series(self._action, terms)

    def units(self, max_unit_degree: int = UNIT_DEGREE, method: str = "escape") -> Units:
        """Taelman's class module and units, of a Drinfeld module with integral coefficients.

        The units are left out if writing them needs a higher degree in theta than the one given.

        >>> TModule.carlitz(FunctionField(3, "c^2 = theta^3 - theta - 1")).units()
        class module 0; units [[1], [2*c]]
        """
        return units(self._solver, max_unit_degree, method)

    def height(self, point: Any, method: str = "escape") -> Fraction:
        """Denis's canonical height on a Drinfeld module: the limit of h(phi_t^n(P))/q^(rn).

        h is the degree of the divisor of poles over [L : K], and r is the rank. Over an extension,
        `UndecidedError` may be raised: see `height_bounds`.

        >>> TModule.carlitz(3).height(1)
        Fraction(1, 3)
        """
        lower, upper = self.height_bounds(point, method)
        if lower != upper:
            raise UndecidedError(
                "the engine cannot decide this height, as an orbit above infinity neither "
                "escapes nor is proved to be bounded: `height_bounds` gives proved bounds"
            )
        return lower

    def height_bounds(self, point: Any, method: str = "escape") -> tuple[Fraction, Fraction]:
        """A proved lower and upper bound for the `height`. They are equal if it is decided.

        >>> TModule.carlitz(3).height_bounds("1/theta")
        (Fraction(10, 9), Fraction(10, 9))
        """
        lower, upper = Bounds.total(local_heights(self._solver, self.point(point), method).values())
        return lower, upper

    def local_heights(self, point: Any, method: str = "escape") -> dict[Place, Fraction | None]:
        """Each place's part of the `height`, unless that is 0. None stands for an undecided one.

        >>> TModule.carlitz(3).local_heights("1/theta")
        {(theta): Fraction(1, 1), (infinity): Fraction(1, 9)}
        """
        parts = local_heights(self._solver, self.point(point), method)
        return {place: part.value for place, part in parts.items()}

    def read_points(self, points: Iterable[Any]) -> list[Point]:
        return [self.point(value) for value in many(self.field, unprinted(points), "the points")]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TModule) and self._action.entries == other._action.entries

    def __hash__(self) -> int:
        return hash(frozenset(self._action.entries.items()))

    def __str__(self) -> str:
        return f"t-module over {self.field} with phi_t =\n{self.phi_t}"

    def latex(self) -> str:
        return rf"\phi_t = {self.phi_t.latex()}"

    def to_sympy(self) -> Any:
        return self.phi_t.to_sympy()

    def to_sage(self) -> Any:
        """A Drinfeld module as a `DrinfeldModule`; another as its matrix of Ore polynomials.

        >>> TModule.carlitz(3).to_sage().rank()  # doctest: +SKIP
        1
        """
        matrix = self.phi_t.to_sage()
        if self.dimension > 1 or matrix[0, 0].degree() < 1:
            return matrix
        return self.field.sage_link.module(matrix[0, 0].list())


def algorithm_1(module: TModule) -> tuple[Matrix[Element], Matrix[Operator]]:
    """The paper's Algorithm 1: J and A_D such that A_D (J phi_t J^-1 - t) is upper triangular.

    >>> algorithm_1(TModule.carlitz(FunctionField(3)))
    ([[1]], [[1]])
    """
    j, a_d = expect(module, TModule, "the module").solver.triangularisation
    return Matrix(j, module.dimension), Matrix(a_d, module.dimension)


def algorithm_2(module: TModule, points: Iterable[Any], J: Any, A_D: Any) -> RelationModule:  # noqa: N803
    """The paper's Algorithm 2. The `system` of the result holds each intermediate object.

    The divisors depend on the choice of J and A_D, whose entries may be text.

    >>> found = algorithm_2(TModule.carlitz(FunctionField(3)), [1, "theta + 1"], [[1]], [[1]])
    >>> found.basis, found.system.divisors
    ([[t, 2]], [0])
    """
    field, read = expect(module, TModule, "the module").field, module.read_points(points)
    squares = (
        _read_square(Operators(field, tau=False), J, {}, "J"),
        _read_square(Operators(field, "t"), A_D, {}, "A_D"),
    )
    if {size for size, _ in squares} != {module.dimension}:
        raise InputError(f"J and A_D must have the module's dimension, {module.dimension}")
    j, a_d = (dense_rows(*square) for square in squares)
    constants = [[entry.terms.get((0, 0), field.zero) for entry in row] for row in j]
    return module.solver.from_system(read, linear_system(module.action, read, constants, a_d))


def read_action(field: FunctionField, phi_t: Any, names: Names) -> Action:
    if type(phi_t) is not list:
        whole = parse(phi_t) if isinstance(phi_t, str) and unprinted(phi_t) is phi_t else phi_t
        if module_name(*meaning_of(whole, names)) and (
            named := element_reader(field).named(whole, names)
        ):
            return Action(field, *named)
    return Action(field, *_read_square(Operators(field), phi_t, names, "phi"))


def _read_square(
    ring: Operators, value: Any, names: Names, what: str
) -> tuple[int, dict[tuple[int, int], Operator]]:
    """The size and the entries. Large matrices are mostly zeros, which are left out unread."""
    field, rows = ring.field, value
    if type(value) is not list or {*map(type, value)} != {list}:
        outer = value.tolist() if isinstance(value, Matrix) else as_list(field, unprinted(value))
        given = [value] if outer is None else outer
        rows = [as_list(field, unprinted(row)) or [row] for row in given]
    limits.DIMENSION.check(len(rows))
    if {*map(len, rows)} != {len(rows)}:
        raise InputError(f"{what} must be a square matrix, given as a list of rows")
    entries = {}
    for i, row in enumerate(rows):
        for j, f in enumerate(row):
            text = f.text if type(f) is Expression else f
            if type(text) is not str or text != "0":
                entries[i, j] = read_operator(ring, f, names)
    return len(rows), entries
