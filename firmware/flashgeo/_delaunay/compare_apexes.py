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
from .._runtime.compiler import TYPE_CHECKING, const, micropython, object, ptr32
from .._runtime.word import bits_over, extent
from .._store.layout import INDEX, X, Y
from .cotangent import (
    COARSE_CROSS_ERROR,
    COARSE_DOT_ERROR,
    CROSS_ERROR,
    LOCAL_BITS,
    LOCAL_LIMIT,
    coarse,
    cross_of,
    dot_of,
    doubt,
)
from .step import CELLS, MATRIX, MODE, P, Q, differ, from_p

if TYPE_CHECKING:
    from array import array

# A row of the matrix for each of the two points. The determinant is positive if s is the better.
_DOT_R = const(MATRIX + UPPER_LEFT)
_CROSS_R = const(MATRIX + UPPER_RIGHT)
_DOT_S = const(MATRIX + LOWER_LEFT)
_CROSS_S = const(MATRIX + LOWER_RIGHT)

# Here both factors of each product are coarse, so beside each one's `doubt`, the errors multiply.
# And r's coarse cross may be negative, by less than its error, which `doubt` then takes off twice.
_FURTHER_DOUBT = const((2 + 2) * COARSE_DOT_ERROR * COARSE_CROSS_ERROR)

COMPARISON_COST = const(10)  # between what the filter takes and what the exact test does


@micropython.viper
def is_better_apex(words: ptr32, s: int, r: int, side: int, boxed: object) -> int:
    """Whether the point at `s` is a better apex than that at `r`, which is 0 if there is none.

    This tries the filter of `cotangent` once more, at the finest scale that suits these points.
    `boxed` is `words` as an object, to pass on.
    """
    qx, qy = from_p(words, Q)
    sx, sy = from_p(words, s)
    rx, ry = from_p(words, r)
    cut = bits_over(extent(qx, qy) | extent(sx, sy) | extent(rx, ry), LOCAL_BITS)
    ux = (qx >> cut) * side
    uy = (qy >> cut if qx | qy else 0 - LOCAL_LIMIT // 2) * side
    qx >>= cut
    qy >>= cut
    sx >>= cut
    sy >>= cut
    rx >>= cut
    ry >>= cut
    cross_s = cross_of(ux, uy, sx, sy)
    if cross_s <= (CROSS_ERROR if cut else 0):
        return int(_is_better_exactly(boxed, s, r, side)) if cut else 0
    if not r:
        return 1
    cross_r = cross_of(ux, uy, rx, ry)
    dot_s = dot_of(qx, qy, sx, sy)
    dot_r = dot_of(qx, qy, rx, ry)
    if cut:
        dot_r = coarse(dot_r)
        dot_s = coarse(dot_s)
        lead = dot_r * coarse(cross_s) - dot_s * coarse(cross_r)
        margin = doubt(dot_r, coarse(cross_s)) + doubt(dot_s, coarse(cross_r)) + _FURTHER_DOUBT
    else:  # nothing was rounded
        lead = int(set_entry(boxed, _DOT_R, dot_r, cross_s, dot_s, 0 - cross_r))
        if not lead and differ(words, s, r):
            return int(_wins_tie(boxed, s, r, side))
        margin = 0
    if lead > margin or lead + margin < 0:
        return int(lead > 0)
    return int(_is_better_exactly(boxed, s, r, side))


def _is_better_exactly(words: "array[int]", s: int, r: int, side: int) -> bool:
    px, py = words[P + X], words[P + Y]
    qx, qy = words[Q + X] - px, words[Q + Y] - py
    sx, sy = words[s + X] - px, words[s + Y] - py
    rx, ry = words[r + X] - px, words[r + Y] - py
    if sx == rx and sy == ry:
        return r > 0 and words[s + INDEX] < words[r + INDEX]
    ux, uy = qx * side, (qy if qx or qy else -1) * side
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
