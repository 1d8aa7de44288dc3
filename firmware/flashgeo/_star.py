"""The Delaunay step: the apex of the triangle on one side of an edge.

The paper scans all points for each step. Here `visit` first gathers the points in a window around
a site into a fixed array, and the steps around that site look only at those. Such an answer
counts only if its circle lies inside the window; otherwise a scan of the circle's cap decides.
The window's size follows the density of the points, and affects nothing but speed.
"""

from array import array

from ._circle import confine, in_circle, wins_tie
from ._exact import compare_lengths, orient
from ._nearest import nearest
from ._port import TYPE_CHECKING, const, micropython, ptr32
from ._scan import Scan
from ._wide import Wide

if TYPE_CHECKING:
    from typing import Any as object  # viper's word for any Python object

    from .dataset import Dataset

# One array holds the edge p, q and two batches of points. Each point is x, y, index.
_P = const(0)
_Q = const(3)
_ROOM = const(6)  # from p to the window's left, lower, right and upper side, in local units
_FAR = const(12)  # the best apex so far, then what the scan of its cap has found
_FAR_END = const(39)
_NEAR = const(41)  # the points in the window
_NEAR_END = const(185)
# Two words precede each batch.
_STOP = const(2)
_SCALE = const(1)  # (offset from p << scale) >> 16 is a local coordinate, within 2^14 of zero

_TARGET = const(66)  # 3 words for each point that a window should hold
_NONE = const(0x3FFFFFFF)
_MAX = const(0x3FFFFFFF)


def star_of(data: "Dataset") -> "Star":
    """The dataset's one Star. It only remembers a window, so its users cannot upset each other."""
    if data._star is None:
        data._star = Star(data)
    star: Star = data._star
    return star


