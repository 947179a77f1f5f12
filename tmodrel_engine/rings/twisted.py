"""The ring L[t, tau], where t is central and tau * a = a^q * tau."""

from collections.abc import Iterable
from typing import Any, Generic, Protocol, Self, TypeVar

from ..algebra import InputError
from ..notation import Formula, monomial, sage, sum_text

Key = TypeVar("Key")


class Coefficient(Protocol):
    def __add__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __neg__(self) -> Self: ...
    def __bool__(self) -> bool: ...
    def inverse(self) -> Self: ...
    def twist(self, times: int = 1) -> Self: ...


C = TypeVar("C", bound=Coefficient)


def collect(terms: Iterable[tuple[Key, C]]) -> dict[Key, C]:
    """Add up the coefficients of equal keys, and drop those that vanish."""
    total: dict[Key, C] = {}
    for key, a in terms:
        total[key] = total[key] + a if key in total else a
    return total if all(total.values()) else {key: a for key, a in total.items() if a}


class Twisted(Formula, Generic[C]):
    """The sum of terms[k, m] * t^m * tau^k. Without tau it serves as L[t]."""

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[tuple[int, int], C]] = ()) -> None:
        self.terms = collect(terms) if terms else {}

    @classmethod
    def in_t(cls, coefficients: Iterable[C]) -> "Twisted[C]":
        return cls(((0, m), a) for m, a in enumerate(coefficients))

    @property
    def tau_degree(self) -> int:
        return max((k for k, _ in self.terms), default=-1)

    @property
    def t_degree(self) -> int:
        return max((m for _, m in self.terms), default=-1)

    def tau_coefficient(self, k: int) -> "Twisted[C]":
        """The coefficient of tau^k, in L[t]."""
        return Twisted(((0, m), a) for (j, m), a in self.terms.items() if j == k)

    def twist(self, times: int = 1) -> "Twisted[C]":
        """Raise each coefficient to the power q^times."""
        return Twisted((key, a.twist(times)) for key, a in self.terms.items())

    def scaled(self, factor: C) -> "Twisted[C]":
        """factor * self."""
        return Twisted((key, factor * a) for key, a in self.terms.items())

    def __call__(self, x: C) -> "Twisted[C]":
        """Act on an element of L, which gives one of L[t]."""
        return Twisted(((0, m), a * x.twist(k)) for (k, m), a in self.terms.items())

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Twisted) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __add__(self, other: "Twisted[C]") -> "Twisted[C]":
        return Twisted([*self.terms.items(), *other.terms.items()])

    def __neg__(self) -> "Twisted[C]":
        return Twisted((key, -a) for key, a in self.terms.items())

    def __sub__(self, other: "Twisted[C]") -> "Twisted[C]":
        return self + -other

    def __mul__(self, other: "Twisted[C]") -> "Twisted[C]":
        twists = {k: other.twist(k) if k else other for k in {k for k, _ in self.terms}}
        return Twisted(
            ((k + j, m + n), a * b)
            for (k, m), a in self.terms.items()
            for (j, n), b in twists[k].terms.items()
        )

    def __divmod__(self, divisor: "Twisted[C]") -> tuple["Twisted[C]", "Twisted[C]"]:
        """Euclidean division in L[t]."""
        top = divisor.t_degree
        inverse = divisor.terms[0, top].inverse()
        lower = [(m, -b) for (_, m), b in divisor.terms.items() if m < top]
        rest, quotient = dict(self.terms), []
        for shift in range(self.t_degree - top, -1, -1):
            if lead := rest.pop((0, shift + top), None):
                a = lead * inverse
                quotient.append(((0, shift), a))
                for m, b in lower:
                    key = 0, shift + m
                    rest[key] = rest[key] + a * b if key in rest else a * b
        return Twisted(quotient), Twisted(rest.items())

    def gcd(self, other: "Twisted[C]") -> "Twisted[C]":
        """The monic greatest common divisor in L[t]."""
        a, b = self, other
        while b:
            a, b = b, divmod(a, b)[1]
        return a.scaled(a.terms[0, a.t_degree].inverse())

    def text(self, variable: str) -> str:
        ordered = sorted(self.terms, key=lambda key: (key[0], -key[1]))
        return sum_text(
            (
                str(self.terms[k, m]),
                "*".join(filter(None, [monomial(variable, m), monomial("tau", k)])),
            )
            for k, m in ordered
        )

    def __str__(self) -> str:
        return self.text("t")

    def to_sage(self) -> Any:
        """An operator in L[tau] as an Ore polynomial of SageMath."""
        if self.t_degree > 0:
            raise InputError(f"{self} holds t, so it is no Ore polynomial in tau")
        if not self:
            return sage().ZZ.zero()
        some: Any = next(iter(self.terms.values()))
        terms = (self.terms.get((k, 0), some.field.zero) for k in range(self.tau_degree + 1))
        return some.field.sage_operator(list(terms))


def dot(left: Iterable[Twisted[C]], right: Iterable[Twisted[C]]) -> Twisted[C]:
    products = (a * b for a, b in zip(left, right, strict=True) if a and b)
    return Twisted(term for product in products for term in product.terms.items())
