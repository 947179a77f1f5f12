"""F_q and FLINT's polynomials over it, linear algebra over both, and errors and limits."""

from . import bivariate, limits
from .bivariate import Bivariate
from .collector import collector_paused
from .echelon import Echelon, combine, coordinates, dependencies, reduced_basis
from .errors import (
    CheckError,
    ErrorPrefix,
    InputError,
    LimitError,
    UndecidedError,
    excerpt,
    expect,
    whole,
)
from .finite_fields import FiniteField, Poly, Scalar, finite_field, prime_power
from .first_basis import ConstantBasis, FirstBasis
from .limits import INTEGER_DIGITS, Limit
from .poly_matrix import Rows, adjugate, hermite_form, identity, mixed, scaled_inverse, smith_form
from .polys import (
    Vector,
    combination,
    concatenate,
    content,
    coprime_base,
    cut,
    digits_in_base,
    inflate,
    lcm,
    multiplicity,
    prime_factors,
    reverse,
)
from .popov import left_kernel, normal_form, pack, popov_form, row_reduce, unpack
from .quotients import Parts, Quotient, SparseEchelon, add_part, open_part
from .residue_fields import ResidueField
from .resultants import have_common_root, resultant
from .sparse_vectors import (
    Sparse,
    add_multiple,
    dense,
    scaled,
    sparse,
    sparse_combination,
    sparse_remainder,
)

__all__ = [
    "INTEGER_DIGITS",
    "Bivariate",
    "CheckError",
    "ConstantBasis",
    "Echelon",
    "ErrorPrefix",
    "FiniteField",
    "FirstBasis",
    "InputError",
    "Limit",
    "LimitError",
    "Parts",
    "Poly",
    "Quotient",
    "ResidueField",
    "Rows",
    "Scalar",
    "Sparse",
    "SparseEchelon",
    "UndecidedError",
    "Vector",
    "add_multiple",
    "add_part",
    "adjugate",
    "bivariate",
    "collector_paused",
    "combination",
    "combine",
    "concatenate",
    "content",
    "coordinates",
    "coprime_base",
    "cut",
    "dense",
    "dependencies",
    "digits_in_base",
    "excerpt",
    "expect",
    "finite_field",
    "have_common_root",
    "hermite_form",
    "identity",
    "inflate",
    "lcm",
    "left_kernel",
    "limits",
    "mixed",
    "multiplicity",
    "normal_form",
    "open_part",
    "pack",
    "popov_form",
    "prime_factors",
    "prime_power",
    "reduced_basis",
    "resultant",
    "reverse",
    "row_reduce",
    "scaled",
    "scaled_inverse",
    "smith_form",
    "sparse",
    "sparse_combination",
    "sparse_remainder",
    "unpack",
    "whole",
]
