"""Arithmetic on NumPy's arrays. Import this only where it is needed, as NumPy loads slowly.

`kernels` is a second door, for compiled code: it loads numba.
"""

from .numbering import Array, alike, combined, digits, distinct, distinct_array, distinct_rows
from .small_fields import (
    LARGEST_ORDER,
    LARGEST_SMALL_FIELD,
    CodeTables,
    Logarithms,
    SmallField,
    largest_degree,
    small_field,
)

__all__ = [
    "LARGEST_ORDER",
    "LARGEST_SMALL_FIELD",
    "Array",
    "CodeTables",
    "Logarithms",
    "SmallField",
    "alike",
    "combined",
    "digits",
    "distinct",
    "distinct_array",
    "distinct_rows",
    "largest_degree",
    "small_field",
]
