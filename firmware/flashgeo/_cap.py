"""The search for a better apex among all the points, pruned against the circle's cap.

Near the hull a circle is huge, and its bounding box prunes nothing. So each box is tested by the
ratio dot / cross of `_star` itself, at a scale of the box's own.
"""

from ._beats import beats
from ._port import TYPE_CHECKING, const, micropython, ptr32

if TYPE_CHECKING:
    from typing import Any as object  # viper's word for any Python object

# The layout of the page cache, as in `_pages`, and a star's words, as in `_star`.
_COUNT = const(0)
_TOP = const(1)
_HINTS = const(5)
_KEY = const(3)
_USED = const(2)
_P = const(0)
_Q = const(3)
_R = const(6)
_S = const(9)
# A better apex lies less than this far from p to the left, down, right and up.
_SIDES = const(27)
# cot(prq) <= (mantissa - 2^15) * 2^(exponent - 128)
_MANTISSA = const(31)
_EXPONENT = const(32)

_NONE = const(0x3FFFFFFF)


@micropython.viper
def _scale(x: int, y: int) -> int:
    """The greatest left shift that keeps a vector within 2^30 of zero."""
    x = (x ^ x >> 31) | (y ^ y >> 31) | 1
    y = 0 if x >> 15 else 15
    while not x << y >> 29:
        y += 1
    return y


@micropython.viper
def confine(words: ptr32, side: int) -> int:
    """Bound the cap of the apex r, if there is one, by its cotangent and a box.

    Each vector is cut to 14 bits at its own scale, so a product of two is off by less than 2^16.
    The cap grows with the cotangent, so every rounding raises that. Returns the scale of pq.
    """
    dx = words[_Q] - words[_P]
    dy = words[_Q + 1] - words[_P + 1]
    wy = dy if dx | dy else -1
    own = int(_scale(dx, wy))
    for at in range(4):
        # A line along an axis is a side of the box, which keeps the points on it out.
        x = (dx if at & 1 else 0 - wy) * side
        if (wy if at & 1 else dx) or (x > 0 if at & 2 else x < 0):
            words[_SIDES + at] = _NONE
            words[_SIDES + at] += 1  # 2^30 cannot be written in viper
        else:
            words[_SIDES + at] = 0
    words[_MANTISSA] = 32769
    words[_EXPONENT] = 255
    if words[_R + 2] == _NONE:
        return own
    wx = (dx << own >> 16) * side
    wy = (wy << own >> 16) * side
    x = words[_R] - words[_P]
    y = words[_R + 1] - words[_P + 1]
    at = int(_scale(x, y))
    vx = x - dx
    vy = y - dy
    power = int(_scale(vx, vy))
    x = x << at >> 16
    y = y << at >> 16
    vx = vx << power >> 16
    vy = vy << power >> 16
    cot = x * vx + y * vy + 65536
    # Either arm gives the cross product, and the shorter gives it more precisely.
    if at < power:
        x = vx
        y = vy
        power = at
    x = wx * y - wy * x + (65536 if cot <= 0 else -65536)
    if x <= 0:
        return own
    power = own - power
    while x >> 15:
        x = x + int(cot <= 0) >> 1
        power -= 1
    cot = cot // x + 1
    while (cot ^ cot >> 31) >> 15:
        cot = (cot >> 1) + 1
        power += 1
    words[_MANTISSA] = cot + 32768
    words[_EXPONENT] = power + 128

    # Twice the way from p to the centre, and the diameter, in steps of 2^`shift` half-units.
    shift = 15 - own
    dx = dx << own >> 16
    dy = dy << own >> 16
    if cot < 0 or power < -30:
        cot = power = 0
    if power > 0:
        if power > 30:
            return own
        dx >>= power
        dy >>= power
        shift += power
        power = 0
    dx -= wy * cot >> 0 - power
    dy += wx * cot >> 0 - power
    x = dx ^ dx >> 31
    y = dy ^ dy >> 31
    diameter = (x + (y >> 1) if x > y else y + (x >> 1)) + 3 * (cot >> 0 - power) + 16
    for at in range(4):
        x = dy if at & 1 else dx
        x = diameter + (x if at & 2 else 0 - x)
        if shift < 0:
            x = (x >> 0 - shift) + 1
        elif shift > 29 or x >> 30 - shift:
            continue
        else:
            x <<= shift
        if x < words[_SIDES + at]:
            words[_SIDES + at] = x
    return own


