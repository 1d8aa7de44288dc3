"""The Delaunay step: the scan of Lemma 4.4 in Asano, Mulzer, Rote and Wang, section 4.1.

The paper looks at all points for each step, and picks the apex by area, which is a mistake: see
`cotangent`. Here a step looks only at the window around p. Its answer counts if the circle through
p, q and r lies in the window, and otherwise `apex_search` decides.
"""

from .._exact.limbs import LIMB_MASK
from .._runtime.compiler import const, inline, micropython, object, ptr32, register
from .._runtime.word import INT_BITS, at_least_zero, every, extent, magnitude
from .._store.layout import INDEX, X0, X1, Y0, Y1, X, Y
from .._store.pages import spend
from .apex_search import search_apex
from .compare_apexes import COMPARISON_COST, is_better_apex
from .cotangent import (
    COARSE_CROSS_ERROR,
    LOCAL_LIMIT,
    coarse,
    cotangent_above,
    cross_error,
    cross_of,
    direction,
    dot_of,
    is_surely_better,
    is_surely_worse,
    local,
)
from .step import (
    FORWARD,
    MODE,
    NEAR,
    NEAR_END,
    NEAR_LOCAL,
    NEAR_WORDS,
    NO_INDEX,
    ROOM,
    SCALE,
    P,
    Q,
    R,
    differ,
    from_p,
    report_apex,
)
from .window import unpack_biased

# A circle is held against the window only up to this cotangent, which bounds its centre's error.
_FLATTEST = const(8)
# Twice the centre is q + cot * (u turned left). On each axis, q and the division are off by less
# than 1 each, and u by less than 1 times the cotangent. Halving rounds once more.
_CENTRE_ERROR = const((2 + _FLATTEST) // 2 + 1)
# The circle passes through p, so its radius is off by sqrt(2) times that, which is less than 3/2.
_CIRCLE_ERROR = const(_CENTRE_ERROR + 3 * _CENTRE_ERROR // 2 + 1)
_WIDEST = const(LIMB_MASK)  # a radius whose square, and the sum of two such, fits a word


@inline
def _circle_fits(words: ptr32, qx: int, qy: int, ux: int, uy: int, dot: int, cross: int) -> int:
    """Whether the window holds the cap of a circle through p and q with cotangent `dot` / `cross`.

    The cap grows with the cotangent, so one below 0 is taken as 0.
    """
    centre_x = qx - (uy * dot // cross if dot > 0 else 0) >> 1
    centre_y = qy + (ux * dot // cross if dot > 0 else 0) >> 1
    first_side = X0
    if words[MODE] & FORWARD and words[R + X] < words[P + X]:
        # It is enough that nothing to the right of p beats this apex.
        first_side = Y0
        centre_x = at_least_zero(centre_x)
    room = _WIDEST
    for wall in every(first_side, Y1, 1):
        towards = centre_y if wall & 1 else centre_x
        to_wall = words[ROOM + wall] - _CIRCLE_ERROR + (0 - towards if wall >= X1 else towards)
        if to_wall < room:
            room = to_wall
    return (
        room > magnitude(centre_x)
        and room > magnitude(centre_y)
        and centre_x * centre_x + centre_y * centre_y <= room * room
    )


@micropython.viper
@register("at")
def find_apex(words: ptr32, end: int, step: object, side: int) -> int:
    """The apex on one `side` of the edge from p to the point at `end`, which becomes q; or -1."""
    words[Q + X] = words[end + X]
    words[Q + Y] = words[end + Y]
    dx, dy = from_p(words, Q)
    scale = words[SCALE]
    stop = words[NEAR_END]
    if (extent(dx, dy) | 1) >> INT_BITS - scale:  # q has no local coordinates
        stop = scale = 0
    ux, uy, _ = direction(dx, dy, side, scale)
    qx = local(dx, scale)
    qy = local(dy, scale)
    surely_left = cross_error(scale)
    # Half of the points lie to the right, and are turned away before their bias is taken off.
    bias = (ux - uy) * LOCAL_LIMIT  # the `cross_of` that alone
    surely_right = bias - surely_left

    best = best_cross = 0
    best_dot = 1
    best_doubt = COARSE_CROSS_ERROR
    for at in every(NEAR + NEAR_LOCAL, stop - 1, NEAR_WORDS):
        x, y = unpack_biased(words[at])
        cross = cross_of(ux, uy, x, y)
        if cross <= surely_right:
            continue
        x -= LOCAL_LIMIT
        y -= LOCAL_LIMIT
        cross -= bias
        dot = coarse(dot_of(qx, qy, x, y))
        if is_surely_worse(dot, cross, best_dot, best_cross, best_doubt):
            continue
        rival = at - NEAR_LOCAL
        rival_dot, rival_cross, rival_doubt = cotangent_above(dot, cross)
        if cross <= surely_left or (
            best and not is_surely_better(rival_dot, rival_cross, rival_doubt, best_dot, best_cross)
        ):
            if not differ(words, rival, Q):
                continue
            cache = ptr32(step.pages.words)
            spend(cache, step.pages, COMPARISON_COST)
            boxed = step.words
            if not is_better_apex(boxed, rival, best, side, boxed):
                continue
        best = rival
        best_dot = rival_dot
        best_cross = rival_cross
        best_doubt = rival_doubt

    words[R + X] = words[best + X]
    words[R + Y] = words[best + Y]
    words[R + INDEX] = words[best + INDEX] if best else NO_INDEX
    is_settled = 0
    if best and best_dot <= _FLATTEST * best_cross:
        if _circle_fits(words, qx, qy, ux, uy, best_dot, best_cross):
            is_settled = 1
    if not is_settled:
        search_apex(step.pages.words, step.words, step, side)
    return report_apex(words)
