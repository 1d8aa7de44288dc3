"""The exact comparison of two apexes, for the cases that the scans' filters cannot decide.

This is the in-circle test of Observation 4.1 in Asano, Mulzer, Rote and Wang, and the rule for ties
that they leave open.
"""

from .._exact.determinant import (
    LOWER_LEFT,
    LOWER_RIGHT,
    UPPER_LEFT,
    UPPER_RIGHT,
    determinant_sign,
    set_entry,
)
from .._runtime.compiler import TYPE_CHECKING, const, inline, micropython, object, ptr32
from .._runtime.word import every, extent, headroom, magnitude
from .._store.layout import INDEX, X, Y
from .cotangent import LOCAL_BITS, cross_of, dot_of, local
from .step import CELLS, MATRIX, MODE, P, Q, differ

if TYPE_CHECKING:
    from array import array

# A row of the matrix for each of the two points. The determinant is positive if s is the better.
_DOT_R = const(MATRIX + UPPER_LEFT)
_CROSS_R = const(MATRIX + UPPER_RIGHT)
_DOT_S = const(MATRIX + LOWER_LEFT)
_CROSS_S = const(MATRIX + LOWER_RIGHT)

# A vector of 14 bits is at least 2^13 long, and rounding moves it by less than sqrt(2). That turns
# it by about 2^-12.5 at most. Of the three products that follow, two are rounded, at lengths of at
# least 2^12 and 2^11. So the angle of the last is off by 4 + 2 + 4 times that, which is below 2^-9.
_ANGLE_BITS = const(9)

COMPARISON_COST = const(10)  # between what the filter takes and what the exact test does


@inline
def _heading(words: ptr32, start: int, end: int) -> "tuple[int, int]":
    """The way between two points, scaled to 14 bits. From a point to itself, it is down."""
    x = words[end + X] - words[start + X]
    y = words[end + Y] - words[start + Y]
    if not x | y:
        y = -1
    scale = headroom(extent(x, y) | 1, 0)
    return local(x, scale), local(y, scale)


@micropython.viper
def is_better_apex(words: ptr32, s: int, r: int, side: int, boxed: object) -> int:
    """Whether the point at `s` is a better apex than that at `r`, which is 0 if there is none.

    `boxed` is `words` as an object, to pass on.

    Take the points as complex numbers, with * for the conjugate. Then s lies on the
    wanted side if the first two of these factors have a negative imaginary part, and in the circle
    if all four have a positive one:

        side (q - p) · (s - a)* · (s - r) · (r - b)*,   where a and b are p and q, in either order

    Only their directions count, so each has a scale of its own. That decides long thin triangles,
    as along a track, which one scale for all cannot.
    """
    if not (differ(words, s, P) and differ(words, s, Q)):
        return 0
    if not differ(words, s, r):
        return int(words[s + INDEX] < words[r + INDEX])
    for a in every(P, Q, Q - P):
        real = side << 2 * LOCAL_BITS
        imaginary = 0
        for factor in every(0, 3, 1):
            start = P + Q - a if factor == 3 else (r if factor == 2 else a * factor)
            end = r if factor == 3 else (s if factor else Q)
            x, y = _heading(words, start, end)
            if factor & 1:
                y = 0 - y
            real >>= LOCAL_BITS
            imaginary >>= LOCAL_BITS
            real, imaginary = real * x - imaginary * y, real * y + imaginary * x
            if factor & 1:
                if magnitude(imaginary) <= magnitude(real) >> _ANGLE_BITS:
                    break
                if factor == 3 or imaginary > 0 or not r:
                    return int(imaginary > 0 if factor == 3 else imaginary < 0)
    return int(_is_better_exactly(boxed, s, r, side))


def _is_better_exactly(words: "array[int]", s: int, r: int, side: int) -> bool:
    px, py = words[P + X], words[P + Y]
    qx, qy = words[Q + X] - px, words[Q + Y] - py
    sx, sy = words[s + X] - px, words[s + Y] - py
    rx, ry = words[r + X] - px, words[r + Y] - py
    ux, uy = qx * side, (qy if qx or qy else -1) * side
    if not (abs(qx) | abs(qy) | abs(sx) | abs(sy) | abs(rx) | abs(ry)) >> LOCAL_BITS:
        # Each entry is a small int.
        cross = cross_of(ux, uy, sx, sy)
        if cross <= 0 or not r:
            return cross > 0
        dot_r, dot_s = dot_of(qx, qy, rx, ry), dot_of(qx, qy, sx, sy)
        lead = set_entry(words, MATRIX, dot_r, cross, dot_s, cross_of(rx, ry, ux, uy))
        return lead > 0 if lead else _wins_tie(words, s, r, side)
    if set_entry(words, _CROSS_S, ux, sy, -uy, sx) <= 0:
        return False
    if not r:
        return True
    set_entry(words, _CROSS_R, ux, ry, -uy, rx)
    set_entry(words, _DOT_S, sx, sx - qx, sy, sy - qy)
    set_entry(words, _DOT_R, rx, rx - qx, ry, ry - qy)
    lead = determinant_sign(words, MATRIX)
    return lead > 0 if lead else _wins_tie(words, s, r, side)


def _wins_tie(words: "array[int]", s: int, r: int, side: int) -> bool:
    """The rule for points on one empty circle: a fan from the first of them by x, then y.

    In the mode CELLS the apex is instead p's neighbour on the circle, whose cell touches p's.
    """
    px, py = words[P + X], words[P + Y]
    sx, sy = words[s + X], words[s + Y]
    rx, ry = words[r + X], words[r + Y]
    s_is_next_to_p = set_entry(words, MATRIX, rx - px, sy - py, py - ry, sx - px) == side
    if words[MODE] & CELLS:
        return s_is_next_to_p
    s_first = (sx - rx or sy - ry) < 0
    q_first = (words[Q + X] - px or words[Q + Y] - py) < 0
    apex, end = s if s_first else r, Q if q_first else P
    if (words[apex + X] - words[end + X] or words[apex + Y] - words[end + Y]) < 0:
        return s_first
    # The fan starts at an end of the edge, so the apex is the other end's neighbour.
    return s_is_next_to_p == q_first
