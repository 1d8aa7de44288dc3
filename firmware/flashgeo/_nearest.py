"""The scan for the nearest point: one kernel, exact by itself.

A squared distance is kept as high * 2^30 + low. Both parts fit a word, as the offsets are split
into 15-bit halves. A box is as far as its nearest point, and a point is its own box.
"""

from array import array

from ._port import TYPE_CHECKING, const, micropython, ptr8, ptr16, ptr32

if TYPE_CHECKING:
    from typing import Any as object  # viper's word for any Python object

    from .dataset import Dataset

# The layout of the page cache, as in `_pages`.
_COUNT = const(0)
_TOP = const(1)
_HINTS = const(5)
_KEY = const(3)
_USED = const(2)

_MAX = const(0x3FFFFFFF)
_ANY = const(-1)
_ELSEWHERE = const(-2)


class Search:
    """Of points equally near, the first by x and then y wins, and of repeats the lowest index.

    `labels` gives each point a group. `runs` gives each leaf the highest level whose box starts
    with that leaf and holds a single group.
    """

    def __init__(self, points: "Dataset") -> None:
        self.pages = points._pages
        self.state = array("I", bytes(32))  # for each level, the children that are still due
        self.labels = array("H", bytes(2))
        self.runs = bytearray(1)

    def nearest(self, x: int, y: int, elsewhere: bool) -> int:
        """The point nearest to x, y, or -1. With `elsewhere`, points at x, y do not count."""
        self.pages.work()
        group = _ELSEWHERE if elsewhere else _ANY
        return _scan(self.pages.words, self.state, x, y, group, _MAX, self)

    def foreign(self, p: int, reach: int) -> int:
        """The nearest point of another group than p's, of those within `reach` on each axis."""
        pages = self.pages
        at = pages.locate(p)
        cache = pages.words
        return _scan(cache, self.state, cache[at], cache[at + 1], self.labels[p], reach, self)


@micropython.viper
def _scan(cache: ptr32, state: ptr32, x: int, y: int, group: int, reach: int, own: object) -> int:
    labels = ptr16(own.labels)
    runs = ptr8(own.runs)
    best = -1
    best_x = best_y = best_high = best_low = page = 0
    level = cache[_TOP]
    mask = 65535
    while page << 4 + 3 * level < cache[_COUNT]:
        slot = cache[_HINTS + (page + 23 * level & 63)]
        if cache[slot - _KEY] != page << 3 | level:
            slot = int(own.pages.fetch(page << 3 | level))
        cache[slot - _USED] = 1
        far = 2 if level else 0
        bits = 1 + 3 * level if level else 0
        first = page << 4 + 3 * level
        last = cache[_COUNT] - 1 - first >> bits
        if last > 15 - 4 * far:
            last = 15 - 4 * far
        rest = (mask & (2 << last) - 1) << 1
        at = slot - 2 - far
        mask = gap = 0
        child = -1
        while rest > 1:
            rest >>= 1
            at += 2 + far
            if not rest & 1:
                continue
            u = cache[at] - x
            if u < 0:
                u = x - cache[at + far]
            if u > reach:
                continue
            v = cache[at + 1] - y
            if v < 0:
                v = y - cache[at + far + 1]
            if v > reach:
                continue
            entry = at - slot >> 1 + (far >> 1)
            index = first + (entry << bits)
            if group >= 0 and labels[index] == group and runs[index >> 4] >= level:
                continue
            u ^= u & u >> 31
            v ^= v & v >> 31
            high = 0
            low = u * u + v * v if not (u | v) >> 14 else -1
            if low < 0:
                a = (u >> 15) * (u & 32767)
                b = (v >> 15) * (v & 32767)
                low = (u & 32767) * (u & 32767) + (v & 32767) * (v & 32767)
                high = (low >> 15) + 2 * ((a & 32767) + (b & 32767))
                low = low & 32767 | (high & 32767) << 15
                high = (high >> 15) + 2 * ((a >> 15) + (b >> 15))
                high += (u >> 15) * (u >> 15) + (v >> 15) * (v >> 15)
            order = (high - best_high or low - best_low) if best >= 0 else -1
            if order > 0 or (index > best and not order | high | low):  # or it holds later repeats
                continue
            a = cache[at]
            b = cache[at + 1]
            if a ^ cache[at + far] | b ^ cache[at + far + 1]:
                mask |= 1 << entry
                if child < 0 or u + v < gap:
                    child = entry
                    gap = u + v
                    if not gap:
                        mask |= rest << entry
                        break
                continue
            if group == _ELSEWHERE and not u | v:
                continue
            if group >= 0 and labels[index] == group:
                continue
            if (order or a - best_x or b - best_y or index - best) < 0:
                best = index
                best_x = a
                best_y = b
                best_high = high
                best_low = low
                a = u + (v + 1 >> 1) if u > v else v + (u + 1 >> 1)
                if a < reach:
                    reach = a
        if child >= 0:
            state[level] = mask ^ 1 << child
            page = page << 3 | child
            level -= 1
            mask = 65535
        elif not cache[_TOP]:
            page += 1
            mask = 65535
        else:
            while not mask:
                if level == cache[_TOP]:
                    return best
                level += 1
                page >>= 3
                mask = state[level]
    return best
