"""The Delaunay step where boxes prune: guess a circle through p and q, and look only inside it.

The cap of such a circle holds the caps of all smaller cotangents. So if a trial cap holds any
point, it holds the apex. Each leaf that improves the apex shrinks the circle, and p's own leaf
comes first. The guess affects nothing but speed: after a few that were too small, `apex_search`
decides.
"""

from .._runtime.compiler import const, inline, object, ptr32, register
from .._runtime.word import INT_BITS, MAX_INT, SIGN_SHIFT, every, length_above, magnitude, rescaled
from .._search.walk import NO_CHILD, UNSEEN, bookmark_after, next_page, resume_at
from .._store.format import FAN, FAN_BITS, LEAF_BITS, LEAF_RECORDS
from .._store.layout import (
    BOX_WORDS,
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
    box_at,
    box_bits,
    box_number,
    open_page,
    point_at,
    point_number,
)
from .._store.pages import spend
from .compare_apexes import COMPARISON_COST
from .cotangent import (
    DROPPED_BITS,
    LOCAL_BITS,
    LOCAL_LIMIT,
    coarse,
    cotangent_above,
    cross_error,
    cross_of,
    direction,
    dot_of,
    doubt,
    is_surely_better,
    is_surely_worse,
    local,
)
from .step import NO_INDEX, REACH, RIVAL, SCALE, TRAIL, P, Q, R, from_p, put_point

