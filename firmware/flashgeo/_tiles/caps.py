"""The caps that leave a tile's area. Only a point in one of them can change a step's answer.

They are kept in one array, so that a single pass can hold each record against them all. The filter
is that of `_delaunay.cotangent`. It may let too much through, but never too little.
"""

from .._delaunay.cotangent import (
    COARSE_DOT_ERROR,
    CROSS_ERROR,
    LOCAL_LIMIT,
    coarse,
    cross_above,
    cross_below,
    cross_of,
    direction,
    dot_of,
    local,
)
from .._delaunay.step import (
    CAP,
    EXPONENT,
    EXPONENT_BIAS,
    MANTISSA,
    MANTISSA_BIAS,
    NO_INDEX,
    P,
    Q,
    R,
    from_p,
)
from .._runtime.compiler import const, inline, micropython, ptr32
from .._runtime.word import INT_BITS, SIGN_SHIFT, every, extent, headroom
from .._store.layout import BOX_WORDS, INDEX, POINT_WORDS, X0, X1, Y0, Y1, X, Y
from .copy import lies_in
from .plan import AREA, WHOLE

CAPS_END = const(0)  # or ANYWHERE, if there are more caps than fit
ANYWHERE = const(0)
CAPS_LIMIT = const(1)  # there is room for one more cap here
FIRST_CAP = const(2)

# A cap's words, after its box.
_U = const(BOX_WORDS)  # the edge's direction, with LOCAL_LIMIT added
_BAR = const(_U + POINT_WORDS)  # a point whose `_leftness` is less lies to the right of the edge
_FROM = const(_BAR + 1)
_TO = const(_FROM + POINT_WORDS)
_FINEST = const(_TO + POINT_WORDS)  # the scale of u
_COTANGENT = const(_FINEST + 1)  # the step's MANTISSA and EXPONENT
CAP_WORDS = const(_COTANGENT + 2)

_BAR_BIAS = const(3 << 28)  # more than any `_leftness` and its error


@inline
def whole_scale(boxes: ptr32) -> int:
    """The finest at which all the data has local coordinates, from its lower left corner."""
    size = boxes[WHOLE + X1] - boxes[WHOLE + X0] | boxes[WHOLE + Y1] - boxes[WHOLE + Y0]
    return headroom(size | 1, 0)


@inline
def _leftness(caps: ptr32, cap: int, x: int, y: int) -> int:
    """`cross_of` u and such local coordinates, plus LOCAL_LIMIT * (y - x). Below 2^29 in size."""
    return caps[cap + _U + X] * y - caps[cap + _U + Y] * x


@micropython.viper
def note_cap(words: ptr32, side: int, boxes: ptr32, caps: ptr32, is_new: int) -> int:
    """Whether the cap that `bound_cap` has bounded leaves the area. If so, keep one that is new.

    A triangle's cap is taken with its edge, on which a nearer neighbour might lie.
    """
    cap = caps[CAPS_END] or caps[CAPS_LIMIT]
    leaves = 0
    for wall in every(X0, Y1, 1):
        start = words[P + (wall & 1)]
        outwards = 1 if wall >= X1 else -1
        reach = words[CAP + wall] - int(words[R + INDEX] == NO_INDEX)
        room = (boxes[WHOLE + wall] - start) * outwards
        if reach < 0 and boxes[WHOLE + (wall ^ X1)] == start:
            return 0
        if reach > room:
            reach = room
        caps[cap + wall] = start + reach * outwards
        leaves |= int(reach > (boxes[AREA + wall] - start) * outwards)
    if not leaves & is_new:
        return leaves
    for axis in range(POINT_WORDS):
        caps[cap + _FROM + axis] = words[P + axis]
        caps[cap + _TO + axis] = words[Q + axis]
    caps[cap + _COTANGENT] = words[MANTISSA]
    caps[cap + _COTANGENT + 1] = words[EXPONENT]
    dx, dy = from_p(words, Q)
    ux, uy, finest = direction(dx, dy, side, 0)
    caps[cap + _U + X] = ux + LOCAL_LIMIT
    caps[cap + _U + Y] = uy + LOCAL_LIMIT
    caps[cap + _FINEST] = finest
    scale = whole_scale(boxes)
    x = local(words[P + X] - boxes[WHOLE + X0], scale)
    y = local(words[P + Y] - boxes[WHOLE + Y0], scale)
    caps[cap + _BAR] = cross_of(ux, uy, x, y) - CROSS_ERROR + _BAR_BIAS
    caps[CAPS_END] = cap + CAP_WORDS if cap < caps[CAPS_LIMIT] else ANYWHERE
    return 1


@inline
def _may_hold(caps: ptr32, cap: int, x: int, y: int) -> bool:
    """Whether a point may lie on or to the left of the edge, with no larger cotangent than r's."""
    px = caps[cap + _FROM + X]
    py = caps[cap + _FROM + Y]
    scale = caps[cap + _FINEST]
    x -= px
    y -= py
    size = extent(x, y)
    while size >> INT_BITS - scale:
        scale -= 1
    x = local(x, scale)
    y = local(y, scale)
    qx = local(caps[cap + _TO + X] - px, scale)
    qy = local(caps[cap + _TO + Y] - py, scale)
    cross = _leftness(caps, cap, x, y) - LOCAL_LIMIT * (y - x)
    dot = coarse(dot_of(qx, qy, x, y)) - COARSE_DOT_ERROR
    # The point needs dot <= bound * 2^shift. Shifting down keeps a `>` true.
    bound = caps[cap + _COTANGENT] - MANTISSA_BIAS
    if bound > 0:
        factor = cross_above(cross)
    else:
        factor = cross_below(cross)
    bound *= factor
    shift = caps[cap + _COTANGENT + 1] - EXPONENT_BIAS + scale - caps[cap + _FINEST]
    if shift > 0:
        dot >>= shift if shift < SIGN_SHIFT else SIGN_SHIFT
    else:
        bound >>= 0 - shift if shift + SIGN_SHIFT > 0 else SIGN_SHIFT
    return dot <= bound and cross + CROSS_ERROR > 0


@inline
def misses_caps(caps: ptr32, boxes: ptr32, scale: int, x: int, y: int) -> bool:
    """Whether a point surely lies in no cap. `scale` is the `whole_scale`."""
    end = caps[CAPS_END]
    local_x = local(x - boxes[WHOLE + X0], scale)
    local_y = local(y - boxes[WHOLE + Y0], scale)
    bias = _BAR_BIAS - LOCAL_LIMIT * (local_y - local_x)
    cap = FIRST_CAP
    while cap < end:
        if _leftness(caps, cap, local_x, local_y) + bias >= caps[cap + _BAR]:
            if lies_in(caps, cap, x, y):
                if _may_hold(caps, cap, x, y):
                    break
        cap += CAP_WORDS
    return cap == end
