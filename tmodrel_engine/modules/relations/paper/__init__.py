"""Algorithms 1 and 2 of Chen, Huang and Namoijam (arXiv:2606.29688), line by line."""

from .algorithm_1 import Triangularisation, triangularise
from .algorithm_2 import LinearSystem, linear_system

__all__ = ["LinearSystem", "Triangularisation", "linear_system", "triangularise"]
