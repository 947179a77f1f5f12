"""A seeded sample that needs no memory: one case from each of `size` equal strata of the grid."""

from hashlib import shake_128

import numpy as np

from tmodrel_engine.algebra.arrays import Array

from .spaces import integers


def _random(seed: int, label: int, bound: int) -> int:
    """A number below the bound that depends on nothing but its arguments, in any release."""
    digest = shake_128(f"{seed}:{label}".encode()).digest(bound.bit_length() // 8 + 9)
    return int.from_bytes(digest) % bound


class Sample:
    """Sampled cases come in increasing order, so that neighbours still share their set-up."""

    def __init__(self, total: int, size: int | None, seed: int) -> None:
        self._total, self._seed = total, seed
        self.size = total if size is None else min(size, total)
        # Strata differ in size by one; a random offset gives each case the same chance.
        self._offset = _random(seed, -1, max(self.size, 1))

    def cases(self, positions: Array) -> Array:
        if self.size == self._total:
            return positions
        return integers([self._case(position) for position in positions.tolist()], self._total)

    def _case(self, position: int) -> int:
        start = (position * self._total + self._offset) // self.size
        stop = ((position + 1) * self._total + self._offset) // self.size
        return start + _random(self._seed, position, stop - start)

    def positions(self, cases: Array) -> Array:
        """The stratum of each case."""
        if self.size == self._total:
            return cases
        strata = ((cases.astype(object) + 1) * self.size - self._offset - 1) // self._total
        return np.asarray(strata, np.int64)
