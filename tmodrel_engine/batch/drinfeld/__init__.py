"""Many Drinfeld modules over K: their class modules and units, and the heights of points."""

from .coefficients import DrinfeldCases, drinfeld_cases
from .heights import many_heights
from .units import FoundUnits, many_units

__all__ = [
    "DrinfeldCases",
    "FoundUnits",
    "drinfeld_cases",
    "many_heights",
    "many_units",
]
