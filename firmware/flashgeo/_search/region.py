"""A scan's region, and the filters that say when a box surely misses it.

The region is a window, cut by up to three half-planes and one disc or the outside of one. All are
closed. The window is exact. The other two are held at 14 bits, with every rounding in favour of the
box, so they let through what lies within about 2^-13 of their boundary, relative to the distance
from the line's anchor or to the radius.
"""

from .._exact.limbs import LIMB_BITS, LIMB_MASK
from .._runtime.compiler import const, inline, ptr32
from .._runtime.word import (
    INT_BITS,
    MAX_INT,
    absolute,
    at_least_zero,
    bits_over,
    headroom,
    magnitude,
)
from .._store.layout import BOX_WORDS, POINT_WORDS, X, Y

# The first words of a scan's state. The window comes first, as a box.
DISC = const(BOX_WORDS)  # NO_DISC, KEEP_INSIDE or KEEP_OUTSIDE
_DISC_SHIFT = const(DISC + 1)  # the disc is held in steps of 2^shift
_DISC_CENTRE = const(_DISC_SHIFT + 1)
_DISC_SQUARE = const(_DISC_CENTRE + POINT_WORDS)
PLANES_END = const(_DISC_SQUARE + 1)
PLANES = const(PLANES_END + 1)
# A half-plane's words, after its anchor.
_DIRECTION = const(POINT_WORDS)
_SIGNS = const(_DIRECTION + POINT_WORDS)  # bit 0 if the true direction runs right, bit 1 if up
PLANE_WORDS = const(_SIGNS + 1)
REGION_WORDS = const(PLANES + 3 * PLANE_WORDS)

NO_DISC = const(0)
KEEP_INSIDE = const(1)
KEEP_OUTSIDE = const(2)

FILTER_BITS = const(14)
# Words are unsigned, so these are added to a place or a direction that may be negative.
_PLACE_BIAS = const(MAX_INT)
_DIRECTION_BIAS = const(1 << FILTER_BITS)


@inline
def step_error(shift: int) -> int:
    """Rounding two coordinates down to steps of 2^shift changes their difference by less."""
    return 1 if shift else 0


@inline
def set_disc(state: ptr32, x: int, y: int, a: int, b: int, shift: int, keep: int) -> None:
    """The centre is x, y and the radius the length of a, b, all in steps. a, b are below 2^15."""
    state[DISC] = keep
    state[_DISC_SHIFT] = shift
    state[_DISC_CENTRE + X] = x + _PLACE_BIAS
    state[_DISC_CENTRE + Y] = y + _PLACE_BIAS
    state[_DISC_SQUARE] = a * a + b * b


@inline
def misses_disc(state: ptr32, x0: int, y0: int, x1: int, y1: int) -> int:
    """Whether a box lies on the wrong side of the circle. Squares below 2^30 sum within a word."""
    shift = state[_DISC_SHIFT]
    error = step_error(shift)
    centre_x = state[_DISC_CENTRE + X] - _PLACE_BIAS
    centre_y = state[_DISC_CENTRE + Y] - _PLACE_BIAS
    # How far the box lies beyond the centre, each way.
    right = (x0 >> shift) - centre_x
    above = (y0 >> shift) - centre_y
    left = centre_x - (x1 >> shift)
    below = centre_y - (y1 >> shift)
    if state[DISC] == KEEP_INSIDE:
        gap_x = (right if right > left else left) - error
        gap_y = (above if above > below else below) - error
        gap_x = at_least_zero(gap_x)
        gap_y = at_least_zero(gap_y)
        return (gap_x | gap_y) >> LIMB_BITS or gap_x * gap_x + gap_y * gap_y > state[_DISC_SQUARE]
    far_x = error - (right if right < left else left)
    far_y = error - (above if above < below else below)
    return not (far_x | far_y) >> LIMB_BITS and far_x * far_x + far_y * far_y < state[_DISC_SQUARE]


@inline
def set_half_plane(state: ptr32, plane: int, x: int, y: int, dx: int, dy: int) -> None:
    """Scale the direction to 14 bits, with each part within 1/2 of its true value."""
    state[plane + X] = x + _PLACE_BIAS
    state[plane + Y] = y + _PLACE_BIAS
    state[plane + _SIGNS] = int(dx > 0) | int(dy > 0) << 1
    size = absolute(dx) | absolute(dy)
    cut = bits_over(size, FILTER_BITS)
    if cut:
        dx = (dx >> cut - 1) + 1 >> 1
        dy = (dy >> cut - 1) + 1 >> 1
    elif size:
        scale = headroom(size, INT_BITS - FILTER_BITS)
        dx <<= scale - (INT_BITS - FILTER_BITS)
        dy <<= scale - (INT_BITS - FILTER_BITS)
    state[plane + _DIRECTION + X] = dx + _DIRECTION_BIAS
    state[plane + _DIRECTION + Y] = dy + _DIRECTION_BIAS


@inline
def _half_above(value: int) -> int:
    """At least half the absolute value. `magnitude` may lose 1 of it, and the shift 1 more."""
    return (magnitude(value) >> 1) + 1


@inline
def misses_a_half_plane(state: ptr32, x0: int, y0: int, x1: int, y1: int) -> int:
    """Whether even a box's corner farthest to the left of some line lies to its right.

    With the corner at u, v from the anchor, rounding the direction changed the cross product by at
    most (|u| + |v|) / 2. The product is taken in two halves. That of the low halves is less than
    2^30 in size, and the error is at most that, so their sum fits a word.
    """
    plane = PLANES
    while plane < state[PLANES_END]:
        mask = LIMB_MASK
        signs = state[plane + _SIGNS]
        u = (x0 if signs & 2 else x1) - (state[plane + X] - _PLACE_BIAS)
        v = (y1 if signs & 1 else y0) - (state[plane + Y] - _PLACE_BIAS)
        dx = state[plane + _DIRECTION + X] - _DIRECTION_BIAS
        dy = state[plane + _DIRECTION + Y] - _DIRECTION_BIAS
        low = dx * (v & mask) - dy * (u & mask) + _half_above(u) + _half_above(v)
        if dx * (v >> LIMB_BITS) - dy * (u >> LIMB_BITS) + (low >> LIMB_BITS) < 0:
            break
        plane += PLANE_WORDS
    return plane < state[PLANES_END]
