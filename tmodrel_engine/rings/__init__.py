"""Printable objects over any field: F_q[t], L[t, tau], matrices, submodules of F_q[t]^n."""

from .matrix import Matrix
from .polynomial import Polynomial, modulus_text, read_finite_field, read_poly
from .submodule import Submodule
from .twisted import Twisted, collect, dot

__all__ = [
    "Matrix",
    "Polynomial",
    "Submodule",
    "Twisted",
    "collect",
    "dot",
    "modulus_text",
    "read_finite_field",
    "read_poly",
]
