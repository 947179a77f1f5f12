"""Relations, torsion and saturation for the cases of a family, from the compiled walk."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from ...arrays import Array, alike, distinct, distinct_rows
from ...fields import fraction_text
from ...modules import StableStructure, stable_structure
from ...notation import sum_text
from ..cases import Family, polynomial_texts
from ..records import FoundRelations


class Relations(NamedTuple):
    """Case cases[i] has results[places[i]]."""

    cases: Array
    results: "list[FoundRelations] | FreeRelations"
    places: Array


class FreeRelations(NamedTuple):
    """Popov bases with free quotients. Each has the next ranks[n] `rows` of codes of entries."""

    ranks: Array
    rows: Array


class Saturations(NamedTuple):
    """Case cases[i] has the result n = places[i]: structures[kinds[n]], and generators[n]."""

    cases: Array
    structures: list[StableStructure]
    kinds: list[int]
    generators: list[list[list[str]]]
    places: Array


def exact_relations(family: Family, fewest_in_arrays: int = 256) -> Iterator[Relations]:
    """A few distinct results are likely to recur, so they come singly, to be remembered."""
    from .solving import solved, unpacked

    fq, count = family.field.fq, len(family.points)
    for found in solved(family):
        is_left = np.ones(len(found.places), bool)
        if len(found.records[1:]) >= fewest_in_arrays:
            rows, is_free = unpacked(fq, found, count)
            free = FreeRelations(found.ranks[is_free], rows[np.repeat(is_free, found.ranks)])
            if not (is_left := ~is_free[found.places]).all():
                places = np.cumsum(is_free)[found.places[~is_left]] - 1
                yield Relations(found.cases[~is_left], free, places)
        used, places = distinct(found.places[is_left])
        results = [FoundRelations(fq, count, found.records[n]) for n in used]
        yield Relations(found.cases[is_left], results, places)


def exact_saturations(family: Family) -> Iterator[Saturations]:
    """Without points, this is the torsion."""
    from .solving import combined, solved

    fq, count = family.field.fq, len(family.points)
    for found in solved(family, saturate=True):
        structures = [_structure(FoundRelations(fq, count, record)) for record in found.records]
        numbers = np.array([len(structure.generators) for structure in structures])
        for rows in alike([numbers[found.places]], len(found.places), 1):
            used, kinds = distinct(found.places[rows])
            points = [
                combined(family, found.bases, found.starts[rows], _padded(column)[kinds])
                for column in zip(*(structures[n].generators for n in used), strict=True)
            ]
            columns = [each.reshape(len(rows), -1) for each in (kinds.astype(np.uint32), *points)]
            samples, places = distinct_rows(np.hstack(columns))
            yield Saturations(
                found.cases[rows],
                [structures[n] for n in used],
                kinds[samples].tolist(),
                _texts(family, [point[samples] for point in points]) or [[] for _ in samples],
                places,
            )


@lru_cache(maxsize=1 << 14)
def _structure(found: FoundRelations) -> StableStructure:
    relations = found.submodule()
    return stable_structure(relations, relations.width - found.points)


def _padded(weights: Sequence[list[int]]) -> Array:
    return np.array(list(zip_longest(*weights, fillvalue=-1)), np.int64).T.copy()


def _texts(family: Family, points: list[Array]) -> list[list[list[str]]]:
    """For each row of the arrays, the coordinates of its points."""
    columns = [
        zip(*(_element_texts(family, point[:, j]) for j in range(family.dimension)), strict=True)
        for point in points
    ]
    return [list(map(list, generators)) for generators in zip(*columns, strict=True)]


def _element_texts(family: Family, codes: Array) -> list[str]:
    """What `str` gives for elements, each a row of its numerators and its denominator."""
    fq, monomials = family.field.fq, family.monomials
    *numerators, bottoms = (
        polynomial_texts(fq, codes[:, k], "theta") for k in range(codes.shape[1])
    )
    tops = numerators[0]
    if len(numerators) > 1:
        rows = zip(*reversed(numerators), strict=True)
        tops = [sum_text(zip(row, reversed(monomials), strict=True)) for row in rows]
    return list(map(fraction_text, tops, bottoms))
