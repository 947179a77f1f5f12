"""The equation of one block, g (t - theta)^w - e g^(1) = S, and the rings that it is solved in."""

from .caching import cached_by_weight
from .equation import BlockEquations, PointSpan
from .monomials import Monomials, PowersOfTheta, t_length
from .partial_fractions import PartialFractions
from .tags import untagged

__all__ = [
    "BlockEquations",
    "Monomials",
    "PartialFractions",
    "PointSpan",
    "PowersOfTheta",
    "cached_by_weight",
    "t_length",
    "untagged",
]
