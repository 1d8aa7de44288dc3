"""Gather the points in a window around a site, once for all the steps at that site.

The window's size follows the density of the points, and affects nothing but speed.
"""

from .._runtime.compiler import const, inline, micropython, object, ptr32, register
from .._runtime.word import INT_BITS, MAX_INT, SIGN_SHIFT, every, headroom
from .._search.walk import NO_CHILD, bookmark_after, first_page, next_page, resume_at
from .._store.format import LEAF_BITS, LEAF_RECORDS
from .._store.layout import (
    BOX_WORDS,
    COUNT,
    POINT_WORDS,
    TOP,
    X0,
    X1,
    Y0,
    Y1,
    X,
    Y,
    box_at,
    box_number,
    has_extent,
    last_entry,
    open_page,
    point_at,
    point_number,
)
from .._store.pages import spend
from .cotangent import LOCAL_LIMIT, local
from .step import (
    BOUNDS,
    FORWARD,
    MODE,
    NEAR,
    NEAR_END,
    NEAR_LIMIT,
    NEAR_LOCAL,
    NEAR_TARGET,
    NEAR_WORDS,
    REACH,
    ROOM,
    SCALE,
    TRAIL,
    P,
    put_point,
)

_HALF_WORD = const(16)
_LEAF_COST = const(2)  # with the way down to it
# Of the steps at a site. Those that go forward need next to no bytecode around them.
_FORWARD_COST = const(10)
_SITE_COST = const(80)


@inline
def pack_local(x: int, y: int) -> int:
    return x + LOCAL_LIMIT << _HALF_WORD | y + LOCAL_LIMIT


@inline
def unpack_biased(packed: int) -> "tuple[int, int]":
    """Two local coordinates, each still with LOCAL_LIMIT added."""
    return packed >> _HALF_WORD, packed & (1 << _HALF_WORD) - 1


@inline
def _apart(left: int, low: int, right: int, high: int, x0: int, y0: int, x1: int, y1: int) -> int:
    """Nonzero if two boxes do not meet: one of the differences then sets the sign bit."""
    return (right - x0 | x1 - left | high - y0 | y1 - low) >> SIGN_SHIFT


@inline
def _next_reach(reach: int, found: int) -> int:
    """About reach * sqrt(target / found), by one rational step, and at most three times as much."""
    cut = 10 if reach >> 20 else 0  # so that the product fits a word
    wanted = (reach >> cut) * (found + 3 * NEAR_TARGET) // (3 * found + NEAR_TARGET) + 1
    return MAX_INT if wanted >> INT_BITS - cut else wanted << cut


@micropython.viper
@register("at")
def gather(cache: ptr32, p: int, words: ptr32, step: object) -> int:
    """Move to the point p. Returns 0 if it repeats one with a lower index, or else 1.

    A window that holds too many points is halved. Going forward, it reaches half as far back.
    """
    slot = open_page(cache, step.pages, 0, p >> LEAF_BITS)
    at = point_at(slot, p & LEAF_RECORDS - 1)
    px = cache[at + X]
    py = cache[at + Y]
    put_point(words, P, px, py, p)
    words[NEAR_END] = NEAR
    top = cache[TOP]
    count = cache[COUNT]
    reach = words[REACH] << 1
    free = NEAR_LIMIT
    while free == NEAR_LIMIT:
        reach >>= 1
        scale = headroom(reach | 1, 0)
        back = reach >> (words[MODE] & FORWARD)
        left = px - back
        right = px + reach
        low = py - reach
        high = py + reach
        free = NEAR
        varied = 1  # or else the box is a single point, and only its first record counts
        level, page, bookmark = first_page(top, count)
        while bookmark and free < NEAR_LIMIT:
            slot = open_page(cache, step.pages, level, page)
            last = 0
            if varied:
                last = last_entry(count, level, page)
            varied = 1
            child = NO_CHILD
            if level:
                for at in every(box_at(slot, resume_at(bookmark)), box_at(slot, last), BOX_WORDS):
                    if not _apart(
                        left, low, right, high,
                        cache[at + X0], cache[at + Y0], cache[at + X1], cache[at + Y1],
                    ):  # fmt: skip
                        child = box_number(slot, at)
                        bookmark = bookmark_after(child, last)
                        varied = has_extent(cache, at, X1)
                        break
            else:
                spend(cache, step.pages, _LEAF_COST)
                for at in every(slot, point_at(slot, last), POINT_WORDS):
                    x = cache[at + X]
                    y = cache[at + Y]
                    if _apart(left, low, right, high, x, y, x, y):
                        continue
                    index = (page << LEAF_BITS) + point_number(slot, at)
                    if x ^ px | y ^ py:
                        put_point(words, free, x, y, index)
                        words[free + NEAR_LOCAL] = pack_local(
                            local(x - px, scale), local(y - py, scale)
                        )
                        free += NEAR_WORDS
                        if free == NEAR_LIMIT:
                            break
                    elif index < p:
                        return 0
            level, page, bookmark = next_page(
                words, TRAIL, top, count, level, page, child, bookmark
            )

    words[SCALE] = scale
    words[NEAR_END] = free
    for side in every(X0, Y1, 1):
        to_side = back if side == X0 else reach
        # No point lies beyond the data's bounds, so a side that reaches them is out of the way.
        way = words[BOUNDS + side] - words[P + (side & 1)]
        to_bounds = way if side >= X1 else 0 - way
        words[ROOM + side] = local(to_side, scale) if to_side < to_bounds else MAX_INT
    words[REACH] = _next_reach(reach, (free - NEAR) // NEAR_WORDS)
    spend(cache, step.pages, _FORWARD_COST if words[MODE] & FORWARD else _SITE_COST)
    return 1
