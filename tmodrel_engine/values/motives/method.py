"""Every K-linear relation among a list of values."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from ...algebra import FiniteField, FirstBasis, InputError, Poly, Quotient, excerpt
from ...fields import Element, FunctionField, Place, completion_at
from ..blocks import Monomials, PartialFractions, PowersOfTheta
from ..definitions import (
    Constants,
    PolylogFactor,
    Value,
    ZetaFactor,
    check_values,
    choose_place,
    constants_of,
    factorials,
    is_coloured,
    period_root_at,
    signs_in,
    vanishes,
)
from .expansion import Blocks
from .local import Local, with_signs, without_signs
from .period_part import PeriodPart
from .words import Alphabet

# Up to this weight, and without signs, a ring's echelon forms are kept for the next list.
_HEAVIEST_SHARED = 24


@dataclass(frozen=True)
class MotivicSpan:
    """The span over K of some values; get one from `motivic_span`.

    `place` counts from 1 in `field.infinite_places()`. `root` says which root of -theta the
    period was given, and is None if no expansion depends on that. The expansions are
    polynomials over `constants`, which is F_q unless the values are coloured.

    >>> from tmodrel_engine.values.definitions import PolylogFactor, Value
    >>> L = FunctionField(3, "theta = -c^2")
    >>> values = [Value("period", 1), Value("Li(1; c)", 0, (PolylogFactor((1,), (L.c,)),))]
    >>> span = motivic_span(L, values)
    >>> span.basis.expansion(1), span.place, span.root
    ([x, 1], 1, '(-theta)^(1/2) = c')
    """

    basis: FirstBasis
    place: int
    root: str | None
    constants: Constants


def motivic_span(
    field: FunctionField, values: Sequence[Value], place: int | None = None
) -> MotivicSpan:
    """The first basis over K among the values, and the expansion of each in it, with proof.

    The values are taken at the place above infinity with this number, from 1; by default, at
    the first where all converge.

    >>> from tmodrel_engine.values.definitions import Value, ZetaFactor
    >>> zeta = [Value(f"zeta{s}", 0, (ZetaFactor(s),)) for s in [(3,), (1, 2), (2, 1)]]
    >>> basis = motivic_span(FunctionField(3), zeta).basis
    >>> basis.positions, basis.expansion(1)
    ((0, 2), [x^3 + 2*x, 2, 0])
    """
    check_values(field, values)
    number = choose_place(field, values, place)
    constants = constants_of(field, coloured=is_coloured(values))
    if signs_in(values):
        local = with_signs(completion_at(field.base.infinite_places()[0]), constants)
    else:
        local = without_signs(completion_at(field.infinite_places()[number - 1]))
    basis = _first_basis(field, values, constants, local)
    root = _root_taken(local.completion.place, values, basis)
    return MotivicSpan(basis, number, root, constants)


def basis_without_period(
    field: FunctionField, values: Sequence[Value]
) -> tuple[FirstBasis, Constants]:
    """The first basis once the period is put to 0, as it is at a finite place: see docs/v-adic.md.

    The values must have been checked. They need not converge at infinity.
    """
    constants = constants_of(field, coloured=is_coloured(values))
    return _first_basis(field, values, constants, None), constants


def _first_basis(
    field: FunctionField, values: Sequence[Value], constants: Constants, local: Local | None
) -> FirstBasis:
    """`local` is where the period is read; without it, the period is 0."""
    ring, values = _smallest_ring(field, values, constants)
    alphabet, k = Alphabet(ring, constants), constants.field
    products = [
        None
        if any(map(vanishes, v.factors)) or (v.period and not local)
        else alphabet.product_of(v)
        for v in values
    ]
    labels = {p: v.label for p, v in zip(products, values, strict=True) if p is not None}
    blocks = Blocks(alphabet, labels, PeriodPart(alphabet, local) if local else None)
    vectors = [
        Quotient({}, k.one)
        if p is None
        else blocks.coordinates[p].times(k.one, _gamma(k, field.q, v))
        for p, v in zip(products, values, strict=True)
    ]
    return FirstBasis(k, vectors)


def _root_taken(place: Place, values: Sequence[Value], basis: FirstBasis) -> str | None:
    """Another root multiplies period^k by the k-th power of a constant of F_q."""
    units, root = place.field.q - 1, period_root_at(place)
    classes = [value.period % units for value in values]
    if root.exponent < units and len(set(classes)) > 1:
        for position, own in enumerate(classes):
            terms = zip(basis.positions, basis.expansion(position)[1:], strict=True)
            if any(n and classes[other] != own for other, n in terms):
                return root.text(root.exponent)
    return None


def _smallest_ring(
    field: FunctionField, values: Sequence[Value], constants: Constants
) -> tuple[Monomials, Sequence[Value]]:
    """The cheapest arithmetic that holds all arguments, and the values written for it."""
    factors = (f for value in values for f in value.factors if isinstance(f, PolylogFactor))
    in_base: dict[Element, Element] = {}
    for u in dict.fromkeys(u for factor in factors for u in factor.u):
        nums, den = u.in_powers_of_c()
        if any(nums[1:]):
            if signs_in(values):
                raise _signs_with_extension(values, u)
            return PartialFractions(field), values
        in_base[u] = field.base.rational(nums[0], den)
    values = [_with_arguments(value, in_base) for value in values] if in_base else values
    if not all(u.den.is_one() for u in in_base.values()):
        return PartialFractions(field.base, constants.field, constants.embed), values
    is_light = all(value.weight <= _HEAVIEST_SHARED for value in values) and not signs_in(values)
    return (_shared_polynomials if is_light else _polynomials)(constants), values


def _polynomials(constants: Constants) -> PowersOfTheta:
    return PowersOfTheta(constants.function_field.base, constants.field, constants.embed)


_shared_polynomials = lru_cache(maxsize=16)(_polynomials)


def _signs_with_extension(values: Sequence[Value], argument: Element) -> InputError:
    signed = next(value for value in values if signs_in([value]))
    return InputError(
        f"{excerpt(signed.label)}: this has a sign, so all arguments must lie in F_q(theta), "
        f"and {excerpt(str(argument))} does not"
    )


def _with_arguments(value: Value, images: dict[Element, Element]) -> Value:
    factors = (
        replace(f, u=tuple(images[u] for u in f.u)) if isinstance(f, PolylogFactor) else f
        for f in value.factors
    )
    return replace(value, factors=tuple(factors))


def _gamma(k: FiniteField, q: int, value: Value) -> Poly:
    """F(theta) over the value: Carlitz's factorial of s - 1, for each entry s of a zeta value."""
    return factorials(k, q, (s for f in value.factors if isinstance(f, ZetaFactor) for s in f.s))
