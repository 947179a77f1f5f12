"""What an axis ranges over, and its n-th value. It knows no task."""

from .answer_columns import AnswerColumns, Cells, Lists, some_answers, with_keys
from .arguments import Arguments, all_arguments, arguments_in_domain
from .axis_elements import as_entries
from .case_group import AxisPositions, CaseGroup, RowBlock, constant, grouped, runs
from .compositions import Compositions
from .element_spaces import Combinations
from .entry_values import VaryingElement, varying_elements
from .family_reader import FamilyReader
from .generators import GENERATORS, GeneratorContext, finite_places, polydisc_degree
from .powers import integer_names
from .primes import Primes
from .spaces import Column, Interval, Listed, Space, integers, locate

__all__ = [
    "GENERATORS",
    "AnswerColumns",
    "Arguments",
    "AxisPositions",
    "CaseGroup",
    "Cells",
    "Column",
    "Combinations",
    "Compositions",
    "FamilyReader",
    "GeneratorContext",
    "Interval",
    "Listed",
    "Lists",
    "Primes",
    "RowBlock",
    "Space",
    "VaryingElement",
    "all_arguments",
    "arguments_in_domain",
    "as_entries",
    "constant",
    "finite_places",
    "grouped",
    "integer_names",
    "integers",
    "locate",
    "polydisc_degree",
    "runs",
    "some_answers",
    "varying_elements",
    "with_keys",
]
