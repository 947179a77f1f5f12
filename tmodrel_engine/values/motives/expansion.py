"""Expand the function of every product in blocks: functions that are independent over L(t).

docs/values-proof.md defines m, n and D, and proves each step. The products of one weight and one
character are treated in turn, and the point of each is cleared one lighter block at a time.
"""

from collections import defaultdict
from collections.abc import Mapping

from ...algebra import Limit, Parts, Quotient, add_part, collector_paused, content, lcm, scaled
from ..blocks import BlockEquations, PowersOfTheta
from ..definitions import naming
from .clearing import Clearing, Remainder, sign_ratio
from .period_part import PeriodPart
from .words import Alphabet, Product

EQUATION_TERMS = Limit("the number of terms in the equations of the values' prefixes", 300_000)


def _complexity(x: Remainder) -> tuple[int, int, int]:
    """The simplest products become the blocks, which keeps every later point sparse."""
    terms = sum(len(part.terms) for part in x.point.values())
    return sum(map(len, x.product.words)), len(x.point), terms


class Blocks:
    """The blocks that the products and their prefixes need, and the expansions in them.

    Without a `period_part`, the period is taken to be 0.
    """

    def __init__(
        self, alphabet: Alphabet, labels: Mapping[Product, str], period_part: PeriodPart | None
    ) -> None:
        self._alphabet, self._period_part = alphabet, period_part
        self._ring, self._fq = alphabet.ring, alphabet.fq
        self._one = Quotient(self._ring.one, self._fq.one)
        self._blocks: list[Remainder] = []
        self._periods: dict[int, int] = {}
        self._equations = BlockEquations(self._ring)
        # n_p is the sum of _twisted[p][b] n_b, for each p that a heavier product needs.
        self._twisted: dict[Product, Parts] = {}
        # Each given F_p(theta) in those of the blocks of its weight, once theta is put for t.
        self.coordinates: dict[Product, Quotient] = {}

        self._given, self._labels = labels.keys(), dict(labels)
        self._prefixes = self._all_prefixes()
        classes = defaultdict(list)
        for p in sorted(self._labels):
            classes[alphabet.weight(p), alphabet.character(p)].append(p)
        with collector_paused():
            for (weight, character), members in sorted(classes.items()):
                self._expand(weight, character, members)

    def _all_prefixes(self) -> set[Product]:
        """The products that the equations lead to. Each gets the label of a value that needs it."""
        found: set[Product] = set()
        waiting, terms = list(self._labels), 0
        for longer in waiting:
            terms += self._alphabet.term_count(longer)
            with naming(self._labels[longer]):
                EQUATION_TERMS.check(terms)
            for p, _, _ in self._alphabet.shortened(longer):
                found.add(p)
                if p not in self._labels:
                    self._labels[p] = self._labels[longer]
                    waiting.append(p)
        return found

    def _expand(self, weight: int, character: int, members: list[Product]) -> None:
        """Treat the products of one weight and character, once all lighter ones are expanded."""
        waiting = [Remainder(p, weight, character, self._point(p), {}) for p in members if p.words]
        # A block that is cleared thoroughly mostly has a point of one term, whose multiples are
        # cheap to take. That repays the work only where there are many words for the weight.
        words = sum(len(p.words) == 1 for p in members)
        thorough = words >= weight and isinstance(self._ring, PowersOfTheta)
        new_block = self._cleared_block if thorough else self._plain_block
        if Product(weight) in members:
            self._period(weight)
        clearing = self._clearing(weight, character, waiting)
        waiting.sort(key=_complexity, reverse=True)
        while waiting:
            x = waiting.pop()
            with naming(self._labels[x.product]):
                clearing.clear(x, thorough=thorough)
                expansion = new_block(x, clearing) if x.point else self._with_period(x)
            # Common factors pile up along a deep word. Among many words, they cost less than this.
            if not thorough and x.product in self._prefixes:
                expansion = {b: g.lowest() for b, g in expansion.items()}
            self._record(x, expansion)

    def _point(self, p: Product) -> Parts:
        point: Parts = {}
        for prefix, count, taken in self._alphabet.shortened(p):
            numerator = self._alphabet.numerator(count, taken)
            is_one = numerator == self._one.terms
            for b, (terms, den) in self._twisted[prefix].items():
                product = terms if is_one else self._ring.multiply(numerator, terms)
                add_part(point, b, product, self._fq.one, den)
        return point

    def _clearing(self, weight: int, character: int, waiting: list[Remainder]) -> Clearing:
        """One that is ready for the first step of each remainder."""
        expected: dict[int, dict[int, Product]] = defaultdict(dict)
        for x in waiting:
            if x.point:
                last = max(x.point)
                expected[last].update(dict.fromkeys(x.point[last].terms, x.product))
        clearing = Clearing(self._equations, self._blocks, weight, character)
        for b, products in expected.items():
            with naming(self._labels[products[max(products, key=self._ring.priority)]]):
                clearing.prepare(b, products)
        return clearing

    def _with_period(self, x: Remainder) -> Parts:
        """Take the period's part from a cleared remainder, and return all that has been taken."""
        if x.character == 1 and self._period_part and (c := self._period_part.multiple(x)):
            x.taken[self._period(x.weight)] = self._one.times(*c)
        return x.taken

    def _plain_block(self, x: Remainder, clearing: Clearing) -> Parts:
        """Make a block of the product's own function, and return the expansion of that."""
        point = {b: part.lowest() for b, part in self._point(x.product).items()}
        expansion = {self._new_block(x._replace(point=point, taken={})): self._one}
        minus_taken = {b: Quotient(terms, -den) for b, (terms, den) in x.taken.items()}
        clearing.add_pivot(x.point, minus_taken | expansion)
        return expansion

    def _cleared_block(self, x: Remainder, clearing: Clearing) -> Parts:
        """Make a block of the remainder, and return the expansion of its product."""
        taken, (terms, den) = self._with_period(x), x.point[max(x.point)]
        # Without its content, a point brings fewer denominators.
        num = content(self._fq.zero, terms.values())
        point = {b: part.times(den, num).lowest() for b, part in x.point.items()}
        new = self._new_block(x._replace(point=point, scale=(num, den)))
        clearing.add_pivot(point, {new: self._one})
        return taken | {new: self._one.times(num, den).lowest()}

    def _period(self, weight: int) -> int:
        """The number of the block of this power of the period."""
        if weight not in self._periods:
            block = Remainder(Product(weight), weight, 1, {}, {})
            self._periods[weight] = self._new_block(block)
            self._record(block, {self._periods[weight]: self._one})
        return self._periods[weight]

    def _new_block(self, block: Remainder) -> int:
        self._blocks.append(block)
        if self._period_part:
            self._period_part.add(block)
        return len(self._blocks) - 1

    def _record(self, x: Remainder, expansion: Parts) -> None:
        """Keep what is needed of m_p = sum of expansion[b] m_b, for the product p of x."""
        fq, blocks = self._fq, self._blocks
        if x.product in self._given:
            # The coefficient of a block of the same weight lies in F_q(t): it is a multiple of 1.
            monomial, unit = next(iter(self._one.terms.items()))
            top = {b: g for b, g in expansion.items() if blocks[b].weight == x.weight}
            den = lcm(fq.one, (g.den for g in top.values()))
            terms = {b: g.terms[monomial] * (den // g.den) for b, g in top.items()}
            self.coordinates[x.product] = Quotient(terms, den * unit)
        if x.product in self._prefixes:
            twisted = self._twisted[x.product] = {}
            for b, (terms, den) in expansion.items():
                sign = sign_ratio(fq, x.character, blocks[b].character)
                terms = self._ring.twist(terms)
                twisted[b] = Quotient(terms if sign == 1 else scaled(terms, fq.poly([sign])), den)