class Star:
    """Delaunay steps. `ahead` says whether the last answer comes after p by x and then y.

    `scan` and `wide` are free for other use between steps.
    """

    def __init__(self, data: "Dataset") -> None:
        self.scan = Scan(data)
        self.wide = Wide(3, 124)
        self.ahead = False
        self._pages = data._pages
        self._bounds = box = data.bounds
        self._words = array("I", bytes(4 * _NEAR_END))
        self._words[_P + 2] = self._words[_Q + 2] = self._words[_FAR + 2] = _NONE
        self._widest = max(box[2] - box[0], box[3] - box[1], 1)
        self._reach = min(int(2 * self._widest / (len(data) + 4) ** 0.5) + 1, self._widest)

    def visit(self, p: int) -> int:
        """Gather around p, and return a nearest neighbour.

        The answer is -1 if there is none, and -2 if p repeats a point with a lower index.
        """
        words, scan = self._words, self.scan
        self._load(_P, p)
        x, y = words[_P], words[_P + 1]
        reach = self._reach
        while True:
            scan.start_in_order()
            scan.clip(x - reach, y - reach, x + min(reach, _MAX - x), y + min(reach, _MAX - y))
            stop = words[_NEAR - _STOP] = scan.fill(words, _NEAR, _NEAR_END)
            q = _closest(words, self, reach)
            if q == -2 or stop < _NEAR_END or not reach:
                break
            reach >>= 1
        if stop == _NEAR_END or q == -2:
            words[_NEAR - _STOP] = _NEAR
        if q == -2:
            return q
        # About reach * sqrt(target / found), and at most three times as much.
        found = stop - _NEAR
        more, less = found + 3 * _TARGET, 3 * found + _TARGET
        if reach >> 20:
            reach = min(reach // less, self._widest // more) * more
        else:
            reach = min(reach * more // less + 1, self._widest)
        self._reach = reach
        if q < 0:
            q = nearest(scan, x, y, True)
            if q >= 0:
                self._load(_FAR, q)
        self.ahead = words[_FAR] > x or (words[_FAR] == x and words[_FAR + 1] > y)
        return q

    def apex(self, p: int, q: int, side: int) -> int:
        """The apex of the Delaunay triangle left (`side` 1) or right (-1) of pq, or -1."""
        words = self._words
        if p != words[_P + 2]:
            self._load(_P, p)
            words[_NEAR - _STOP] = _NEAR
        r = _choose(words, self, _NEAR, q, side)
        return r if r >= 0 else self._search(q, side)

    def _load(self, at: int, index: int) -> None:
        words, pages = self._words, self._pages
        slot = pages.locate(index)
        words[at] = pages.words[slot]
        words[at + 1] = pages.words[slot + 1]
        words[at + 2] = index

    def _search(self, q: int, side: int) -> int:
        """Scan the cap of the best apex so far, or the whole side of pq while there is none."""
        words, scan = self._words, self.scan
        a = _P if side > 0 else _Q
        ax, ay = words[a], words[a + 1]
        bx, by = words[_Q - a], words[_Q - a + 1]
        scan.start((ax >> 1) + (bx >> 1), (ay >> 1) + (by >> 1))
        scan.left_of(0, ax, ay, bx - ax, by - ay)
        # A half-plane lets the points on its line through, and grids have many on these lines.
        if ax == bx:
            scan.clip(0 if ay < by else min(ax, _MAX - 1) + 1, 0, ax - 1 if ay < by else _MAX, _MAX)
        elif ay == by:
            scan.clip(0, 0 if ax > bx else min(ay, _MAX - 1) + 1, _MAX, ay - 1 if ax > bx else _MAX)
        confined = _NONE
        while True:
            r = words[_FAR + 2]
            if r != confined:
                confined = r
                confine(scan, ax, ay, bx, by, words[_FAR], words[_FAR + 1])
            start = _FAR if r == _NONE else _FAR + 3
            stop = words[_FAR - _STOP] = scan.fill(words, start, _FAR_END)
            if stop > start:
                _rescale(words)
                _choose(words, self, _FAR, q, side)
            if stop < _FAR_END:
                r = words[_FAR + 2]
                return -1 if r == _NONE else r

    def _beats(self, s: int, r: int, side: int) -> bool:
        """Exactly whether the point at `s` is a better apex than that at `r`, which may be 0."""
        words = self._words
        a = _P if side > 0 else _Q
        ax, ay = words[a], words[a + 1]
        bx, by = words[_Q - a], words[_Q - a + 1]
        rx, ry = words[r], words[r + 1]
        sx, sy = words[s], words[s + 1]
        if orient(ax, ay, bx, by, sx, sy) <= 0:
            return False
        if not r:
            return True
        if rx == sx and ry == sy:
            return words[s + 2] < words[r + 2]
        inside = in_circle(self.wide, ax, ay, bx, by, rx, ry, sx, sy)
        return inside > 0 if inside else wins_tie(ax, ay, bx, by, rx, ry, sx, sy)

    def _is_closer(self, s: int, r: int) -> bool:
        words = self._words
        x, y = words[_P], words[_P + 1]
        return compare_lengths(words[s] - x, words[s + 1] - y, words[r] - x, words[r + 1] - y) < 0


@micropython.viper
def _closest(words: ptr32, star: object, reach: int) -> int:
    """Set up a freshly gathered window, and look in it for what `Star.visit` returns."""
    px = words[_P]
    py = words[_P + 1]
    scale = 0
    while not (reach | 1) << scale >> 29:
        scale += 1
    words[_NEAR - _SCALE] = scale
    local = reach << scale >> 16
    # No point lies beyond the data's bounds, so a side that reaches them is out of the way.
    bounds = star._bounds
    words[_ROOM] = local if px - reach > int(bounds[0]) else _NONE
    words[_ROOM + 1] = local if py - reach > int(bounds[1]) else _NONE
    words[_ROOM + 2] = local if px + reach < int(bounds[2]) else _NONE
    words[_ROOM + 3] = local if py + reach < int(bounds[3]) else _NONE

    best = 0
    # Local coordinates move a point by less than sqrt(2), hence the slack in squared lengths.
    least = (local - 2) * (local - 2) if local else 0
    slack = 0
    stop = words[_NEAR - _STOP]
    at = _NEAR - 3
    while at + 3 < stop:
        at += 3
        x = words[at] - px
        y = words[at + 1] - py
        if not x | y:
            if words[at + 2] < words[_P + 2]:
                return -2
            continue
        x = x << scale >> 16
        y = y << scale >> 16
        square = x * x + y * y
        if square >= least + slack:
            continue
        if square >= least - slack and not star._is_closer(at, best):
            continue
        best = at
        least = square
        slack = 6 * ((x ^ x >> 31) + (y ^ y >> 31)) + 24 if scale < 16 else 0
    if not best or stop == _NEAR_END:
        return -1
    words[_FAR] = words[best]
    words[_FAR + 1] = words[best + 1]
    words[_FAR + 2] = words[best + 2]
    return words[best + 2]


@micropython.viper
def _rescale(words: ptr32) -> int:
    """Choose the scale of the far batch, so that it and q have local coordinates."""
    size = 1
    at = _Q
    while at < words[_FAR - _STOP]:
        x = words[at] - words[_P]
        y = words[at + 1] - words[_P + 1]
        size |= (x ^ x >> 31) | (y ^ y >> 31)
        at = _FAR if at == _Q else at + 3
    at = 0
    while not size << at >> 29:
        at += 1
    words[_FAR - _SCALE] = at
    return 0


@micropython.viper
def _choose(words: ptr32, star: object, batch: int, q: int, side: int) -> int:
    """Put the best apex of a batch at _FAR. Return it if the window proves it right, else -1.

    The best apex r has the least cot(prq), which is `dot / cross`. Local coordinates are off by
    less than 1, so `dot` is off by at most 2^17 and `cross` by 2^16. With 15 bits dropped they are
    within 5 and 3 of the truth, and at most 2^15 and 2^14, so their products fit.
    """
    if q != words[_Q + 2]:
        if q == words[_FAR + 2]:
            words[_Q] = words[_FAR]
            words[_Q + 1] = words[_FAR + 1]
            words[_Q + 2] = q
        else:
            star._load(_Q, q)
    px = words[_P]
    py = words[_P + 1]
    scale = words[batch - _SCALE]
    stop = words[batch - _STOP]
    qx = words[_Q] - px
    qy = words[_Q + 1] - py
    size = (qx ^ qx >> 31) | (qy ^ qy >> 31) | 1
    if stop == batch or size >> 30 - scale:
        words[_FAR + 2] = _NONE
        return -1
    # The direction of pq has a scale of its own, which is the same factor in every `cross`.
    at = scale
    while not size << at >> 29:
        at += 1
    ux = (qx << at >> 16) * side
    uy = (qy << at >> 16) * side
    qx = qx << scale >> 16
    qy = qy << scale >> 16
    sure = 0 if scale >= 16 else 65540
    behind = 0 - sure

    best = 0
    best_dot = 0
    best_cross = 0
    best_slack = 100
    at = batch - 3
    stop -= 3
    while at < stop:
        at += 3
        x = words[at] - px << scale >> 16
        y = words[at + 1] - py << scale >> 16
        cross = ux * y - uy * x
        if cross <= behind:
            continue
        dot = x * (x - qx) + y * (y - qy) >> 15
        slack = best_slack + 5 * ((cross >> 15) + (dot ^ dot >> 31))
        worse = dot * best_cross - best_dot * (cross >> 15)
        if worse > slack:
            continue
        if cross <= sure or (best and worse + slack >= 0):
            if words[at + 2] == words[_P + 2] or words[at + 2] == q:
                continue
            if not star._beats(at, best, side):
                continue
        best = at
        best_dot = dot
        best_cross = cross >> 15
        best_slack = 5 * (best_cross + (dot ^ dot >> 31) + 20)
    if not best:
        words[_FAR + 2] = _NONE
        return -1
    x = words[best]
    y = words[best + 1]
    words[_FAR] = x
    words[_FAR + 1] = y
    words[_FAR + 2] = words[best + 2]
    star.ahead = x > px or (x == px and y > py)

    # The centre of a circle whose cap holds the true one, to within 6 on each axis. That moves
    # the circle's extremes by less than 16.
    dot = best_dot + 5
    cross = best_cross - 3
    if batch != _NEAR or (dot > 0 and dot > 8 * cross):
        return -1
    if dot > 0:
        qx -= uy * dot // cross
        qy += ux * dot // cross
    qx >>= 1
    qy >>= 1
    room = 32767
    at = _ROOM
    while at < _ROOM + 2:
        x = qx if at == _ROOM else qy
        if words[at] + x - 16 < room:
            room = words[at] + x - 16
        if words[at + 2] - x - 16 < room:
            room = words[at + 2] - x - 16
        at += 1
    if room <= (qx ^ qx >> 31) or room <= (qy ^ qy >> 31) or qx * qx + qy * qy > room * room:
        return -1
    return words[best + 2]
