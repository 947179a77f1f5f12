"""Letters, words and products of words, and the difference equation of a product's function."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import combinations_with_replacement, product
from math import comb, factorial, prod
from typing import NamedTuple

from ...algebra import Sparse, scaled
from ..blocks import Monomials
from ..definitions import Constants, Factor, Letter, Value, anderson_thakur, letters_of

# The numbers of its letters in the alphabet.
Word = tuple[int, ...]


class Product(NamedTuple):
    """A power of the period, times words that are not empty, in sorted order."""

    period: int
    words: tuple[Word, ...] = ()


class Alphabet:
    """The letters of one problem, and the numerator Q of each: its u, or else H_(s-1)."""

    def __init__(self, ring: Monomials, constants: Constants) -> None:
        self.ring, self.fq, self._code = ring, ring.fq, cache(constants.code)
        self.letters: list[Letter] = []
        self.numerators: list[Sparse] = []
        self._numbers: dict[Letter, int] = {}

    def product_of(self, value: Value) -> Product:
        return Product(value.period, tuple(sorted(map(self._word, value.factors))))

    def _word(self, factor: Factor) -> Word:
        first, *later = letters_of(factor)
        later = [letter._replace(weak=True) for letter in later] if factor.star else later
        return tuple(map(self._number, (first, *later)))

    def _number(self, letter: Letter) -> int:
        if letter not in self._numbers:
            self._numbers[letter] = len(self.letters)
            self.letters.append(letter)
            self.numerators.append(
                self.ring.from_bivariate(anderson_thakur(self.fq, self.ring.field.q, letter.s - 1))
                if letter.u is None
                else self.ring.expand(letter.u)
            )
        return self._numbers[letter]

    def weight(self, p: Product) -> int:
        return p.period + sum(self.letters[a].s for word in p.words for a in word)

    def character(self, p: Product) -> int:
        """The code of the product of the signs."""
        signs = (self.letters[a].sign for word in p.words for a in word)
        factors = (self.fq.scalar(self._code(sign)) for sign in signs if sign != 1)
        return self.fq.code(prod(factors, start=self.fq.scalar(1)))

    def shortened(self, p: Product) -> Iterator[tuple[Product, int, Word]]:
        """Each way to take an ending from some of the words, but not from none.

        Yield what is left, how often it arises modulo the characteristic, and the letters taken.
        D(m_p) is the sum of the n of what is left, times that count and the Q of those letters.
        """
        if len(p.words) == 1:
            # The common case, without the multinomial theorem.
            (word,) = p.words
            for kept in self._cuts(word)[1:]:
                yield Product(p.period, (word[:kept],) if kept else ()), 1, word[kept:]
            return
        for choice in product(*map(self._ways, self._digits(p))):
            cuts = [cut for _, some in choice for cut in some]
            if taken := tuple(a for word, kept in cuts for a in word[kept:]):
                words = tuple(sorted(word[:kept] for word, kept in cuts if kept))
                yield Product(p.period, words), prod(n for n, _ in choice) % self.fq.p, taken

    def term_count(self, p: Product) -> int:
        """How many terms `shortened` yields."""
        digits = self._digits(p)
        return prod(comb(len(self._cuts(word)) + digit - 1, digit) for word, digit, _ in digits) - 1

    def _cuts(self, word: Word) -> range:
        """How many letters can be left, once those whose index is 0 are taken."""
        kept = len(word) - 1
        while self.letters[word[kept]].weak:
            kept -= 1
        return range(len(word), kept - 1, -1)

    def _digits(self, p: Product) -> Iterator[tuple[Word, int, int]]:
        """The words as a product of powers word^(digit * place), from their exponents in base p."""
        for word, exponent in Counter(p.words).items():
            place = 1
            while exponent:
                exponent, digit = divmod(exponent, self.fq.p)
                if digit:
                    yield word, digit, place
                place *= self.fq.p

    def _ways(self, power: tuple[Word, int, int]) -> Iterator[tuple[int, list[tuple[Word, int]]]]:
        """The terms of the multinomial theorem: a coefficient, and where each factor is cut."""
        word, digit, place = power
        for cuts in combinations_with_replacement(self._cuts(word), digit):
            count = factorial(digit) // prod(map(factorial, Counter(cuts).values()))
            yield count, [(word, kept) for kept in cuts] * place

    def numerator(self, count: int, taken: Word) -> Sparse:
        """The count times the Q of the letters."""
        total = scaled(self.numerators[taken[0]], self.fq.ring(count))
        for a in taken[1:]:
            total = self.ring.multiply(total, self.numerators[a])
        return total
