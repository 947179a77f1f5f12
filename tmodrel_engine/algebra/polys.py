"""Small operations on FLINT's polynomials over F_q."""

from collections.abc import Iterable, Iterator, Sequence

from . import limits
from .finite_fields import Poly

Vector = list[Poly]


def inflate(f: Poly, power: int) -> Poly:
    """f(x^power), which is f^power when the power is one of q."""
    degree = len(f) - 1
    if degree < 1 or power == 1:
        return f
    if degree * power > limits.TWISTED_DEGREE.most:
        limits.TWISTED_DEGREE.check(degree * power)
    return f.inflate(power)


def reverse(f: Poly, degree: int) -> Poly:
    """x^degree f(1/x), for a degree no less than that of f."""
    return f.reverse().left_shift(degree - f.degree()) if f else f


def lcm(first: Poly, others: Iterable[Poly]) -> Poly:
    """The least common multiple of monic polynomials."""
    for f in others:
        if len(f) > 1 and f != first:
            first = f if len(first) == 1 else first * (f // first.gcd(f))
    return first


def content(first: Poly, others: Iterable[Poly]) -> Poly:
    """The greatest common divisor."""
    for f in others:
        if first.is_one():
            break
        first = first.gcd(f)
    return first


def multiplicity(f: Poly, factor: Poly) -> int:
    """The largest n such that factor^n divides the nonzero f."""
    if len(f) <= len(factor):
        return int(len(f) == len(factor) and (f == factor or not f % factor))
    quotient, remainder = f.divmod(factor)
    if remainder:
        return 0
    if len(quotient) < len(factor):
        return 1
    square = factor * factor
    if not (pairs := multiplicity(quotient, square)):
        return 1 if quotient % factor else 2
    return 1 + 2 * pairs + (0 if (quotient // square**pairs) % factor else 1)


def digits_in_base(f: Poly, base: Poly, count: int) -> Iterator[tuple[int, Poly]]:
    """The places and digits of f in the base, of which there are at most `count`, without zeros."""
    if count == 1 and f:
        yield 0, f
    elif f:
        half = count // 2
        upper, lower = divmod(f, base**half)
        yield from digits_in_base(lower, base, half)
        yield from (
            (half + place, digit) for place, digit in digits_in_base(upper, base, count - half)
        )


def prime_factors(f: Poly) -> list[Poly]:
    """The monic irreducible factors of the nonzero f."""
    return [prime for prime, _ in f.factor()[1]] if f.degree() > 0 else []


def coprime_base(polys: Iterable[Poly], known: Sequence[Poly] = ()) -> list[Poly]:
    """Pairwise coprime squarefree polynomials, of whose powers each of `polys` is a product.

    The result refines `known`, itself such a base. It serves for a list of primes without
    the cost of factoring.
    """
    base = list(known)
    for f in polys:
        if f.degree() < 1 or f in base:
            continue
        for piece, _ in f.factor_squarefree()[1] if f.degree() > 1 else [(f.monic(), 1)]:
            refined = []
            for old in base:
                common = old.gcd(piece)
                piece = piece // common
                refined += [common, old // common]
            base = [b for b in (*refined, piece) if b.degree() > 0]
    return base


def combination(weights: Iterable[Poly], rows: Sequence[Sequence[Poly]]) -> Vector:
    """The sum of weights[i] * rows[i]; there is at least one row."""
    total = [rows[0][0].context().zero()] * len(rows[0])
    for weight, row in zip(weights, rows, strict=False):
        for k, f in enumerate(row) if weight else ():
            if f:
                total[k] += weight * f
    return total


def concatenate(pieces: Sequence[Poly], stride: int) -> Poly:
    """The sum of pieces[i] * x^(i * stride), by halves so that the cost stays near linear."""
    if len(pieces) == 1 or not any(pieces):
        return pieces[0]
    half = len(pieces) // 2
    upper = concatenate(pieces[half:], stride).left_shift(half * stride)
    return concatenate(pieces[:half], stride) + upper


def cut(f: Poly, stride: int, count: int) -> Vector:
    """Undo `concatenate` for `count` pieces of degree less than the stride."""
    if count == 1 or not f:
        return [f] * count
    half = count // 2
    lower, upper = f.truncate(half * stride), f.right_shift(half * stride)
    return cut(lower, stride, half) + cut(upper, stride, count - half)
