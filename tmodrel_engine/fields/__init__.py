"""Global function fields: elements, places, divisors and Riemann-Roch spaces."""

from .completions import Completion, Laurent, Series, completion_at, frobenius, value_at
from .divisors import Divisor, pole_divisor, principal_divisor, supports
from .element import (
    Element,
    Field,
    canonical_basis,
    common_denominator,
    fraction_text,
    linearised,
    monomial_names,
)
from .extensions import extension_text, read_curve
from .function_fields import FunctionField, check_field, field_from_sage, function_field, read_field
from .linear import Row, RowSpace, inverse, jordan_rows, times, unit_rows
from .places import Place, degrees_at_infinity, places_over
from .primes import ResidueRing, read_prime
from .reading import (
    Elements,
    Operator,
    Operators,
    as_list,
    degree_in_theta,
    many,
    read_element,
    read_operator,
)
from .riemann_roch import RiemannRochSpace

__all__ = [
    "Completion",
    "Divisor",
    "Element",
    "Elements",
    "Field",
    "FunctionField",
    "Laurent",
    "Operator",
    "Operators",
    "Place",
    "ResidueRing",
    "RiemannRochSpace",
    "Row",
    "RowSpace",
    "Series",
    "as_list",
    "canonical_basis",
    "check_field",
    "common_denominator",
    "completion_at",
    "degree_in_theta",
    "degrees_at_infinity",
    "extension_text",
    "field_from_sage",
    "fraction_text",
    "frobenius",
    "function_field",
    "inverse",
    "jordan_rows",
    "linearised",
    "many",
    "monomial_names",
    "places_over",
    "pole_divisor",
    "principal_divisor",
    "read_curve",
    "read_element",
    "read_field",
    "read_operator",
    "read_prime",
    "supports",
    "times",
    "unit_rows",
    "value_at",
]
