"""A commutative algebra that is free over F_q[x], with a basis whose first member is 1."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from ..algebra import (
    CheckError,
    FiniteField,
    Poly,
    Rows,
    Scalar,
    Sparse,
    Vector,
    adjugate,
    cut,
    dense,
    dependencies,
    hermite_form,
    identity,
    mixed,
    reverse,
    scaled_inverse,
    sparse,
    sparse_combination,
    sparse_remainder,
)

# A multiplication table has rank^3 entries, and pays only up to this rank.
_LARGEST_TABLE = 10


class Order(ABC):
    """An element is the vector of its coordinates in the basis, whose members are the `units`."""

    def __init__(self, fq: FiniteField, rank: int) -> None:
        self.fq, self.rank = fq, rank
        self.units = identity(fq, rank)
        self.one = self.units[0]
        # If this order was `rebased` from another, that one's basis in this one's coordinates.
        self.former_basis = self.units
        self._table: dict[tuple[int, int], Sparse] = {}

    @abstractmethod
    def product(self, a: Sparse, b: Sparse) -> Sparse: ...

    def multiply(self, a: Sequence[Poly], b: Sequence[Poly], modulus: Poly | None = None) -> Vector:
        if not any(a[1:]):
            total = list(map(a[0].__mul__, b))
        elif not any(b[1:]):
            total = list(map(b[0].__mul__, a))
        elif self.rank > _LARGEST_TABLE:
            total = dense(self.product(sparse(a), sparse(b)), self.rank, self.fq.zero)
        else:
            total = self._by_table(a, b)
        return total if modulus is None else [f % modulus for f in total]

    def _by_table(self, a: Sequence[Poly], b: Sequence[Poly]) -> Vector:
        total, table, one = [self.fq.zero] * self.rank, self._table, self.fq.one
        for i, f in enumerate(a):
            for j, g in enumerate(b) if f else ():
                if g:
                    if (i, j) not in table:
                        table[i, j] = table[j, i] = self.product({i: one}, {j: one})
                    product = f * g
                    for k, constant in table[i, j].items():
                        total[k] += product * constant
        return total

    def power(self, a: Vector, exponent: int, modulus: Poly | None = None) -> Vector:
        """a^exponent, for an exponent of at least 1."""
        result = base = sparse(a)
        for bit in bin(exponent)[3:] if a != self.one else ():
            result = self.product(result, result)
            if bit == "1":
                result = self.product(result, base)
            if modulus is not None and not (result := sparse_remainder(result, modulus)):
                break
        return dense(result, self.rank, self.fq.zero)

    def adjugate(self, a: Sequence[Poly]) -> tuple[Vector, Poly]:
        """Return (b, d) with a b = d, where d is the norm of a up to sign."""
        matrix, norm = adjugate(self.fq, [self.multiply(a, unit) for unit in self.units])
        return matrix[0] if norm else [], norm

    def minus(self, a: Vector, scalar: Scalar) -> Vector:
        return [f - g * scalar for f, g in zip(a, self.one, strict=True)]

    def rebased(self, rows: Rows, denominator: Poly) -> "Order":
        """The larger order whose basis is rows / denominator."""
        return _Rebased(self, rows, denominator)

    def at_infinity(self, weights: Sequence[int]) -> "Order":
        """The order over F_q[1/x] whose basis is this one's, with element i over x^weights[i]."""
        return _AtInfinity(self, weights)

    def ideal(self, generators: Rows, modulus: Poly) -> Rows:
        """The Hermite basis of the lattice of the generators and the multiples of the modulus."""
        return hermite_form(self.fq, generators, modulus, self.rank)

    def spread(self, images: Rows, factor: Poly, prime: Poly) -> Rows:
        """Extend a map from the basis to the F_q-basis x^k * basis[i] of the order modulo a prime.

        The map sends basis[i] to images[i], and turns multiplication by x into that by `factor`.
        """
        vectors = []
        for image in images:
            for _ in range(prime.degree()):
                vectors.append([f % prime if f else f for f in image])
                image = [f * factor if f else f for f in vectors[-1]]
        return vectors

    def kernel(self, vectors: Rows, prime: Poly) -> Rows:
        """An F_q-basis of the kernel of a map given as by `spread`."""
        return [cut(tag, prime.degree(), self.rank) for tag in dependencies(self.fq, vectors)]

    def annihilator(self, ideal: Rows, prime: Poly) -> Vector:
        """A nonzero element modulo the prime that kills a proper ideal, by Gaussian elimination."""
        generators = [row for row in ideal if any(f % prime for f in row)]
        pivots: dict[int, Vector] = {}
        for unit in self.units:
            row = [f for b in generators for f in self.multiply(unit, b, prime)] + unit
            for k, pivot in pivots.items():
                if row[k]:
                    row = mixed(pivot[k], row, -row[k], pivot, prime)
            if not any(row[: -self.rank]):
                return row[-self.rank :]
            pivots[next(k for k, f in enumerate(row) if f)] = row
        raise CheckError("a proper ideal has no annihilator modulo its prime")

    def frobenius(self, exponent: int, prime: Poly) -> Rows:
        """Raising to the exponent, a power of q, as `spread` gives maps."""
        images = [self.power(unit, exponent, prime) for unit in self.units]
        return self.spread(images, self.fq.x.pow_mod(exponent, prime), prime)

    def radical(self, prime: Poly) -> Rows:
        """An F_q-basis of the nilpotent elements modulo the prime."""
        exponent = self.fq.q
        while exponent < self.rank:
            exponent *= self.fq.q
        return self.kernel(self.frobenius(exponent, prime), prime)

    def eigenvalues(self, a: Vector, degree: int, modulus: Poly | None) -> list[Scalar]:
        """The roots in F_q of the minimal polynomial of a, which has at most this degree."""
        powers = [self.multiply(self.one, self.one, modulus)]
        for _ in range(degree):
            powers.append(self.multiply(powers[-1], a, modulus))
        roots = [root for root, _ in dependencies(self.fq, powers)[0].roots()]
        return sorted(roots, key=self.fq.code)


