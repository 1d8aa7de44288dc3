"""The Delaunay step: the apex of the triangle on one side of an edge pq.

The paper scans all points for each step. Here `visit` first gathers the points in a window around
p into a fixed array, and `apex` looks only at those. Its answer counts only if the circle lies in
the window; otherwise a search of the circle's cap decides. The window's size follows the density
of the points, and affects nothing but speed.

The best apex r has the least cot(prq), which is dot / cross: (r - p).(r - q) over (q - p)x(r - p).
With q at p itself, the edge is taken to point straight down and to have no length. The apex is then
a first neighbour: the point on the smallest circle that touches the vertical at p.
"""

from array import array

from ._beats import beats
from ._cap import search
from ._port import TYPE_CHECKING, const, micropython, ptr32

if TYPE_CHECKING:
    from typing import Any as object  # viper's word for any Python object

    from ._pages import Pages

# The layout of the page cache, as in `_pages`.
_COUNT = const(0)
_TOP = const(1)
_HINTS = const(5)
_KEY = const(3)
_USED = const(2)

# A star's words. A point is x, y, index. `_cap` and `_beats` use those from 27 to 52.
_P = const(0)
_Q = const(3)
_R = const(6)  # the last apex; its index is _NONE if there was none
_FIRST = const(12)
_MODE = const(15)
_REACH = const(16)
_SCALE = const(17)  # (offset from p << scale) >> 16 is a local coordinate, within 2^14 of zero
_STOP = const(18)
_ROOM = const(19)  # from p to the window's left, lower, right and upper side, in local units
_BOUNDS = const(23)
_NEAR = const(53)  # the points in the window, each followed by its local coordinates
_END = const(229)

_FORWARD = const(1)  # a mode: an apex that comes before p, by x and then y, is reported as none
_TARGET = const(88)  # 4 words for each point that a window should hold
_HALF = const(0x4000)
_NONE = const(0x3FFFFFFF)


class Star:
    """The workspace of the steps. In `mode`, 1 is _FORWARD and 2 chooses Voronoi neighbours."""

    def __init__(self, pages: "Pages", box: "tuple[int, ...]", mode: int) -> None:
        self.pages = pages
        words = self.words = array("I", bytes(4 * _END))
        for side in range(4):
            words[_BOUNDS + side] = box[side]
        words[_P + 2] = words[_R + 2] = _NONE
        words[_MODE] = mode
        words[_REACH] = max(box[2] - box[0], box[3] - box[1]) // int((pages.count / 4 + 1) ** 0.5)


@micropython.viper
def visit(cache: ptr32, at: int, words: ptr32, star: object) -> int:
    """Gather around the point `at`. Returns 0 if it repeats one with a lower index, or else 1."""
    p = at
    at = cache[_HINTS + (p >> 4 & 63)]
    if cache[at - _KEY] != p >> 4 << 3:
        at = int(star.pages.fetch(p >> 4 << 3))
    at += (p & 15) << 1
    px = cache[at]
    py = cache[at + 1]
    words[_P] = px
    words[_P + 1] = py
    words[_P + 2] = p
    words[_STOP] = _NEAR
    count = cache[_COUNT]
    reach = words[_REACH] << 1
    to = _END
    while to == _END:
        reach >>= 1
        scale = 0 if reach >> 14 else 15
        while not (reach | 1) << scale >> 29:
            scale += 1
        back = reach >> (words[_MODE] & _FORWARD)
        left = px - back
        right = px + reach
        low = py - reach
        high = py + reach
        to = _NEAR
        level = cache[_TOP]
        first = 0  # the first record of the box that is due
        single = 0
        while first < count and to < _END:
            bits = 4 + 3 * level
            page = first >> bits
            slot = cache[_HINTS + (page + 23 * level & 63)]
            if cache[slot - _KEY] != page << 3 | level:
                slot = int(star.pages.fetch(page << 3 | level))
            cache[slot - _USED] = 1
            stop = page + 1 << bits
            if stop > count:
                stop = count
            if level:
                bits -= 3
                at = slot + ((first >> bits & 7) << 2)
                slot += (stop - 1 >> bits & 7) << 2
                while at <= slot:
                    x = right - cache[at] | cache[at + 2] - left
                    if not (x | high - cache[at + 1] | cache[at + 3] - low) >> 31:
                        break
                    at += 4
                if at <= slot:
                    first = (stop - 1 >> bits) - (slot - at >> 2) << bits
                    level -= 1
                    if not cache[at] ^ cache[at + 2] | cache[at + 1] ^ cache[at + 3]:
                        # Of a box that is a single point, only the first record counts.
                        single = first + (1 << bits)
                        level = 0
                    continue
            else:
                at = slot - 2
                last = slot if single else at + (stop - first << 1)
                while at < last:
                    at += 2
                    x = cache[at]
                    y = cache[at + 1]
                    if (right - x | x - left | high - y | y - low) >> 31:
                        continue
                    words[to] = x
                    words[to + 1] = y
                    words[to + 2] = first + (at - slot >> 1)
                    x -= px
                    y -= py
                    if x | y:
                        x = (x << scale >> 16) + _HALF
                        words[to + 3] = x << 16 | (y << scale >> 16) + _HALF
                        to += 4
                        if to == _END:
                            break
                    elif words[to + 2] < p:
                        return 0
            # Go on in the lowest node that has boxes left.
            first = single or stop
            single = 0
            while level < cache[_TOP] and not first & (16 << 3 * level) - 1:
                level += 1

    words[_SCALE] = scale
    words[_STOP] = to
    for at in range(4):
        x = reach if at else back
        # No point lies beyond the data's bounds, so a side that reaches them is out of the way.
        y = words[_BOUNDS + at] - words[at & 1]
        words[_ROOM + at] = x << scale >> 16 if x < (y if at & 2 else 0 - y) else _NONE
    # The next reach is about reach * sqrt(target / found), and at most three times as much.
    to -= _NEAR
    x = 10 if reach >> 20 else 0
    y = (reach >> x) * (to + 3 * _TARGET) // (3 * to + _TARGET) + 1
    words[_REACH] = _NONE if y >> 30 - x else y << x
    return 1


