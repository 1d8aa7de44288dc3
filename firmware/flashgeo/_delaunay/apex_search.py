"""The search for a better apex among all the points, pruned against the circle's cap.

Near the hull a circle is huge, and its bounding box prunes nothing. So each box is tested by the
`cotangent` itself, at a scale of the box's own. With no boxes, this is the paper's plain scan.
"""

from .._runtime.compiler import const, inline, micropython, object, ptr32
from .._runtime.word import INT_BITS, SIGN_SHIFT, every, extent
from .._search.walk import NO_CHILD, bookmark_after, first_page, next_page, resume_at
from .._store.format import FAN, LEAF_RECORDS
from .._store.layout import (
    COUNT,
    INDEX,
    POINT_WORDS,
    TOP,
    X0,
    X1,
    Y0,
    Y1,
    X,
    Y,
    entry_bits,
    far_corner,
    has_extent,
    open_page,
    page_bits,
)
from .._store.pages import spend
from .cap import bound_cap
from .compare_apexes import COMPARISON_COST, is_better_apex
from .cotangent import (
    COARSE_DOT_ERROR,
    LOCAL_LIMIT,
    coarse,
    cross_above,
    cross_below,
    cross_error,
    cross_of,
    dot_of,
    local,
)
from .step import (
    CAP,
    DIRECTION,
    EXPONENT,
    EXPONENT_BIAS,
    MANTISSA,
    MANTISSA_BIAS,
    NO_INDEX,
    RIVAL,
    TRAIL,
    P,
    Q,
    R,
    from_p,
    put_point,
)

_PAGE_COST = const(2)


@inline
def _nearest_to(value: int, low: int, high: int) -> int:
    return low if low > value else (high if high < value else value)


@inline
def _misses_cap(
    words: ptr32,
    x0: int,
    y0: int,
    x1: int,
    y1: int,
    dx: int,
    dy: int,
    ux: int,
    uy: int,
    finest: int,
) -> int:
    """Whether all of a box lies to the right of the edge, or has a larger cotangent than r.

    The box and the edge dx, dy are given from p, and u is the edge's direction at scale `finest`.
    """
    size = extent(x0, y0) | extent(x1, y1)
    scale = finest
    while size >> INT_BITS - scale:
        scale -= 1
    x0 = local(x0, scale)
    y0 = local(y0, scale)
    x1 = local(x1, scale)
    y1 = local(y1, scale)
    # `cross` is linear, so it is greatest and least at two corners.
    most_cross = cross_of(ux, uy, x0 if uy > 0 else x1, y1 if ux > 0 else y0)
    if most_cross + cross_error(scale) <= 0:
        return True
    # `dot` grows with the distance from the middle of the edge.
    qx = local(dx, scale)
    qy = local(dy, scale)
    middle_x = qx >> 1
    middle_y = qy >> 1
    x = _nearest_to(middle_x, x0, x1)
    y = _nearest_to(middle_y, y0, y1)
    least_dot = coarse(dot_of(qx, qy, x, y)) - COARSE_DOT_ERROR
    mantissa = words[MANTISSA] - MANTISSA_BIAS
    if mantissa > 0:
        cross = cross_above(most_cross)
    else:
        cross = cross_below(cross_of(ux, uy, x1 if uy > 0 else x0, y0 if ux > 0 else y1))
    # A better apex has dot <= mantissa * cross * 2^shift. Shifting down keeps a `>` true.
    most_dot = mantissa * cross
    shift = words[EXPONENT] - EXPONENT_BIAS + scale - finest
    if shift > 0:
        least_dot >>= shift if shift < SIGN_SHIFT else SIGN_SHIFT
    else:
        most_dot >>= 0 - shift if shift + SIGN_SHIFT > 0 else SIGN_SHIFT
    return least_dot > most_dot


@micropython.viper
def search_apex(cache: ptr32, words: ptr32, step: object, side: int) -> int:
    """Improve the apex r until it is the best. Boxes nearer to p's own in the tree come first."""
    boxed = step.words
    bound_cap(boxed, side)
    px = words[P + X]
    py = words[P + Y]
    dx, dy = from_p(words, Q)
    ux = words[DIRECTION + X] - LOCAL_LIMIT
    uy = words[DIRECTION + Y] - LOCAL_LIMIT
    u_scale = words[DIRECTION + INDEX]
    top = cache[TOP]
    count = cache[COUNT]
    level, page, bookmark = first_page(top, count)
    while bookmark:
        slot = open_page(cache, step.pages, level, page)
        cost = _PAGE_COST
        far = far_corner(level)
        bits = entry_bits(level)
        last = FAN - 1 if level else LEAF_RECORDS - 1
        home = words[P + INDEX] >> bits & last
        child = NO_CHILD
        for turn in every(resume_at(bookmark), last, 1):
            at = slot + (turn ^ home) * (POINT_WORDS + far)
            x0 = cache[at + X] - px
            x1 = cache[at + far + X] - px
            if x0 >= words[CAP + X1] or x1 + words[CAP + X0] <= 0:
                continue
            y0 = cache[at + Y] - py
            y1 = cache[at + far + Y] - py
            if y0 >= words[CAP + Y1] or y1 + words[CAP + Y0] <= 0:
                continue
            index = (page << page_bits(level)) + ((turn ^ home) << bits)
            if index >= count:
                continue
            if _misses_cap(words, x0, y0, x1, y1, dx, dy, ux, uy, u_scale):
                continue
            if has_extent(cache, at, far):
                child = turn ^ home
                bookmark = bookmark_after(turn, last)
                break
            put_point(words, RIVAL, cache[at + X], cache[at + Y], index)
            best = 0 if words[R + INDEX] == NO_INDEX else R
            cost += COMPARISON_COST
            if is_better_apex(boxed, RIVAL, best, side, boxed):
                put_point(words, R, words[RIVAL + X], words[RIVAL + Y], index)
                bound_cap(boxed, side)
        spend(cache, step.pages, cost)
        level, page, bookmark = next_page(words, TRAIL, top, count, level, page, child, bookmark)
    return 0
