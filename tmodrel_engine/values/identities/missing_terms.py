"""Look beyond an identity's own values for the terms that it lacks."""

from functools import lru_cache

from ...fields import Element, FunctionField
from ..coordinates import Coordinates
from ..definitions import Value, ZetaFactor, is_unsigned_zeta
from ..expressions import Combination, Needs, product_value
from ..reading import read_values
from ..rewriting import Rules

# Up to these weights, products are multiplied out, and every index is tried as the missing one.
_MULTIPLIED_OUT, _ALL_TRIED = 11, 7


def in_single_values(difference: Combination) -> Combination | None:
    """A combination that is not zero, in no more terms, but of single multizeta values.

    They are independent. None if that is not found, or would only repeat what is given.
    """
    field, values = difference.field, difference.terms
    is_plain = all(not v.period and all(map(is_unsigned_zeta, v.factors)) for v in values)
    if not is_plain or max(v.weight for v in values) > _MULTIPLIED_OUT:
        return None
    singles = Combination.of(
        field,
        (
            (product_value(field.fq, 0, [ZetaFactor(s)] if s else []), a * n)
            for value, a in values.items()
            for s, n in Rules(field.q, carries=True).product(value.factors).items()
        ),
    )
    weight, *others = {value.weight for value in singles.terms}
    if len(singles.terms) > 1 and not others and weight <= _ALL_TRIED:
        coordinates, directions = _whole_weight(field, weight, id(field))
        scale, direction = _direction(coordinates.of(singles))
        if direction in directions:
            value, own = directions[direction]
            return Combination(field, {value: scale / own})
    if singles != difference and len(singles.terms) <= len(values):
        return Coordinates(field, [singles], Needs(), None, "rewriting").of(singles)
    return None


def _direction(combination: Combination) -> tuple[Element, Combination]:
    first = next(iter(combination.terms.values()))
    return first, combination.scaled(first.inverse())


# A field from SageMath equals its copies, but has elements of its own: hence its identity.
@lru_cache(maxsize=64)
def _whole_weight(
    field: FunctionField, weight: int, _identity: int
) -> tuple[Coordinates, dict[Combination, tuple[Value, Element]]]:
    """For each direction that a value of the weight has: the first such, and its scale."""
    entries = read_values(field, {"kind": "multizeta", "weight": weight}, {})
    singles = [Combination(field, {v: field.one}) for v in entries if isinstance(v, Value)]
    coordinates = Coordinates(field, singles, Needs(), None, "rewriting")
    directions: dict[Combination, tuple[Value, Element]] = {}
    for value, single in zip(coordinates.products, singles, strict=True):
        scale, direction = _direction(coordinates.of(single))
        directions.setdefault(direction, (value, scale))
    return coordinates, directions
