"""The exact comparison of two apexes, for the cases that the scans' filters cannot decide."""

from ._port import TYPE_CHECKING, const, micropython, ptr32

if TYPE_CHECKING:
    from array import array
    from typing import Any as object  # viper's word for any Python object

# A star's words, as in `_star`.
_Q = const(3)
_MODE = const(15)
_CELLS = const(2)
# Four numbers, each of 4 limbs of 15 bits and a signed top limb that is stored plus 4.
_DOT_R = const(33)
_CROSS_S = const(38)
_DOT_S = const(43)
_CROSS_R = const(48)


@micropython.viper
def beats(words: ptr32, s: int, r: int, side: int, own: object) -> int:
    """Whether the point at `s` is a better apex than that at `r`, which is 0 if there is none.

    This is the filter of `_star` once more, at the finest scale that suits these points. `own` is
    `words` as an object.
    """
    qx = words[_Q] - words[0]
    qy = words[_Q + 1] - words[1]
    sx = words[s] - words[0]
    sy = words[s + 1] - words[1]
    rx = words[r] - words[0]
    ry = words[r + 1] - words[1]
    size = (qx ^ qx >> 31) | (qy ^ qy >> 31) | (sx ^ sx >> 31) | (sy ^ sy >> 31)
    size |= (rx ^ rx >> 31) | (ry ^ ry >> 31)
    cut = 0
    while size >> 14 + cut:
        cut += 1
    ux = (qx >> cut) * side
    uy = (qy >> cut if qx | qy else -8192) * side
    qx >>= cut
    qy >>= cut
    sx >>= cut
    sy >>= cut
    rx >>= cut
    ry >>= cut
    cross_s = ux * sy - uy * sx
    if cross_s > (65536 if cut else 0):
        if not r:
            return 1
        cross_r = ux * ry - uy * rx
        sx = sx * (sx - qx) + sy * (sy - qy)
        rx = rx * (rx - qx) + ry * (ry - qy)
        if cut:
            qx = (rx >> 15) * (cross_s >> 15) - (sx >> 15) * (cross_r >> 15)
            size = (rx ^ rx >> 31) >> 15
            size = 3 * (size + ((sx ^ sx >> 31) >> 15)) + 5 * (cross_s + cross_r >> 15) + 64
        else:
            # Exact, as nothing was cut.
            qx = int(products(own, _DOT_R, rx, cross_s, sx, 0 - cross_r))
            if not qx and (words[s] ^ words[r] | words[s + 1] ^ words[r + 1]):
                return int(_wins_tie(own, s, r, side))
            size = 0
        if qx > size or qx + size < 0:
            return int(qx > 0)
    elif not cut:
        return 0
    return int(_decide(own, s, r, side))


def _decide(words: "array[int]", s: int, r: int, side: int) -> bool:
    """The same, exactly."""
    px, py = words[0], words[1]
    qx, qy = words[_Q] - px, words[_Q + 1] - py
    sx, sy = words[s] - px, words[s + 1] - py
    rx, ry = words[r] - px, words[r + 1] - py
    if sx == rx and sy == ry:
        return r > 0 and words[s + 2] < words[r + 2]
    wx, wy = qx * side, (qy if qx or qy else -1) * side
    if products(words, _CROSS_S, wx, sy, -wy, sx) <= 0:
        return False
    if not r:
        return True
    products(words, _CROSS_R, wx, ry, -wy, rx)
    products(words, _DOT_S, sx, sx - qx, sy, sy - qy)
    products(words, _DOT_R, rx, rx - qx, ry, ry - qy)
    inside = compare(words)
    return inside > 0 if inside else _wins_tie(words, s, r, side)


def _wins_tie(words: "array[int]", s: int, r: int, side: int) -> bool:
    """The rule for points on one empty circle: a fan from the first of them by x, then y.

    In the mode _CELLS the apex is instead p's neighbour on the circle, whose cell touches p's.
    """
    x, y = words[0], words[1]
    sx, sy = words[s], words[s + 1]
    rx, ry = words[r], words[r + 1]
    outer = products(words, _DOT_R, rx - x, sy - y, y - ry, sx - x) == side
    if words[_MODE] & _CELLS:
        return outer
    s_first = (sx - rx or sy - ry) < 0
    q_first = (words[_Q] - x or words[_Q + 1] - y) < 0
    if q_first:
        x, y = words[_Q], words[_Q + 1]
    if ((sx - x or sy - y) if s_first else (rx - x or ry - y)) < 0:
        return s_first
    return outer == q_first


@micropython.viper
def products(words: ptr32, to: int, a: int, b: int, c: int, d: int) -> int:
    """Store a*b + c*d, of four small ints, and return its sign. No partial product passes 2^30."""
    mask = 0x7FFF
    first = (a >> 15) * (b & mask) + (a & mask) * (b >> 15)
    second = (c >> 15) * (d & mask) + (c & mask) * (d >> 15)
    carry = (a & mask) * (b & mask) + (c & mask) * (d & mask)
    a = (a >> 15) * (b >> 15)
    c = (c >> 15) * (d >> 15)
    b = 0
    d = to + 4
    while to < d:
        words[to] = carry & mask
        b |= carry & mask
        carry = (carry >> 15) + (first & mask) + (second & mask)
        first = (first >> 15) + a
        second = (second >> 15) + c
        a = c = 0
        to += 1
        if to == d:
            carry += (first + second) * 32768
    words[to] = carry + 4
    return -1 if carry < 0 else int(carry | b != 0)


@micropython.viper
def compare(words: ptr32) -> int:
    """The sign of dot_r * cross_s - dot_s * cross_r, summed a column of limbs at a time."""
    carry = seen = 0
    for column in range(9):
        low = carry & 0x7FFF
        carry >>= 15
        i = column - 4 if column > 4 else 0
        while i < 5 and i <= column:
            j = column - i
            a = i & 4
            b = j & 4
            term = (words[_DOT_R + i] - a) * (words[_CROSS_S + j] - b)
            low += term - (words[_DOT_S + i] - a) * (words[_CROSS_R + j] - b)
            carry += low >> 15
            low &= 0x7FFF
            i += 1
        seen |= low
    return -1 if carry < 0 else int(carry | seen != 0)
