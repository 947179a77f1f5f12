"""t-modules and their points: relations, torsion and saturation."""

from .action import Action
from .crosscheck import holds_in_galois
from .heights import Bounds, check_drinfeld, fits_the_limit, local_heights
from .local import Reduction, reduction, reduction_order
from .module import TModule, algorithm_1, algorithm_2, read_action
from .named import ModuleReader, element_reader, jordan_blocks
from .points import Point, given_entries, point_entries, read_point, unprinted
from .relations import (
    METHODS,
    Box,
    Equation,
    LinearSystem,
    RelationModule,
    check_method,
    leading_equations,
)
from .torsion import StableStructure, stable_structure
from .units import (
    UNIT_DEGREE,
    Units,
    check_unit_degree,
    class_number_formula_holds,
    euler_product,
    too_large,
)
from .witness import Terms, witness_equations

__all__ = [
    "METHODS",
    "UNIT_DEGREE",
    "Action",
    "Bounds",
    "Box",
    "Equation",
    "LinearSystem",
    "ModuleReader",
    "Point",
    "Reduction",
    "RelationModule",
    "StableStructure",
    "TModule",
    "Terms",
    "Units",
    "algorithm_1",
    "algorithm_2",
    "check_drinfeld",
    "check_method",
    "check_unit_degree",
    "class_number_formula_holds",
    "element_reader",
    "euler_product",
    "fits_the_limit",
    "given_entries",
    "holds_in_galois",
    "jordan_blocks",
    "leading_equations",
    "local_heights",
    "point_entries",
    "read_action",
    "read_point",
    "reduction",
    "reduction_order",
    "stable_structure",
    "too_large",
    "unprinted",
    "witness_equations",
]
