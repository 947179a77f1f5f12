"""Exact linear relations among points of t-modules over global function fields.

The names in `__all__` are the public API. The subpackages are not.
"""

from .algebra.errors import CheckError, InputError, LimitError, UndecidedError
from .algebra.polynomial import Polynomial
from .fields.divisors import Divisor
from .fields.element import Element
from .fields.function_field import FunctionField
from .fields.places import Place
from .relations.module import TModule, algorithm_1, algorithm_2
from .relations.points import Point
from .relations.solver import RelationModule
from .values.multizeta import multizeta, multizeta_series, period_series
from .values.polylog import eulerian_subspace, polylog, polylog_module, polylog_series

__version__ = "0.1.0"

__all__ = [
    "CheckError",
    "Divisor",
    "Element",
    "FunctionField",
    "InputError",
    "LimitError",
    "Place",
    "Point",
    "Polynomial",
    "RelationModule",
    "TModule",
    "UndecidedError",
    "algorithm_1",
    "algorithm_2",
    "eulerian_subspace",
    "multizeta",
    "multizeta_series",
    "period_series",
    "polylog",
    "polylog_module",
    "polylog_series",
]
