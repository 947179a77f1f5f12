"""F_q and its polynomial ring, on FLINT.

A *code* is the integer whose base-p digits are an element's coefficients in z.
FLINT's scalars are always truthy, so they are tested with `is_zero()`.
"""

import ctypes
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import count
from typing import Any, TypeAlias

import flint

from . import limits
from .errors import InputError, excerpt, whole

Poly: TypeAlias = flint.fq_default_poly
Scalar: TypeAlias = flint.fq_default


def prime_power(q: int) -> tuple[int, int]:
    """Return (p, k) with q = p^k."""
    q = whole(q, "q")
    limits.FIELD_ORDER.check(q)
    factors = flint.fmpz(q).factor() if q > 1 else []
    if len(factors) != 1:
        raise InputError(f"q = {excerpt(q)} is not a prime power")
    return int(factors[0][0]), int(factors[0][1])


class FiniteField:
    """F_q = F_p(z). Build it with `finite_field`, so that equal fields are one object."""

    def __init__(self, q: int, modulus: tuple[int, ...]) -> None:
        self.q, self.degree = q, len(modulus) - 1
        self.p = int(flint.fmpz(q).root(self.degree))
        self.modulus = modulus
        if self.degree == 1:
            context = flint.fq_default_ctx(q)
            self.z = context(-modulus[0])
        else:
            defining = flint.fmpz_mod_poly_ctx(self.p)(list(modulus))
            context = flint.fq_default_ctx(modulus=defining, var="z")
            self.z = context.gen()
        ring = flint.fq_default_poly_ctx(context)
        # python-flint segfaults when the collector clears a context before its polynomials,
        # as it does at exit. One reference that is never released keeps the context whole.
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(ring))
        # Both contexts also accept lists, which their type stubs do not say.
        self.scalars: Callable[[Any], Scalar] = context
        self.ring: Callable[[Any], Poly] = ring
        self.zero, self.one, self.x = ring.zero(), ring.one(), ring.gen()

    def __reduce__(self) -> tuple[object, ...]:
        return finite_field, (self.q, self.modulus)

    def digits(self, code: int) -> list[int]:
        return [code // self.p**i % self.p for i in range(self.degree)]

    def scalar(self, code: int) -> Scalar:
        return self.scalars(code if self.degree == 1 else self.digits(code))

    def code(self, scalar: Scalar) -> int:
        if self.degree == 1:
            return int(scalar)
        if scalar.is_zero():
            return 0
        if scalar.is_one():
            return 1
        code = 0
        for digit in reversed(scalar.to_list()):
            code = code * self.p + int(digit)
        return code

    def poly(self, codes: Iterable[int]) -> Poly:
        """The polynomial with these coefficients, from the constant up."""
        return self.ring([self.scalar(code) for code in codes])

    def codes(self, poly: Poly) -> list[int]:
        # Indexing is twice as fast as FLINT's own list of coefficients.
        coefficients = map(poly.__getitem__, range(len(poly)))
        return list(map(int if self.degree == 1 else self.code, coefficients))

    def numbered(self, number: int) -> Poly:
        """The polynomial whose codes are the base-q digits of the number."""
        codes = []
        while number:
            number, code = divmod(number, self.q)
            codes.append(code)
        return self.poly(codes)


def _default_modulus(p: int, degree: int) -> tuple[int, ...]:
    return tuple(int(c) for c in flint.fq_default_ctx(p, degree).modulus().coeffs())


@cache
def conway_polynomial(q: int) -> tuple[int, ...]:
    """Its coefficients from the constant up; for a prime, z minus the least primitive root."""
    p, degree = prime_power(q)
    if degree > 1:
        return _default_modulus(p, degree)
    cofactors = [(p - 1) // int(prime) for prime, _ in flint.fmpz(p - 1).factor()]
    root = next(g for g in count(1) if all(pow(g, e, p) != 1 for e in cofactors))
    return (-root % p, 1)


_interned = cache(FiniteField)


def finite_field(q: int, modulus: Sequence[int] | None = None) -> FiniteField:
    """F_q, where z is a root of the monic irreducible `modulus` (by default, Conway's)."""
    q = q if type(q) is int else whole(q, "q")
    return _interned(q, conway_polynomial(q) if modulus is None else tuple(modulus))


def extension_field(fq: FiniteField, degree: int) -> FiniteField:
    """A field of q^degree elements, for a degree above 1. The limit on q does not apply to it."""
    return _interned(fq.q**degree, _default_modulus(fq.p, fq.degree * degree))