@micropython.viper
def apex(words: ptr32, at: int, star: object, side: int) -> int:
    """The apex to the left (`side` 1) or right (-1) of the edge from p to the point `at`, or -1.

    Local coordinates are off by less than 1, so `dot` is off by less than 2^17 and `cross` by less
    than 2^16. With 15 bits dropped they are within 5 and 3 of the truth, and at most 2^15 and 2^14,
    so their products fit. `best_dot / best_cross` is never less than the best apex's own ratio.
    """
    qx = words[at]
    qy = words[at + 1]
    words[_Q] = qx
    words[_Q + 1] = qy
    qx -= words[_P]
    qy -= words[_P + 1]
    scale = words[_SCALE]
    stop = words[_STOP] - 1
    x = (qx ^ qx >> 31) | (qy ^ qy >> 31) | 1
    if x >> 30 - scale:
        stop = scale = 0
    # The direction of pq has a scale of its own, which is the same factor in every `cross`.
    at = scale if qx | qy else 29
    while not x << at >> 29:
        at += 1
    ux = (qx << at >> 16) * side
    uy = ((qy if qx | qy else -1) << at >> 16) * side
    qx = qx << scale >> 16
    qy = qy << scale >> 16
    sure = 0 if scale >> 4 else 65536
    bias = (ux - uy) * _HALF
    behind = bias - sure

    best = best_cross = 0
    best_dot = 1
    slack = 3
    at = _NEAR - 1
    while at < stop:
        at += 4
        y = words[at] & 0xFFFF
        x = words[at] >> 16
        cross = ux * y - uy * x
        if cross <= behind:
            continue
        x -= _HALF
        y -= _HALF
        cross -= bias
        dot = x * (x - qx) + y * (y - qy) >> 15
        if dot * best_cross - best_dot * (cross >> 15) > slack:
            continue
        dot += 5
        x = (cross >> 15) + (3 if dot <= 0 else -2)
        if x < 0:
            x = 0
        y = dot ^ dot >> 31
        if cross <= sure or (best and dot * best_cross + 6 * y + 6 + 10 * x >= best_dot * x):
            if not words[at - 3] ^ words[_Q] | words[at - 2] ^ words[_Q + 1]:
                continue
            own = star.words
            if not beats(own, at - 3, best, side, own):
                continue
        best = at - 3
        best_dot = dot
        best_cross = x
        slack = 5 * x + 3 * y + 3

    words[_R] = words[best]
    words[_R + 1] = words[best + 1]
    words[_R + 2] = words[best + 2] if best else _NONE
    room = 0
    if best and best_dot <= 8 * best_cross:
        # The centre of a circle whose cap holds the true one, to within 6 on each axis. That
        # moves the circle's extremes by less than 16.
        if best_dot > 0:
            qx -= uy * best_dot // best_cross
            qy += ux * best_dot // best_cross
        qx >>= 1
        qy >>= 1
        at = 0
        if words[_MODE] & _FORWARD and words[_R] < words[_P]:
            # It is enough that nothing to the right of p beats this apex.
            at = 1
            if qx < 0:
                qx = 0
        room = 32767
        while at < 4:
            x = qy if at & 1 else qx
            x = words[_ROOM + at] - 16 + (0 - x if at & 2 else x)
            if x < room:
                room = x
            at += 1
    if room <= (qx ^ qx >> 31) or room <= (qy ^ qy >> 31) or qx * qx + qy * qy > room * room:
        search(star.pages.words, star.words, star, side)

    x = words[_R] - words[_P] or words[_R + 1] - words[_P + 1]
    if words[_R + 2] == _NONE or (words[_MODE] & _FORWARD and x < 0):
        return -1
    if not words[_Q] ^ words[_P] | words[_Q + 1] ^ words[_P + 1]:
        words[_FIRST] = words[_R]
        words[_FIRST + 1] = words[_R + 1]
    return words[_R + 2]
