"""The filter of the Delaunay step, and the proof of its error bounds.

The apex is the point r to the left of pq that sees the edge at the largest angle, which is the
least cot(prq). With p at the origin, that is `dot` / `cross`:

    dot = r.(r - q)        cross = u x r,   where u is q, or any positive multiple of it

The filter works these out from local coordinates: offsets from p, times a power of two, rounded
down to at most L = 2^14 in size. Each is then off by less than 1, and so is a difference of two,
which is at most 2L in size.

**Products.** If A and B are off by less than 1 from a and b, and none exceeds M in size, then
|AB - ab| = |A(B - b) + b(A - a)| < 2M. A sum of two such products is off by less than 4M. For
`cross` M is L, and for `dot` it is 2L.

**Coarse values.** To compare two ratios, a dot must be multiplied by a cross. So both lose 15 more
bits, rounding down. That leaves a dot of at most 2^15 and a cross of at most 2^14, whose products
fit a word. The true value then lies less than error / 2^15 below the coarse one, and less than
1 more than that above it.

tests/kernels/test_cotangent.py holds these bounds against exact fractions.
"""

from .._runtime.compiler import const, inline
from .._runtime.word import INT_BITS, at_least_zero, extent, headroom, magnitude

LOCAL_BITS = const(14)
LOCAL_LIMIT = const(1 << LOCAL_BITS)
DROPPED_BITS = const(INT_BITS - LOCAL_BITS)
CROSS_ERROR = const(4 * LOCAL_LIMIT)
_DOT_ERROR = const(4 * 2 * LOCAL_LIMIT)

COARSE_BITS = const(15)
_COARSE_CROSS_BELOW = const(CROSS_ERROR >> COARSE_BITS)  # 2
COARSE_CROSS_ERROR = const(_COARSE_CROSS_BELOW + 1)  # 3
COARSE_DOT_ERROR = const((_DOT_ERROR >> COARSE_BITS) + 1)  # 5


@inline
def local(offset: int, scale: int) -> int:
    """A local coordinate. `offset << scale` must be a small int."""
    return offset << scale >> DROPPED_BITS


@inline
def cross_error(scale: int) -> int:
    """At a scale of 16 or more, nothing is dropped. `direction` is then exact too."""
    return CROSS_ERROR if scale < DROPPED_BITS else 0


@inline
def direction(qx: int, qy: int, side: int, least: int) -> "tuple[int, int, int]":
    """u, at the finest scale that it can have, and that scale, which is `least` or more.

    For the right side, u is turned round. An edge of no length is taken to point straight down. The
    apex is then a first neighbour: the point on the smallest circle that touches the vertical at p.
    """
    if not qx | qy:
        qy = -1
        least = INT_BITS - 1
    u_scale = headroom(extent(qx, qy) | 1, least)
    return local(qx, u_scale) * side, local(qy, u_scale) * side, u_scale


@inline
def cross_of(ux: int, uy: int, x: int, y: int) -> int:
    return ux * y - uy * x


@inline
def dot_of(qx: int, qy: int, x: int, y: int) -> int:
    return x * (x - qx) + y * (y - qy)


@inline
def coarse(value: int) -> int:
    return value >> COARSE_BITS


@inline
def cross_above(cross: int) -> int:
    """More than the true coarse value."""
    return coarse(cross) + COARSE_CROSS_ERROR


@inline
def cross_below(cross: int) -> int:
    """At most the true coarse value, of a point that truly lies to the left."""
    below = coarse(cross) - _COARSE_CROSS_BELOW
    return at_least_zero(below)


@inline
def doubt(dot: int, cross: int) -> int:
    """How far coarse errors can move another point's dot * `cross` - `dot` * its cross.

    `cross` is not negative. The 1 makes up for what `magnitude` loses.
    """
    return COARSE_DOT_ERROR * cross + COARSE_CROSS_ERROR * (magnitude(dot) + 1)


@inline
def is_surely_worse(dot: int, cross: int, best_dot: int, best_cross: int, best_doubt: int) -> bool:
    """Whether a point's cotangent is above the best's bound. Only its `dot` is coarse."""
    return dot * best_cross - best_dot * coarse(cross) > best_doubt


@inline
def cotangent_above(dot: int, cross: int) -> "tuple[int, int, int]":
    """That bound, for a point that truly lies to the left: a coarse dot, a cross and their `doubt`.

    Each of the two is within twice the coarse error of the truth.
    """
    rival_dot = dot + COARSE_DOT_ERROR
    if rival_dot > 0:
        rival_cross = cross_below(cross)
    else:
        rival_cross = cross_above(cross)
    return rival_dot, rival_cross, doubt(rival_dot, rival_cross)


@inline
def is_surely_better(dot: int, cross: int, margin: int, best_dot: int, best_cross: int) -> bool:
    """Whether a bound, whose `doubt` is `margin`, lies below the true cotangent of the best."""
    return best_dot * cross - dot * best_cross > margin << 1
