"""The values among which relations are sought, as plain records."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...fields import Element

# A root of unity: its code if it lies in F_q, and otherwise the element itself.
Sign = int | Element


@dataclass(frozen=True)
class ZetaFactor:
    """zeta(s; signs). No signs means all 1.

    With `star`, the degrees in the sum may be equal.

    >>> ZetaFactor((1, 2), (2, 1)).s
    (1, 2)
    """

    s: tuple[int, ...]
    signs: tuple[Sign, ...] = ()
    star: bool = field(default=False, repr=False)


@dataclass(frozen=True)
class PolylogFactor:
    """Li(s; u), the Carlitz multiple polylogarithm. It is zero if an entry of u is.

    With `star`, the indices in the sum may be equal.

    >>> PolylogFactor((2,), (FunctionField(3).theta,)).u
    (theta,)
    """

    s: tuple[int, ...]
    u: tuple[Element, ...]
    star: bool = field(default=False, repr=False)


Factor = ZetaFactor | PolylogFactor


class Letter(NamedTuple):
    """An entry of an index, with its argument; or, in a multizeta value, with None and its sign.

    The summation index of a `weak` letter may equal that of the letter before it.
    """

    s: int
    u: Element | None
    sign: Sign
    weak: bool = False


def letters_of(factor: Factor) -> tuple[Letter, ...]:
    """None is marked as weak."""
    if isinstance(factor, PolylogFactor):
        return tuple(Letter(n, u, 1) for n, u in zip(factor.s, factor.u, strict=True))
    signs = factor.signs or (1,) * len(factor.s)
    return tuple(Letter(n, None, e) for n, e in zip(factor.s, signs, strict=True))


def is_unsigned_zeta(factor: Factor) -> bool:
    return isinstance(factor, ZetaFactor) and set(factor.signs) <= {1}


@dataclass(frozen=True)
class Value:
    """The product of the factors and of Carlitz's period to the power `period`.

    A power of a factor repeats it. The label names the value in messages.

    >>> Value("period^2*zeta(1, 2)", 2, (ZetaFactor((1, 2)),)).weight
    5
    """

    label: str
    period: int = 0
    factors: tuple[Factor, ...] = ()

    @property
    def weight(self) -> int:
        return self.period + sum(sum(factor.s) for factor in self.factors)
