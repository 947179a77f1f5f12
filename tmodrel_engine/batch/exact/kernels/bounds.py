"""Bound the poles of x from the leading equations, as `modules.relations.escape.bounds` does.

Over K heights are integers, so they are rounded down. At infinity they may also be negative.
"""

import numpy as np

from ....arrays import Array
from ....compilation import subroutine
from .memory import ONE, TooLargeError, new
from .polynomials import divided, gcd, lcm, multiplicity, product, squarefree_factor


def record(names: str) -> "np.dtype[np.void]":
    return np.dtype([(name, np.int64) for name in names.split()])


# Coordinate j leads the equation of the rule terms from `first` to before `stop`, with the exponent
# `power`. `ranked` is the coordinate of rank j. The other fields are the kernels' own, for a case.
COORDINATE = record(
    "first stop power block ranked side_denominator side_height known height offset "
    "allowed size common extra inside outside shared cofactor"
)
# A coefficient, which is a step's `value`, times a twist of a coordinate of x or of y; or else
# a coefficient of the polynomial in t that leads.
RULE_TERM = record("kind exponent source value height")
UNKNOWN, KNOWN, LEADING = range(3)

# The height of zero.
NONE = -(1 << 60)
_HIGHEST = 1 << 16
_MOST_FACTORS = 64


@subroutine
def height_at_infinity(m: Array, numerator: int, denominator: int) -> int:
    return int(m[numerator] - m[denominator]) if m[numerator] else NONE


@subroutine
def _refine(m: Array, base: int, f: int) -> None:
    """Make the monic f a product of powers of a list of pairwise coprime squarefree polynomials."""
    index = 1
    while m[f] > 1:
        if m[base] == _MOST_FACTORS:
            raise TooLargeError
        if index > m[base]:
            m[base] += 1
            m[base + index], f = squarefree_factor(m, f)
            continue
        old = m[base + index]
        common = gcd(m, f, old)
        if m[common] == 1:
            index += 1
            continue
        if m[common] < m[old]:
            m[base] += 1
            m[base + index], m[base + m[base]] = common, divided(m, old, common)[0]
        f = ONE if f == common else divided(m, f, common)[0]


@subroutine
def _highest_term(box: Array, rules: Array, j: int, in_offsets: bool) -> int:
    """The largest height on the right of the equation of x_j, less that of what leads it."""
    most, lead, x = NONE, 0, box[j]
    for number in range(x.first, x.stop):
        term = rules[number]
        source = box[term.source]
        if term.height == NONE:
            continue
        if term.kind == LEADING:
            lead = max(lead, term.height)
            continue
        height = source.known if term.kind == KNOWN else source.height
        if in_offsets and term.kind == UNKNOWN and source.block == x.block:
            height = source.offset if term.exponent == x.power else 0
        if height != NONE:
            most = max(most, term.height + term.exponent * height)
    return most - lead


@subroutine
def _bound_heights(m: Array, box: Array, rules: Array, at_infinity: bool) -> None:
    """Upper bounds at one prime, for one diagonal block after another."""
    start = 0
    while start < len(box):
        stop, largest = start, 0
        # With m the largest height, height(x_j) <= offset + m/q, so m is at most twice an offset.
        while stop < len(box) and box[box[stop].ranked].block == box[box[start].ranked].block:
            x = box[box[stop].ranked]
            x.offset = -(-max(_highest_term(box, rules, box[stop].ranked, True), 0) // x.power)
            stop, largest = stop + 1, max(largest, x.offset)
            if largest > _HIGHEST:
                raise TooLargeError
        for rank in range(start, stop):
            box[box[rank].ranked].height = 2 * largest
        changed = True
        while changed:
            changed = False
            for rank in range(start, stop):
                x = box[box[rank].ranked]
                # At infinity, this height leaves only zero.
                least = -m[x.allowed] if at_infinity else 0
                bound = max(_highest_term(box, rules, box[rank].ranked, False) // x.power, least)
                if bound < x.height:
                    x.height, changed = bound, True
        start = stop


@subroutine
def bound_poles(m: Array, box: Array, rules: Array, values: Array, points: Array) -> None:
    """Set each coordinate's `allowed` denominator, and the `size` of its numerators in V."""
    base = new(m, _MOST_FACTORS)
    m[base] = 0
    for term in rules:
        _refine(m, base, values[term.value, 1])
    for j in range(len(box)):
        x = box[j]
        x.allowed, x.side_denominator, x.side_height = ONE, ONE, NONE
        for i in range(len(points)):
            numerator, denominator = points[i, j, 0], points[i, j, 1]
            x.side_denominator = lcm(m, denominator, x.side_denominator)
            x.side_height = max(x.side_height, height_at_infinity(m, numerator, denominator))
        _refine(m, base, x.side_denominator)
    for factor in m[base + 1 : base + 1 + m[base]]:
        for term in rules:
            numerator, denominator = values[term.value, 0], values[term.value, 1]
            is_seen = m[numerator] and term.kind != LEADING
            term.height = multiplicity(m, denominator, factor) if is_seen else NONE
        for x in box:
            x.known = multiplicity(m, x.side_denominator, factor)
            x.known = NONE if x.side_height == NONE else x.known
        _bound_heights(m, box, rules, False)
        for x in box:
            for _ in range(x.height):
                x.allowed = product(m, x.allowed, factor)
    for term in rules:
        term.height = height_at_infinity(m, values[term.value, 0], values[term.value, 1])
    for x in box:
        x.known = x.side_height
    _bound_heights(m, box, rules, True)
    for x in box:
        x.size = max(x.height + m[x.allowed], 0)
