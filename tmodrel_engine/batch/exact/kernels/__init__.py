"""The escape method over K, compiled, on short polynomials. Importing this loads numba.

All kernels work in one array `m` of integers. A polynomial or a list is an address f in it: m[f] is
the length, and the entries follow. Nothing is freed before the next case. A case that needs more
room or more work than it is allowed raises `TooLargeError`, and is left to the plain method.
"""

from .bounds import COORDINATE, KNOWN, LEADING, RULE_TERM, UNKNOWN
from .cases import (
    CHECK_FAILED,
    LARGEST_STABLE_SPACE,
    OTHER_SHAPE,
    SOLVED,
    Results,
    Shape,
    combined_points,
    solve_cases,
)
from .formulas import INPUT, INVERSE, NEGATIVE, PRODUCT, SUM, TWIST, VANISHES
from .memory import TooLargeError, new_memory
from .relations import unpack_bases
from .walk import TERM

__all__ = [
    "CHECK_FAILED",
    "COORDINATE",
    "INPUT",
    "INVERSE",
    "KNOWN",
    "LARGEST_STABLE_SPACE",
    "LEADING",
    "NEGATIVE",
    "OTHER_SHAPE",
    "PRODUCT",
    "RULE_TERM",
    "SOLVED",
    "SUM",
    "TERM",
    "TWIST",
    "UNKNOWN",
    "VANISHES",
    "Results",
    "Shape",
    "TooLargeError",
    "combined_points",
    "new_memory",
    "solve_cases",
    "unpack_bases",
]
