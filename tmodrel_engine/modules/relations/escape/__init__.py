"""The escape method: bound a finite space of points, and walk through it under phi_t."""

from .bounds import Bounds, poles_of
from .box import Box
from .leading_terms import Equation, eliminated, leading_equations
from .leading_walk import LeadingWalk
from .levels import LevelledMap, levelled_map
from .method import Escape
from .walk import Walk

__all__ = [
    "Bounds",
    "Box",
    "Equation",
    "Escape",
    "LeadingWalk",
    "LevelledMap",
    "Walk",
    "eliminated",
    "leading_equations",
    "levelled_map",
    "poles_of",
]
