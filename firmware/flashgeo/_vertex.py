"""Where Voronoi vertices lie with respect to a box. The vertex is that of a star's p, q and r."""

from ._beats import compare, products
from ._port import TYPE_CHECKING, const, micropython, ptr32
from ._star import apex

if TYPE_CHECKING:
    from array import array
    from typing import Any as object  # viper's word for any Python object

# A star's words, as in `_star` and `_beats`.
_Q = const(3)
_R = const(6)
_DOT_R = const(33)
_CROSS_S = const(38)
_DOT_S = const(43)
_CROSS_R = const(48)

_MAX = const(0x3FFFFFFF)
MOST_SIDES = const(12)


@micropython.viper
def radius(words: ptr32) -> int:
    """At least the radius of the circle through a star's p, q and r, or _MAX.

    The radius is the product of the sides over twice the cross product. With the vectors cut to 14
    bits, a side is at most its longer part, half its shorter and 5; the cross product is off by
    less than 2^16.
    """
    qx = words[_Q] - words[0]
    qy = words[_Q + 1] - words[1]
    rx = words[_R] - words[0]
    ry = words[_R + 1] - words[1]
    size = (qx ^ qx >> 31) | (qy ^ qy >> 31) | (rx ^ rx >> 31) | (ry ^ ry >> 31)
    cut = 0
    while size >> 14 + cut:
        cut += 1
    qx >>= cut
    qy >>= cut
    rx >>= cut
    ry >>= cut
    cross = qx * ry - qy * rx - (65536 if cut else 0)
    if cross <= 0:
        return _MAX
    x = rx - qx ^ rx - qx >> 31
    y = ry - qy ^ ry - qy >> 31
    size = (x + (y >> 1) if x > y else y + (x >> 1)) + 5
    qx ^= qx >> 31
    qy ^= qy >> 31
    rx ^= rx >> 31
    ry ^= ry >> 31
    x = (qx + (qy >> 1) if qx > qy else qy + (qx >> 1)) + 5
    y = (rx + (ry >> 1) if rx > ry else ry + (rx >> 1)) + 5
    x = x * y * 2 // cross + 1
    if x >> 15:
        return _MAX
    size = (size * x >> 2) + 1
    return _MAX if size >> 30 - cut else size << cut


@micropython.viper
def inner_cell(words: ptr32, sides: ptr32, star: object, box: object) -> int:
    """List the sides of the star's cell and count them, if it is seen to lie inside the box."""
    room = int(box[2]) - words[0]
    for at in range(3):
        way = int(box[3]) - words[1] if at == 2 else words[at] - int(box[at])
        if way < room:
            room = way
    own = star.words
    first = side = int(apex(own, 0, star, 1))
    count = 0
    while side >= 0 and count < MOST_SIDES:
        sides[count] = side
        count += 1
        side = int(apex(own, _R, star, 1))
        if side < 0 or int(radius(own)) >= room:
            break
        if side == first:
            return count
    return 0


def outcode(words: "array[int]", box: "tuple[int, ...]") -> int:
    """Bits 0 to 3 for lying on or beyond the right, upper, left and lower side; 4 to 7 for beyond.

    From p, twice the vertex is q plus q turned left and scaled by dot / cross.
    """
    most = radius(words)
    qx, qy = words[_Q] - words[0], words[_Q + 1] - words[1]
    rx, ry = words[_R] - words[0], words[_R + 1] - words[1]
    products(words, _CROSS_S, qx, ry, -qy, rx)
    products(words, _CROSS_R, rx, rx - qx, ry, ry - qy)
    code = 0
    for axis in range(4):
        way = box[axis ^ 2] - words[axis & 1]
        beyond = -way
        if abs(way) <= most:
            products(words, _DOT_R, qy if axis & 1 else qx, 1, way, -2)
            products(words, _DOT_S, -qx if axis & 1 else qy, 1, 0, 0)
            beyond = compare(words)
        if not beyond:
            code |= 1 << axis
        elif (beyond > 0) == (axis < 2):
            code |= 17 << axis
    return code
