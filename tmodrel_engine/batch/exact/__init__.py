"""The escape method, compiled, for any small case: every answer, "yes" or "no".

docs/fast-paths-proof.md has the method. numba is loaded only once a family is solved.
"""

from .answers import FreeRelations, exact_relations, exact_saturations
from .polylogs import walked_polylogs

__all__ = ["FreeRelations", "exact_relations", "exact_saturations", "walked_polylogs"]
