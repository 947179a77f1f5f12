"""Solve a block's equation, for the sign 1 and polynomials over K, by division in theta.

If S has no finite poles then neither has g, so everything lies in F_q[t][theta]. The map
g -> g (t - theta)^w - g^(1) is F_q[t]-linear, and takes theta^i to a polynomial whose leading
coefficient in theta is 1 or -1, with a different degree for each i, except for the one
i = w/(q - 1) where its two parts cancel. Dividing by all the others leaves a remainder, and S
is torsion exactly when that is a multiple over F_q(t) of the exception's own remainder.
"""

from operator import itemgetter

from ...algebra import Bivariate, FiniteField, Sparse, SparseEchelon, bivariate, dense, sparse
from .caching import cached_by_weight
from .monomials import PowersOfTheta
from .tags import Images, as_tags


def by_division(ring: PowersOfTheta, size: int) -> Images:
    return _images((ring.fq, ring.field.q, size))


class _Divisor:
    """Division by the images of the powers of theta, for one weight."""

    def __init__(self, fq: FiniteField, q: int, weight: int) -> None:
        self._fq, self._q, self._weight = fq, q, weight

    def images(self) -> Images:
        fq, exception = self._fq, SparseEchelon()
        power, left = divmod(self._weight, self._q - 1)
        if not left:
            image = bivariate.negated(self._minus_image([], [fq.zero] * power + [fq.one]))
            exception.append(self.rest(sparse(image)) | as_tags({power: fq.one}), abs)
        return Images(exception, self.rest)

    def rest(self, terms: Sparse) -> Sparse:
        """The remainder, with its tags."""
        point = dense(terms, max(terms, default=-1) + 1, self._fq.zero)
        # The image of theta^i is led by its twist from this i on.
        first = self._weight // (self._q - 1) + 1
        g: Bivariate = []
        while upper := bivariate.trimmed(point[self._q * first :: self._q]):
            part = [self._fq.zero] * first + bivariate.negated(upper)
            g, point = bivariate.add(g, part), self._minus_image(point, part)
        part = self._lower_quotient(point)
        return sparse(self._minus_image(point, part)) | as_tags(
            sparse(bivariate.negated(bivariate.add(g, part)))
        )

    def _minus_image(self, point: Bivariate, g: Bivariate) -> Bivariate:
        carry = bivariate.times_shift(g, self._fq.p, self._weight)
        return bivariate.add(
            bivariate.add(point, bivariate.twisted(g, self._q)), bivariate.negated(carry)
        )

    def _lower_quotient(self, point: Bivariate) -> Bivariate:
        """The g that clears the degrees from w up to below w q/(q - 1).

        From the top down, each coefficient passes through a division by each theta^e - t^e, and
        its twist then joins a lower coefficient of the point.
        """
        q, w, zero = self._q, self._weight, self._fq.zero
        size = min((w - 1) // (q - 1) + 1, len(point) - w)
        g = [zero] * size
        stages = [(step, [zero] * (size + step)) for step in bivariate.shift_steps(self._fq.p, w)]
        for i in reversed(range(size)):
            a = point[i + w]
            if (i + w) % q == 0 and (i + w) // q < size:
                a += g[(i + w) // q]
            for step, quotient in stages:
                if above := quotient[i + step]:
                    a += above.left_shift(step)
                    quotient[i + step] = zero
                quotient[i] = a
            g[i] = -a if w % 2 else a
        return bivariate.trimmed(g)


def _new_images(key: tuple[FiniteField, int, int]) -> Images:
    return _Divisor(*key).images()


_images = cached_by_weight(_new_images, itemgetter(2))
