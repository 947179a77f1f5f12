"""Whether an identity among values holds, and if not, what is wrong with it."""

from .checking import IdentityCheck, check_identity, products_of
from .wording import choice_lines, verdict_equations, verdict_line, verdict_lines

__all__ = [
    "IdentityCheck",
    "check_identity",
    "choice_lines",
    "products_of",
    "verdict_equations",
    "verdict_line",
    "verdict_lines",
]
