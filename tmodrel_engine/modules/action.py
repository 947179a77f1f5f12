"""The action of F_q[t] on L^d that one matrix phi_t defines."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import compress, product, starmap
from operator import gt, lt

from ..algebra import InputError, Poly
from ..fields import Element, FunctionField, Operator, Row, times
from ..rings import Twisted
from .points import Point


class Action:
    """phi_t, held sparsely: terms[i] lists the (j, k, a) for each a * tau^k in entry (i, j).

    `special` has the coordinates of the special point, if the module was named as a G_{s,u}.
    """

    def __init__(
        self,
        field: FunctionField,
        dimension: int,
        entries: Mapping[tuple[int, int], Operator],
        special: Sequence[Element] | None = None,
    ) -> None:
        self.field, self.dimension, self.special = field, dimension, special
        self.entries = {at: entry for at, entry in entries.items() if entry.terms}
        self.terms: list[list[tuple[int, int, Element]]] = [[] for _ in range(dimension)]
        # The nonzero entries of the derivative minus theta.
        self.nilpotent: dict[tuple[int, int], Element] = {}
        for (i, j), entry in self.entries.items():
            for (k, _), a in entry.terms.items():
                self.terms[i].append((j, k, a))
                if not k:
                    self.nilpotent[i, j] = a
        for i in range(dimension):
            a = self.nilpotent.pop((i, i), field.zero)
            if a is not field.theta and a != field.theta and (rest := a + -field.theta):
                self.nilpotent[i, i] = rest
        if self.nilpotent and not self._is_nilpotent():
            raise InputError(
                "phi does not define a t-module: its derivative (the part without tau) "
                "minus theta is not nilpotent"
            )

    def __reduce__(self) -> tuple[object, ...]:
        return Action, (self.field, self.dimension, self.entries, self.special)

    def _is_nilpotent(self) -> bool:
        if all(starmap(lt, self.nilpotent)):
            return True
        graph: TopologicalSorter[int] = TopologicalSorter()
        for i, j in self.nilpotent:
            graph.add(i, j)
        try:
            graph.prepare()
        except CycleError:
            power = self.nilpotent_rows()
            for _ in range((self.dimension - 1).bit_length()):
                if sum((row[i] for i, row in enumerate(power)), self.field.zero):
                    return False
                power = times(power, power)
            return not any(map(any, power))
        return True

    def nilpotent_rows(self) -> list[Row]:
        indices = range(self.dimension)
        return [[self.nilpotent.get((i, j), self.field.zero) for j in indices] for i in indices]

    def rows(self) -> list[list[Operator]]:
        return dense_rows(self.dimension, self.entries)

    def texts(self) -> list[list[str]]:
        """The rows as they print."""
        rows = [["0"] * self.dimension for _ in range(self.dimension)]
        for (i, j), entry in self.entries.items():
            rows[i][j] = str(entry)
        return rows

    def apply(self, point: Sequence[Element]) -> list[Element]:
        """The coordinates of phi_t(point)."""
        twists: dict[tuple[int, int], Element] = {}
        image, zero = [], self.field.zero
        for row in self.terms:
            total = zero
            for j, k, a in row:
                if any((x := point[j]).nums):
                    if k:
                        if (j, k) not in twists:
                            twists[j, k] = x.twist(k)
                        x = twists[j, k]
                    total = a * x if total is zero else total + a * x
            image.append(total)
        return image

    def combine(self, coefficients: Sequence[Poly], points: Sequence[Point]) -> Point:
        """The sum of phi_a(P), in one Horner pass.

        For a relation every partial sum is small, whereas each phi_a(P) alone can be huge.
        """
        used = list(compress(zip(coefficients, points, strict=True), coefficients))
        zero, length = self.field.zero, max(map(len, coefficients), default=0)
        total = [zero] * self.dimension
        for n in reversed(range(length)):
            for a, point in used:
                if not (scale := a[n]).is_zero():
                    is_one = scale.is_one()
                    for j, x in enumerate(point):
                        if any(x.nums):
                            term = x if is_one else x.times_scalar(scale)
                            total[j] = term if total[j] is zero else total[j] + term
            if n:
                total = self.apply(total)
        return Point(total)

    @cached_property
    def blocks(self) -> list[int]:
        """Each coordinate's block, in the finest block triangular form of phi_t.

        A coordinate of the image depends on its own block and on lower ones alone.
        """
        reach = [1 << i for i in range(self.dimension)]
        for i, j in self.entries:
            reach[i] |= 1 << j
        for j in range(self.dimension):
            for i, bits in enumerate(reach):
                if bits >> j & 1:
                    reach[i] |= reach[j]
        # A set of bits is a smaller number than any set that contains it.
        numbers = {bits: number for number, bits in enumerate(sorted(set(reach)))}
        return [numbers[bits] for bits in reach]

    @cached_property
    def order(self) -> list[int]:
        """The coordinates by rank, block by block. A triangular derivative needs no elimination."""
        below = sum(starmap(gt, self.nilpotent))
        step = -1 if 2 * below > len(self.nilpotent) else 1
        return sorted(range(self.dimension)[::step], key=self.blocks.__getitem__)

    @property
    def is_uniquely_divisible(self) -> bool:
        """Whether no diagonal block holds tau.

        The diagonal blocks of each nonzero phi_a are then invertible matrices: it is a bijection.
        """
        blocks = self.blocks
        rows = enumerate(self.terms)
        return not any(k and blocks[i] == blocks[j] for i, row in rows for j, k, _ in row)

    def restricted(self, members: Sequence[int]) -> "Action":
        """The action of the diagonal block that has these coordinates."""
        pairs = product(enumerate(members), repeat=2)
        entries = {(m, n): self.entries.get((i, j), Twisted()) for (m, i), (n, j) in pairs}
        return Action(self.field, len(members), entries)

    @property
    def over_base(self) -> list[list[tuple[int, int, Element]]]:
        """Like `terms`, with column j * [L : K] + l for basis element l of coordinate j."""
        return self.terms if self.field.degree == 1 else self._over_integral_basis

    @cached_property
    def _over_integral_basis(self) -> list[list[tuple[int, int, Element]]]:
        n, basis, rows = self.field.degree, self.field.twisted_basis, []
        for row in self.terms:
            terms = []
            for j, k, a in row:
                for column, w in enumerate(basis(k), j * n):
                    terms.append((column, k, a * w if column > j * n else a))
            rows.append(terms)
        return rows


def dense_rows(size: int, entries: Mapping[tuple[int, int], Operator]) -> list[list[Operator]]:
    zero: Operator = Twisted()
    return [[entries.get((i, j), zero) for j in range(size)] for i in range(size)]
