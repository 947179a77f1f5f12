"""Compile or load kernels by running a tiny example, so that no case's limits pay for it."""

from functools import cache

import numpy as np

from ..fields import FunctionField
from ..modules import TModule
from ..rings import Twisted
from .cases import Curve, Family, LinearElements, Symbol, SymbolField, small_places
from .dense import many_relations
from .drinfeld import drinfeld_cases, many_heights, many_units
from .exact import exact_relations, exact_saturations
from .primes import many_finite_values, many_reductions
from .screens import without_more_relations, without_more_torsion


@cache
def load_dense_walk() -> None:
    field = FunctionField(2)
    ones = LinearElements([field.one], np.ones((16, 1), np.uint8))
    many_relations(TModule.carlitz(field), [[ones]])


@cache
def load_exact_walk() -> None:
    # At q = 2 the point has a relation, and the module has torsion, so every kernel runs.
    list(exact_relations(_carlitz_family(2, 16), fewest_in_arrays=1))
    list(exact_saturations(_carlitz_family(2, 16, points=0)))


@cache
def load_relation_screen() -> None:
    without_more_relations(_carlitz_family(), 8)


@cache
def load_torsion_screen() -> None:
    without_more_torsion(_carlitz_family(), 0)


@cache
def load_curve_kernels() -> None:
    field = SymbolField(FunctionField(3))
    curve = Curve(field, [field.theta, field.zero], "c")
    curve.roots(next(small_places(field.fq)), curve.irreducible(1))


@cache
def load_reductions() -> None:
    carlitz, primes = TModule.carlitz(2), np.ones((1, 2), np.int64)
    list(many_reductions(carlitz.field, [(carlitz.action, [])], np.zeros(1, np.int64), primes))


@cache
def load_finite_values() -> None:
    many_finite_values(FunctionField(2).fq, (1,), np.ones((1, 2), np.int64))


@cache
def load_units() -> None:
    list(many_units(drinfeld_cases(_carlitz_family()), 10))


@cache
def load_heights() -> None:
    many_heights(drinfeld_cases(_carlitz_family()))


def _carlitz_family(q: int = 3, count: int = 1, points: int = 1) -> Family:
    field = SymbolField(FunctionField(q))
    phi = Twisted[Symbol]([((0, 0), field.theta), ((1, 0), field.one)])
    return Family(field, None, 1, {(0, 0): phi}, [[field.one]] * points, count)
