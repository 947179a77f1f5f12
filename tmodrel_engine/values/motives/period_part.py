"""The multiple of omega^w that completes an expansion, read exactly from a few terms at infinity.

If D kills x = m_p - sum of g_b m_b, then x/(-omega)^w is a c in F_q(t). As m_p/omega^w vanishes
at the place, c is the constant term of the rest, to which finitely many known terms contribute.
"""

from collections.abc import Iterator
from functools import cache
from math import prod

from ...algebra import CheckError, Limit, Parts, Poly, Quotient, Sparse, add_part, sparse
from ...fields import Laurent
from ..blocks import t_length
from ..definitions import period_root_at
from .clearing import Remainder
from .local import Local
from .tate import TateAlgebra
from .words import Alphabet, Product, Word

CANCELLING = Limit("the number of terms that cancel at infinity in a relation", 2_000)

# Up to this many monomials of a coefficient are taken one by one, as they come again and again.
_FEW_MONOMIALS = 4


class PeriodPart:
    def __init__(self, alphabet: Alphabet, local: Local) -> None:
        self._alphabet, self._local = alphabet, local
        self._place, self._q = local.completion.place, alphabet.ring.field.q
        self._blocks: list[Remainder] = []
        # For each block, a lower bound for the order of its m over its product's power of omega.
        self._orders: list[int] = []
        self._block_order = cache(self._order_over_omega)
        # The products of the blocks whose constant term was taken out.
        self._vanishing: set[Product] = set()
        self._word_orders: dict[Word, int] = {(): 0}
        self._quotients: dict[tuple[Product, int, int, int], tuple[TateAlgebra, Laurent]] = {}
        self._monomial_order = cache(lambda m: self._place.valuation(alphabet.ring.element(m)))
        self._of_monomial = cache(lambda m, *key: self._principal_part({m: alphabet.fq.one}, *key))

    def add(self, block: Remainder) -> None:
        """Take note of the next block."""
        order = self._termwise_order(block)
        if block.product in self._vanishing:
            order = 1 - self._omega_order(block.weight - block.product.period)
        self._blocks.append(block)
        self._orders.append(order)

    def multiple(self, x: Remainder) -> tuple[Poly, Poly] | None:
        """The numerator and denominator of c, unless that is 0. The character must be 1.

        If x has a point, any c would do. One that makes x/omega^w vanish keeps later points sparse,
        so it is taken where the first terms give it.
        """
        local, exponent = self._local, x.weight - x.product.period
        # All terms lie in the completion times one power of omega, and c lies in the completion.
        if exponent % period_root_at(self._place).exponent:
            return None
        if x.point and self._termwise_order(x) + self._omega_order(exponent):
            return None
        terms, den = self._poles(x)
        if terms.keys() - {0} or any(local.twist(f) != f for f in terms.values()):
            if x.point:
                return None
            raise CheckError("a solution of D(x) = 0 is not a multiple of a power of omega")
        if x.point:
            self._vanishing.add(x.product)
        return (-local.restrict(terms[0]), local.restrict(den)) if terms else None

    def _poles(self, x: Remainder) -> Quotient:
        """The terms of -x/(-omega)^w that do not vanish at the place, by the order of the pole."""
        local, total = self._local, Parts()
        for product, g in self._in_products(x):
            exponent = x.weight - product.period
            terms = self._reaching(g.terms, self._order(product, exponent))
            if len(terms) > _FEW_MONOMIALS:
                principal = self._principal_part(terms, product, exponent)
                add_part(total, 0, principal, local.residue.one, local.embed(g.den))
                continue
            for monomial, f in terms.items():
                principal = self._of_monomial(monomial, product, exponent)
                add_part(total, 0, principal, local.embed(f), local.embed(g.den))
        return total[0].lowest() if total else Quotient({}, local.residue.one)

    def _in_products(self, x: Remainder) -> Iterator[tuple[Product, Quotient]]:
        """The sum of the g_b m_b in the functions of products, but for terms too small to count."""
        ring, parts, order = self._alphabet.ring, Parts(), self._monomial_order

        def add(taken: Parts) -> None:
            for b, (g, den) in taken.items():
                if min(map(order, g)) + (rest := self._block_order(b, x.weight)) <= 0:
                    add_part(parts, b, self._reaching(g, rest), ring.fq.one, den)

        add(x.taken)
        while parts:
            block, g = self._blocks[b := max(parts)], parts.pop(b)
            if block.scale:
                g = g.times(block.scale[1], block.scale[0])
            yield block.product, g
            earlier = block.taken.items()
            add({c: Quotient(ring.multiply(g.terms, h), -den * g.den) for c, (h, den) in earlier})

    def _order_over_omega(self, b: int, exponent: int) -> int:
        """A lower bound for that of m_b/omega^exponent."""
        return self._orders[b] + self._omega_order(exponent - self._blocks[b].product.period)

    def _reaching(self, g: Sparse, order: int) -> Sparse:
        """The terms of g whose product with a series of this order may not vanish at the place."""
        return {m: f for m, f in g.items() if self._monomial_order(m) + order <= 0}

    def _termwise_order(self, x: Remainder) -> int:
        """The least order of a term of x, over omega to its product's power of the period."""
        orders = (
            min(map(self._monomial_order, g.terms)) + self._block_order(b, x.product.period)
            for b, g in x.taken.items()
        )
        return min([self._order(x.product, 0), *orders])

    def _omega_order(self, exponent: int) -> int:
        """That of omega^-exponent."""
        return exponent * self._place.ramification_index // (self._q - 1)

    def _order(self, product: Product, exponent: int) -> int:
        """That of the product's words over omega^exponent."""
        return self._omega_order(exponent) + sum(map(self._word_order, product.words))

    def _principal_part(self, g: Sparse, block: Product, exponent: int) -> Sparse:
        """The terms of g m_block/(-omega)^weight that do not vanish at the place, by pole order."""
        lowest = min(map(self._monomial_order, g))
        length = 1 - self._order(block, exponent) - lowest
        CANCELLING.check(length)
        # Rounded up, so that many coefficients share a quotient.
        room = 1 << t_length(g).bit_length()
        if (key := (block, exponent, length, room)) not in self._quotients:
            letters = (self._alphabet.numerators[a] for word in block.words for a in word)
            t_degree = room + sum(t_length(numerator) - 1 for numerator in letters)
            algebra = TateAlgebra(self._local, self._alphabet.ring, length, t_degree)
            factors = (self._word_series(algebra, word) for word in block.words)
            self._quotients[key] = algebra, prod(factors, start=algebra.omega_inverse(exponent))
        algebra, quotient = self._quotients[key]
        return sparse(reversed(algebra.coefficients(algebra.expand(g, lowest) * quotient)))

    def _numerator_order(self, letter: int) -> int:
        if (u := self._alphabet.letters[letter].u) is not None:
            return self._place.valuation(u)
        return min(map(self._monomial_order, self._alphabet.numerators[letter]))

    def _word_order(self, word: Word) -> int:
        """The order of m_word, which is that of the first term of its series."""
        if word not in self._word_orders:
            letter, order = self._alphabet.letters[word[-1]], self._word_order(word[:-1])
            weight = letter.s if letter.weak else self._alphabet.weight(Product(0, (word,)))
            self._word_orders[word] = (
                self._numerator_order(word[-1])
                + (order if letter.weak else self._q * order)
                + weight * self._place.ramification_index
            )
        return self._word_orders[word]

    def _word_series(self, algebra: TateAlgebra, word: Word) -> Laurent:
        """m_word, from m_pa = (Q_a n_p + chi m_pa^(1))/(t - theta)^w; F_p for n_p if a is weak."""
        alphabet, letter = self._alphabet, word[-1]
        whole = Product(0, (word,))
        divide = algebra.shift_inverse() ** alphabet.weight(whole)
        term = algebra.expand(alphabet.numerators[letter], self._numerator_order(letter))
        if alphabet.letters[letter].weak:
            term *= self._word_series(algebra, word[:-1])
            term *= algebra.shift_inverse() ** alphabet.letters[letter].s
        else:
            if prefix := word[:-1]:
                term *= self._next(algebra, self._word_series(algebra, prefix), prefix)
            term *= divide
        total = term
        while (term := self._next(algebra, term, word) * divide).order < total.precision:
            total += term
        return total

    def _next(self, algebra: TateAlgebra, f: Laurent, word: Word) -> Laurent:
        """The twist of f, times the character of the word."""
        character = self._alphabet.fq.poly([self._alphabet.character(Product(0, (word,)))])
        return algebra.times(algebra.twist(f), character)
