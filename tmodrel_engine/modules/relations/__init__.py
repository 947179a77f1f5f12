"""The linear relations among points, by the paper's algorithms or by the escape method."""

from .escape import (
    Bounds,
    Box,
    Equation,
    LeadingWalk,
    LevelledMap,
    Walk,
    eliminated,
    leading_equations,
    levelled_map,
    poles_of,
)
from .paper import LinearSystem, linear_system
from .solver import METHODS, RelationModule, Solver, check_method

__all__ = [
    "METHODS",
    "Bounds",
    "Box",
    "Equation",
    "LeadingWalk",
    "LevelledMap",
    "LinearSystem",
    "RelationModule",
    "Solver",
    "Walk",
    "check_method",
    "eliminated",
    "leading_equations",
    "levelled_map",
    "linear_system",
    "poles_of",
]