class EquationOrder(Order):
    """F_q[x][y] modulo y^n + sum of lower[i] y^i, with the powers of y as its basis."""

    def __init__(self, fq: FiniteField, lower: Sequence[Poly]) -> None:
        super().__init__(fq, len(lower))
        self._top_power = [(i - len(lower), -f) for i, f in enumerate(lower) if f]

    def product(self, a: Sparse, b: Sparse) -> Sparse:
        total: Sparse = {}
        for i, f in a.items():
            for j, g in b.items():
                k = i + j
                total[k] = total[k] + f * g if k in total else f * g
        while total and (top := max(total)) >= self.rank:
            f = total.pop(top)
            for drop, g in self._top_power if f else ():
                k = top + drop
                total[k] = total[k] + f * g if k in total else f * g
        return {k: f for k, f in total.items() if f}


class _Rebased(Order):
    def __init__(self, former: Order, rows: Rows, denominator: Poly) -> None:
        super().__init__(former.fq, former.rank)
        self.former_basis = scaled_inverse(self.fq, rows, denominator)
        self._former, self._divisor = former, denominator * denominator
        self._rows = [sparse(row) for row in rows]
        self._inverse = [sparse(row) for row in self.former_basis]

    def product(self, a: Sparse, b: Sparse) -> Sparse:
        left = sparse_combination(a, self._rows)
        right = left if b is a else sparse_combination(b, self._rows)
        total = sparse_combination(self._former.product(left, right), self._inverse)
        if self._divisor.is_one():
            return total
        return {k: f // self._divisor for k, f in total.items()}


class _AtInfinity(Order):
    def __init__(self, finite: Order, weights: Sequence[int]) -> None:
        super().__init__(finite.fq, finite.rank)
        self._finite, self._weights = finite, weights

    def product(self, a: Sparse, b: Sparse) -> Sparse:
        m, n = (
            max((f.degree() + self._weights[k] for k, f in v.items()), default=0) for v in (a, b)
        )
        return self._flipped(self._finite.product(self._flipped(a, m), self._flipped(b, n)), m + n)

    def _flipped(self, vector: Sparse, degree: int) -> Sparse:
        """From either order to the other, times this power of the other's variable."""
        return {k: reverse(f, degree - self._weights[k]) for k, f in vector.items()}
