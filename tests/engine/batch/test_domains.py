"""Where a polylogarithm converges, from the Newton polygon of its argument."""

import numpy as np
import pytest

from tmodrel_engine.batch.exact.kernels.bounds import NONE
from tmodrel_engine.batch.exact.polylogs import _domains
from tmodrel_engine.values import DOMAINS


@pytest.mark.parametrize("n", [2, 3, 27, 29, 30, 43, 63, 64])
@pytest.mark.parametrize(("q", "s"), [(2, 1), (3, 1), (4, 2)])
def test_roots_in_extensions_of_any_degree(n, q, s):
    """If u^n has the degree d, then Li(s; u) converges exactly if d/n < s q/(q - 1)."""
    sizes = np.arange(-n, 4 * n)
    degrees = np.full((len(sizes), n + 1), NONE)
    degrees[:, 0], degrees[:, -1] = 0, sizes
    expected = ["polydisc" if d * (q - 1) < n * s * q else "diverges" for d in sizes]
    for at_one_place in False, True:
        assert [DOMAINS[n] for n in _domains(q, (s,), [degrees], at_one_place)] == expected
