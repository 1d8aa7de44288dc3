"""Bound the cap in which a better apex must lie: the part of r's circle on its side of pq.

The cap grows with cot(prq), so every rounding here raises that.
"""

from .._runtime.compiler import const, inline, micropython, ptr32
from .._runtime.word import (
    INT_BITS,
    MAX_INT,
    at_least_zero,
    every,
    extent,
    headroom,
    length_above,
    magnitude,
)
from .._store.layout import INDEX, X0, X1, Y1
from .cotangent import CROSS_ERROR, DROPPED_BITS, LOCAL_LIMIT, cross_of, direction, local
from .step import (
    CAP,
    DIRECTION,
    EXPONENT,
    EXPONENT_BIAS,
    MANTISSA,
    MANTISSA_BIAS,
    NO_INDEX,
    P,
    Q,
    R,
    differ,
    from_p,
    put_point,
)

_MANTISSA_BITS = const(15)
_ENDLESS = const(127)  # an exponent that no point reaches
# Twice the centre is q + cot * (u turned left). On each axis u is off by less than 1, which makes
# less than the whole part of the cotangent, plus 1. And q and the product are each rounded down.
_CENTRE_ROUNDING = const(3)
# The radius is the centre's distance from p. `magnitude` takes up to 1 off each part, and so less
# than 2 off that. One more makes the bound strict.
_RADIUS_ROUNDING = const(3)


@inline
def _cotangent_above(
    words: ptr32, qx: int, qy: int, ux: int, uy: int, u_scale: int
) -> "tuple[int, int]":
    """At least cot(prq), as a mantissa of 15 bits and an exponent.

    Each arm of the angle has a scale of its own, so that no precision is lost where they differ.
    With both arms local, their dot product has the error of a cross product.
    """
    rx, ry = from_p(words, R)
    qrx = rx - qx
    qry = ry - qy
    pr_scale = headroom(extent(rx, ry) | 1, 0)
    qr_scale = headroom(extent(qrx, qry) | 1, 0)
    rx = local(rx, pr_scale)
    ry = local(ry, pr_scale)
    qrx = local(qrx, qr_scale)
    qry = local(qry, qr_scale)
    dot = rx * qrx + ry * qry + CROSS_ERROR
    # Either arm gives the cross product, and the shorter gives it more precisely.
    if pr_scale < qr_scale:
        cross = cross_of(ux, uy, qrx, qry)
        exponent = u_scale - pr_scale
    else:
        cross = cross_of(ux, uy, rx, ry)
        exponent = u_scale - qr_scale
    cross += CROSS_ERROR if dot <= 0 else 0 - CROSS_ERROR
    if cross <= 0:
        return 1, _ENDLESS
    while cross >> _MANTISSA_BITS:
        cross = cross + int(dot <= 0) >> 1
        exponent -= 1
    mantissa = dot // cross + 1
    while magnitude(mantissa) >> _MANTISSA_BITS:
        mantissa = (mantissa >> 1) + 1
        exponent += 1
    return mantissa, exponent


@inline
def _bound_by_circle(
    words: ptr32, ux: int, uy: int, side: int, u_scale: int, mantissa: int, exponent: int
) -> None:
    """Narrow the cap's box to that of the circle.

    A negative cotangent is taken as 0, and so is one too small to move the centre by a unit.
    """
    if mantissa < 0 or exponent < 0 - INT_BITS:
        mantissa = exponent = 0
    # A large cotangent makes the unit coarser, and a small one is shifted down.
    grow = at_least_zero(exponent)
    shrink = grow - exponent
    unit = DROPPED_BITS - 1 - u_scale + grow  # of the centre and the radius: 2^unit grid steps
    edge = side if differ(words, Q, P) else 0  # the multiple of u that is q
    centre_x = (ux * edge >> grow) - (uy * mantissa >> shrink)
    centre_y = (uy * edge >> grow) + (ux * mantissa >> shrink)
    size_x = magnitude(centre_x)
    size_y = magnitude(centre_y)
    # An error e on each axis moves the circle's extremes by (1 + sqrt(2)) e, which is less than 3e.
    error = 3 * (mantissa >> shrink) + (3 * _CENTRE_ROUNDING + _RADIUS_ROUNDING)
    radius = length_above(size_x, size_y) + error
    for wall in every(X0, Y1, 1):
        towards = centre_y if wall & 1 else centre_x
        extreme = radius + (towards if wall >= X1 else 0 - towards)
        if unit < 0:
            reach = (extreme >> 0 - unit) + 1
        elif unit >= INT_BITS or extreme >> INT_BITS - unit:
            continue
        else:
            reach = extreme << unit
        if reach < words[CAP + wall]:
            words[CAP + wall] = reach


@micropython.viper
def bound_cap(words: ptr32, side: int) -> int:
    """Set the words from CAP to DIRECTION for the apex r. With no apex, the cap is a half-plane."""
    qx, qy = from_p(words, Q)
    ux, uy, u_scale = direction(qx, qy, side, 0)
    put_point(words, DIRECTION, ux + LOCAL_LIMIT, uy + LOCAL_LIMIT, u_scale)
    down = qy if qx | qy else -1
    for wall in every(X0, Y1, 1):
        # An edge along an axis is a side of the box, which keeps the points on its line out.
        inwards = (qx if wall & 1 else 0 - down) * side
        if (down if wall & 1 else qx) or (inwards > 0 if wall >= X1 else inwards < 0):
            words[CAP + wall] = MAX_INT
            words[CAP + wall] += 1  # 2^30 cannot be written in viper
        else:
            words[CAP + wall] = 0
    mantissa = 1
    exponent = _ENDLESS
    if words[R + INDEX] != NO_INDEX:
        mantissa, exponent = _cotangent_above(words, qx, qy, ux, uy, u_scale)
    words[MANTISSA] = mantissa + MANTISSA_BIAS
    words[EXPONENT] = exponent + EXPONENT_BIAS
    if exponent <= INT_BITS:
        _bound_by_circle(words, ux, uy, side, u_scale, mantissa, exponent)
    return 0
