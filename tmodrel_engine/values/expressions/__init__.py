"""Expressions in values: from text to formal quotients of polynomials in values, and back."""

from .combinations import (
    ONE,
    Combination,
    ValueFraction,
    factor_text,
    over_one_denominator,
    product_value,
)
from .evaluating import Needs, ValueReader
from .identities import Equation, Identity, read_identity
from .parsing import Written, parse_values
from .printing import (
    coefficient_text,
    combination_text,
    fraction_text,
    substituted_text,
    value_latex,
    written_text,
)
from .statements import parse_statement

__all__ = [
    "ONE",
    "Combination",
    "Equation",
    "Identity",
    "Needs",
    "ValueFraction",
    "ValueReader",
    "Written",
    "coefficient_text",
    "combination_text",
    "factor_text",
    "fraction_text",
    "over_one_denominator",
    "parse_statement",
    "parse_values",
    "product_value",
    "read_identity",
    "substituted_text",
    "value_latex",
    "written_text",
]
