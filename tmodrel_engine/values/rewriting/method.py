"""The span of products of multizeta values, from their coordinates in Thakur's basis."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache

from ...algebra import (
    FiniteField,
    FirstBasis,
    Limit,
    Poly,
    Quotient,
    collector_paused,
    finite_field,
    prime_power,
)
from ..definitions import PolylogFactor, Value, ZetaFactor, is_unsigned_zeta
from .numerators import OverDenominator
from .over_constants import constant_basis
from .packing import LARGEST_IN_A_BYTE, Codes, Packed, Packing
from .rules import Rewriting, thakur_dimension

THAKUR_DIMENSION = Limit("the dimension of a weight that is rewritten in Thakur's basis", 20_000)

# Rewriting visits most indices of a weight, however few values are asked about.
_INDICES_A_VALUE, _FEW_INDICES = 8, 1024
# With the period or polylogarithms, the other method catches up sooner.
_FEWER_INDICES = 256
# Below this dimension, plain elimination is done before NumPy would be loaded.
_LARGE_DIMENSION = 30
# The coordinates of a weight up to this are kept for the next list.
_HEAVIEST_KEPT = 11
_POLYNOMIALS_KEPT = 1 << 15

# From the number of a value to its [d, n_1, ...], as polynomials in X.
Rows = Callable[[int], list[Codes]]

_kept_rewriting = lru_cache(maxsize=64)(Rewriting)


def can_rewrite(value: Value) -> bool:
    """Whether its factors are all multizeta values without signs, or all polylogarithms at 1."""
    factors = value.factors
    return all(map(is_unsigned_zeta, factors)) or all(
        isinstance(f, PolylogFactor) and all(u == u.field.one for u in f.u) for f in factors
    )


def rewriting_pays(values: Sequence[Value]) -> bool:
    """Whether rewriting applies to the values, and should be the faster method."""
    indices = 2 ** max((value.weight - 1 for value in values), default=0)
    is_plain = all(not v.period and ZetaFactor in map(type, v.factors) for v in values if v.weight)
    most = max(_FEW_INDICES if is_plain else _FEWER_INDICES, _INDICES_A_VALUE * len(values))
    return indices <= most and all(map(can_rewrite, values))


def thakur_terms(q: int, values: Sequence[Value]) -> Iterator[tuple[Value, Value, Codes]]:
    """Each value, a member of Thakur's basis, and the polynomial in X that is its coefficient.

    The values have one weight, and start with that basis. Zero terms are left out.
    """
    THAKUR_DIMENSION.check(thakur_dimension(q, values[0].weight))
    rewriting = Rewriting(q, values[0].weight)
    packing, vectors = rewriting.packing, rewriting.coordinates(values)
    columns = _leading_units(packing, vectors)
    assert columns is not None
    for value, vector in zip(values, vectors, strict=True):
        row = zip(values, packing.columns(vector, columns), strict=False)
        yield from ((value, member, f) for member, f in row if f)


class RewrittenBasis:
    """Like `FirstBasis`; or with `over_constants`, like `ConstantBasis`.

    Values are independent if their weights differ, or their powers of the period modulo q - 1. So
    each such class is done alone.
    """

    def __init__(
        self, fq: FiniteField, values: Sequence[Value], *, over_constants: bool = False
    ) -> None:
        self._fq, classes = fq, dict[tuple[int, int], list[int]]()
        for position, value in enumerate(values):
            left = value.period % (fq.q - 1)
            classes.setdefault((value.weight - left, left), []).append(position)
        # For each value: its class's basis, the expansions in that, and its own number there.
        self._parts: dict[int, tuple[list[int], Rows, int]] = {}
        positions = []
        for (weight, _), members in classes.items():
            THAKUR_DIMENSION.check(thakur_dimension(fq.q, weight))
            rewriting = (_kept_rewriting if weight <= _HEAVIEST_KEPT else Rewriting)(fq.q, weight)
            chosen = [values[i] for i in members]
            with collector_paused():
                if over_constants:
                    own, rows = constant_basis(rewriting.packing, rewriting.coordinates(chosen))
                else:
                    own, rows = _first_basis(rewriting, chosen)
            positions += (basis := [members[k] for k in own])
            self._parts |= {i: (basis, rows, k) for k, i in enumerate(members)}
        self.positions = tuple(sorted(positions))

    def codes(self, position: int) -> list[Codes]:
        """The expansion, as the coefficients of polynomials in theta."""
        basis, rows, number = self._parts[position]
        in_theta = _substitution(self._fq.q)
        den, *numerators = map(in_theta, rows(number))
        if len(basis) < len(self.positions):
            entries = dict(zip(basis, numerators, strict=True))
            numerators = [entries.get(i, ()) for i in self.positions]
        return [den, *numerators]

    def expansion(self, position: int) -> list[Poly]:
        fq = self._fq
        return [_poly(fq, f) if f else fq.zero for f in self.codes(position)]


@lru_cache(maxsize=_POLYNOMIALS_KEPT)
def _poly(fq: FiniteField, codes: Codes) -> Poly:
    return fq.ring(list(codes))


@lru_cache(maxsize=4)
def _substitution(q: int) -> Callable[[Codes], Codes]:
    """Put theta - theta^q for X."""
    packing = Packing(prime_power(q)[0], 1)

    @cache
    def powers(count: int) -> list[Packed]:
        found = [1]
        while len(found) < count:
            found.append(packing.difference(found[-1] << packing.row, found[-1] << q * packing.row))
        return found

    @lru_cache(maxsize=_POLYNOMIALS_KEPT)
    def in_theta(f: Codes) -> Codes:
        return packing.lanes(packing.combination(f, powers(1 << len(f).bit_length())))

    return in_theta


def _first_basis(rewriting: Rewriting, values: list[Value]) -> tuple[Sequence[int], Rows]:
    packing, vectors = rewriting.packing, rewriting.coordinates(values)
    everything = range(packing.width)
    if columns := _leading_units(packing, vectors):
        return everything, lambda i: [(1,), *packing.columns(vectors[i], columns)]
    if len(values) >= packing.width >= _LARGE_DIMENSION and packing.p <= LARGEST_IN_A_BYTE:
        from .change_of_basis import spanning_basis

        if found := spanning_basis(rewriting, values, vectors):
            positions, denominator, numerators = found
            fractions = OverDenominator(packing, denominator)
            return positions, lambda i: fractions.row(numerators[i], everything)
    return _eliminated(packing, vectors)


def _eliminated(packing: Packing, vectors: Sequence[Packed]) -> tuple[Sequence[int], Rows]:
    fp, everything = finite_field(packing.p), range(packing.width)
    entries = (enumerate(packing.columns(vector, everything)) for vector in vectors)
    basis = FirstBasis(
        fp, [Quotient({j: _poly(fp, f) for j, f in row if f}, fp.one) for row in entries]
    )

    def rows(i: int) -> list[Codes]:
        row = basis.expansion(i)
        # X has the leading coefficient -1.
        return [tuple(fp.codes(-f if row[0].degree() % 2 else f)) for f in row]

    return basis.positions, rows


def _leading_units(packing: Packing, vectors: Sequence[Packed]) -> list[int] | None:
    """If the first vectors are Thakur's whole basis: the column of each."""
    columns = []
    for vector in vectors[: packing.width]:
        columns.append(column := packing.leading_lane(vector))
        if not 0 <= column < packing.width or vector != packing.unit(column):
            return None
    return columns if len(set(columns)) == packing.width else None