@micropython.viper
def search(cache: ptr32, words: ptr32, star: object, side: int) -> int:
    """Improve the apex r until it is the best. Boxes nearer to p's own in the tree come first."""
    kept = star.words
    own = int(confine(kept, side))
    px = words[_P]
    py = words[_P + 1]
    dx = words[_Q] - px
    dy = words[_Q + 1] - py
    ux = (dx << own >> 16) * side
    uy = ((dy if dx | dy else -1) << own >> 16) * side
    level = cache[_TOP]
    page = step = 0
    while True:
        slot = cache[_HINTS + (page + 23 * level & 63)]
        if cache[slot - _KEY] != page << 3 | level:
            slot = int(star.pages.fetch(page << 3 | level))
        cache[slot - _USED] = 1
        far = 2 if level else 0
        bits = 1 + 3 * level if level else 0
        last = 7 if level else 15
        home = words[_P + 2] >> bits & last
        while step <= last:
            at = slot + (step ^ home) * (2 + far)
            step += 1
            x0 = cache[at] - px
            x1 = cache[at + far] - px
            if x0 >= words[_SIDES + 2] or x1 + words[_SIDES] <= 0:
                continue
            y0 = cache[at + 1] - py
            y1 = cache[at + far + 1] - py
            index = (page << 4 + 3 * level) + ((step - 1 ^ home) << bits)
            if y0 >= words[_SIDES + 3] or y1 + words[_SIDES + 1] <= 0 or index >= cache[_COUNT]:
                continue

            # The range of `cross` over the box, and the least `dot`, with the errors of `_star`.
            a = (x0 ^ x0 >> 31) | (x1 ^ x1 >> 31) | (y0 ^ y0 >> 31) | (y1 ^ y1 >> 31)
            scale = own
            while a >> 30 - scale:
                scale -= 1
            x0 = x0 << scale >> 16
            x1 = x1 << scale >> 16
            y0 = y0 << scale >> 16
            y1 = y1 << scale >> 16
            a = ux * (y1 - y0)
            b = uy * (x0 - x1)
            low = ux * y0 - uy * x0 + (a & a >> 31) + (b & b >> 31)
            high = low + (a ^ a >> 31) - (a >> 31) + (b ^ b >> 31) - (b >> 31)
            if high <= (0 if scale >> 4 else -65536):
                continue
            a = dx << scale >> 16
            b = dy << scale >> 16
            x0 = x0 if x0 > a >> 1 else (x1 if x1 < a >> 1 else a >> 1)
            y0 = y0 if y0 > b >> 1 else (y1 if y1 < b >> 1 else b >> 1)
            a = (x0 * (x0 - a) + y0 * (y0 - b) >> 15) - 5
            b = words[_MANTISSA] - 32768
            low = (low >> 15) - 2
            b *= (high >> 15) + 3 if b > 0 else (low if low > 0 else 0)
            scale += words[_EXPONENT] - 128 - own
            if scale > 0:
                a >>= scale if scale < 31 else 31
            else:
                b >>= 0 - scale if scale > -31 else 31
            if a > b:
                continue

            a = cache[at]
            b = cache[at + 1]
            if a ^ cache[at + far] | b ^ cache[at + far + 1]:
                level -= 1
                page = index >> bits
                step = 0
                break
            if a ^ px | b ^ py and a ^ words[_Q] | b ^ words[_Q + 1]:
                words[_S] = a
                words[_S + 1] = b
                words[_S + 2] = index
                if beats(kept, _S, 0 if words[_R + 2] == _NONE else _R, side, kept):
                    words[_R] = a
                    words[_R + 1] = b
                    words[_R + 2] = index
                    confine(kept, side)
        else:
            if level < cache[_TOP]:
                step = ((page ^ words[_P + 2] >> 4 + 3 * level) & 7) + 1
                page >>= 3
                level += 1
            elif level or page + 1 << 4 >= cache[_COUNT]:
                return 0
            else:
                page += 1
                step = 0
