"""Limits on size. FLINT aborts the process when memory runs out, so sizes are checked first."""

from dataclasses import dataclass

from .errors import LimitError


@dataclass(frozen=True)
class Limit:
    """The largest value allowed for one quantity."""

    quantity: str
    most: int

    def check(self, value: int) -> None:
        if value > self.most:
            shown = f"{value:,}" if value < 10**18 else f"about 2^{value.bit_length() - 1}"
            raise LimitError(f"{self.quantity} would be {shown}; the limit is {self.most:,}")


FIELD_ORDER = Limit("q", 2**31)
EXPRESSION_LENGTH = Limit("the length of the expression", 1_000_000)
NESTING = Limit("the nesting depth", 100)
INTEGER_DIGITS = Limit("the number of digits in an integer", 1000)
INPUT_DEGREE = Limit("the degree in theta", 1_000_000)
INPUT_TERMS = Limit("the number of products in the expansion", 100_000)
T_DEGREE = Limit("the degree in t", 100_000)
TAU_DEGREE = Limit("the degree in tau", 100)
TWISTED_DEGREE = Limit("the degree in theta after a Frobenius twist", 50_000_000)
EXTENSION_DEGREE = Limit("the degree of the extension", 64)
CURVE_DEGREE = Limit("the degree in theta of the extension's monic model", 10_000)
DIMENSION = Limit("the dimension", 2048)
BASIS = Limit("the dimension over F_q of a space whose basis is written out", 10_000)
POINTS = Limit("the number of points", 10_000)
WEIGHT = Limit("the weight", 2048)
DEPTH = Limit("the depth", 100)
PRECISION = Limit("the number of terms of the series", 10_000_000)
