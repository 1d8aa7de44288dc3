"""A quick bound on the radius of a step's circle."""

from .._delaunay.cotangent import CROSS_ERROR, LOCAL_BITS, cross_of
from .._delaunay.step import Q, R, from_p
from .._exact.limbs import LIMB_BITS
from .._runtime.compiler import const, inline, ptr32
from .._runtime.word import INT_BITS, MAX_INT, bits_over, extent, length_above, magnitude

# Each part of a side is off by less than 1, and `magnitude` may take off 1 more. That makes 3 in
# `length_above`.
_SIDE_ERROR = const(3)


@inline
def _side_above(x: int, y: int) -> int:
    size_x = magnitude(x)
    size_y = magnitude(y)
    return length_above(size_x, size_y) + _SIDE_ERROR


@inline
def radius_bound(words: ptr32, side: int) -> int:
    """At least the radius of the circle through p, q and r, which is on that `side`; or MAX_INT.

    The radius is the product of the sides over twice the cross product. They are taken in the local
    coordinates of `cotangent`.
    """
    qx, qy = from_p(words, Q)
    rx, ry = from_p(words, R)
    cut = bits_over(extent(qx, qy) | extent(rx, ry), LOCAL_BITS)
    qx >>= cut
    qy >>= cut
    rx >>= cut
    ry >>= cut
    cross = cross_of(qx, qy, rx, ry) * side - (CROSS_ERROR if cut else 0)
    if cross <= 0:
        return MAX_INT
    pq = _side_above(qx, qy)
    pr = _side_above(rx, ry)
    qr = _side_above(rx - qx, ry - qy)
    quarters = 2 * pq * pr // cross + 1  # the radius, in quarters of qr
    if quarters >> LIMB_BITS:
        return MAX_INT
    radius = (qr * quarters >> 2) + 1
    return MAX_INT if radius >> INT_BITS - cut else radius << cut