_TRIALS = const(3)
_PATIENCE = const(48)  # points; a cap whose box holds more is a sliver, which that does not fit
_LEAF_COST = const(3)
# An edge and a lift below 2^28 keep a circle's diameter, with an eighth to spare, a small int.
_LONGEST_BITS = const(INT_BITS - 2)
# Twice the centre is q + ratio * (u turned left), with a ratio of at most 2. On each axis, q and
# the product are off by less than 1 each, and u by less than 1 times the ratio. Halving rounds too.
_CENTRE_ERROR = const(3)
# The circle passes through p, so its radius is off by sqrt(2) times that, and `magnitude` loses 2.
_CIRCLE_ERROR = const(_CENTRE_ERROR + 3 * _CENTRE_ERROR // 2 + 1 + 2)


@inline
def _length(x: int, y: int) -> int:
    """At most 2 less than the length of a vector, and about 12% more at worst."""
    wide = magnitude(x)
    tall = magnitude(y)
    return length_above(wide, tall)


@inline
def _meets(low: int, high: int, least: int, most: int) -> bool:
    """Whether two ranges meet. If they do not, one of the differences sets the sign bit."""
    return not (most - low | high - least) >> SIGN_SHIFT


@inline
def _on_grid(p: int, offset: int, scale: int) -> int:
    """The coordinate at a local offset from p, rounded down."""
    return p + (offset << DROPPED_BITS >> scale)


@inline
@register("at")
def disc_apex(
    cache: ptr32, words: ptr32, step: object, side: int, is_better: object, search: object
) -> int:
    """Find the apex r on one `side` of pq. Returns 0 if p repeats a lower index, or else 1.

    The data must have boxes. `is_better` and `search` are `is_better_apex` and `search_apex`.

    A trial circle's centre lies half a `lift` from the edge. REACH is the usual lift, which follows
    twice the median length of the latest edges. A ratio of dot to cross has 14 bits of fraction.
    """
    px = words[P + X]
    py = words[P + Y]
    dx, dy = from_p(words, Q)
    top = cache[TOP]
    count = cache[COUNT]
    home = words[P + INDEX] >> LEAF_BITS
    words[R + INDEX] = NO_INDEX
    length = _length(dx, dy)
    length += 2
    lift = words[REACH]
    lift += (lift >> 3) + 1 if length > lift >> 1 else 0 - (lift >> 3)
    while lift >> _LONGEST_BITS:
        lift >>= 1
    words[REACH] = lift
    patience = _PATIENCE if dx | dy else MAX_INT  # a first step must see p's repeats
    trials = _TRIALS
    is_site = 1
    settled = bookmark = 0
    while trials and patience > 0 and not settled and not (length | lift) >> _LONGEST_BITS:
        diameter = length_above(length, lift)
        scale = rescaled(diameter + (diameter >> 3), words[SCALE])
        words[SCALE] = scale
        ux, uy, _ = direction(dx, dy, side, scale)
        qx = local(dx, scale)
        qy = local(dy, scale)
        surely_left = cross_error(scale)
        trial = _length(ux, uy)
        trial = (local(lift, scale) << LOCAL_BITS) // (trial + 2)
        best = 0
        best_dot = ratio = trial
        best_cross = LOCAL_LIMIT
        best_doubt = doubt(trial, LOCAL_LIMIT)

        level, page, bookmark = 0, home, UNSEEN
        while bookmark and patience > 0:
            if ratio >= 0:
                x = qx - (uy * ratio >> LOCAL_BITS) >> 1
                y = qy + (ux * ratio >> LOCAL_BITS) >> 1
                radius = _length(x, y)
                radius += _CIRCLE_ERROR
                left = _on_grid(px, x - radius, scale)
                right = _on_grid(px, x + radius, scale)
                low = _on_grid(py, y - radius, scale)
                high = _on_grid(py, y + radius, scale)
                ratio = -1
            slot = open_page(cache, step.pages, level, page)
            child = NO_CHILD
            if level:
                start = box_at(slot, resume_at(bookmark))
                for at in every(start, box_at(slot, FAN - 1), BOX_WORDS):
                    if not _meets(cache[at + X0], cache[at + X1], left, right):
                        continue
                    if not _meets(cache[at + Y0], cache[at + Y1], low, high):
                        continue
                    x = page << FAN_BITS | box_number(slot, at)
                    if x << box_bits(level) < count and x ^ home | level - 1:
                        child = x & FAN - 1
                        bookmark = bookmark_after(child, FAN - 1)
                        break
            else:
                cost = _LEAF_COST
                last = count - 1 - (page << LEAF_BITS)
                if last >> LEAF_BITS:
                    last = LEAF_RECORDS - 1
                for at in every(slot, point_at(slot, last), POINT_WORDS):
                    if not _meets(cache[at], cache[at], left, right):
                        continue
                    y = cache[at + Y]
                    if not _meets(y, y, low, high):
                        continue
                    patience -= 1
                    x = local(cache[at] - px, scale)
                    y = local(y - py, scale)
                    cross = cross_of(ux, uy, x, y)
                    if cross + surely_left < 0:
                        continue
                    dot = coarse(dot_of(qx, qy, x, y))
                    if is_surely_worse(dot, cross, best_dot, best_cross, best_doubt):
                        continue
                    x = cache[at]
                    y = cache[at + Y]
                    index = (page << LEAF_BITS) + point_number(slot, at)
                    if not x ^ px | y ^ py:
                        if index < words[P + INDEX]:
                            is_site = patience = 0
                            break
                        continue
                    if not x ^ words[Q + X] | y ^ words[Q + Y]:
                        continue
                    rival_dot, rival_cross, rival_doubt = cotangent_above(dot, cross)
                    if cross <= surely_left or (
                        best
                        and not is_surely_better(
                            rival_dot, rival_cross, rival_doubt, best_dot, best_cross
                        )
                    ):
                        put_point(words, RIVAL, x, y, index)
                        cost += COMPARISON_COST
                        boxed = step.words
                        if not is_better(boxed, RIVAL, best, side, boxed):
                            continue
                    put_point(words, R, x, y, index)
                    best = R
                    best_dot = rival_dot
                    best_cross = rival_cross
                    best_doubt = rival_doubt
                    if best_dot * LOCAL_LIMIT < trial * best_cross:
                        settled = 1
                        ratio = best_dot * LOCAL_LIMIT // best_cross + 1 if best_dot > 0 else 0
                spend(cache, step.pages, cost)
                if page == home:
                    level, page = top, 0
                    continue
            level, page, bookmark = next_page(
                words, TRAIL, top, count, level, page, child, bookmark
            )
        lift += lift + length
        trials -= 1
    if is_site and (bookmark or not settled):
        search(step.pages.words, step.words, step, side)
    return is_site
