"""Voronoi cells clipped to a box, one side at a time.

The sides of a convex cell come in the order of their normals. So the box's sides fall between
the neighbours' at known places, and all that is left to decide is which sides have any length.
Where each vertex lies with respect to the box settles that for nearly all of them.
"""

from ._beats import compare, products
from ._centre import Centre
from ._errors import INCONSISTENT
from ._exact import dot, orient
from ._neighbours import Neighbours
from ._port import TYPE_CHECKING, const, micropython, ptr32
from ._sides import load_side
from ._star import apex

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .dataset import Dataset

# A star's words, as in `_star` and `_beats`.
_Q = const(3)
_R = const(6)
_DOT_R = const(33)
_CROSS_S = const(38)
_DOT_S = const(43)
_CROSS_R = const(48)
_MAX = const(0x3FFFFFFF)
_NO_SIDE = const(-5)
_UNKNOWN_SITE = const(-1)
_UNKNOWN = const(16)  # in place of the sides that a vertex reaches, if there is none or not yet


@micropython.viper
def _radius(words: ptr32) -> int:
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


def _axis_from(x: int, y: int) -> int:
    """The first of the directions right, up, left and down (0 to 3) at or after a vector."""
    if x > 0:
        return 1 if y > 0 else 0
    if x < 0:
        return 3 if y < 0 else 2
    return 1 if y > 0 else 3


def _along(axis: int, x: int, y: int) -> int:
    """A vector's part in one of those directions."""
    part = y if axis & 1 else x
    return -part if axis & 2 else part


class Clipper:
    def __init__(self, points: "Dataset", box: "tuple[int, ...]") -> None:
        x0, y0, x1, y1 = self._box = tuple(box)
        points._check_place(x0, y0)
        points._check_place(x1, y1)
        if x0 >= x1 or y0 >= y1:
            raise ValueError("the box must be x0, y0, x1, y1, with x0 < x1 and y0 < y1")
        self._steps = Neighbours(points, True)
        self._centre = Centre(points, 8, 126)
        self._side = self._enter = self._leave = self._past = 0

    def cells(
        self, start: int, stop: int, sites_only: bool, record: "list[int]"
    ) -> "Iterator[list[int]]":
        steps, box = self._steps, self._box
        words, star = steps.words, steps.star
        for p in range(start, stop):
            if not steps.visit(p) and sites_only:
                continue
            record[0] = p
            x, y = words[0], words[1]
            room = min(x - box[0], y - box[1], box[2] - x, box[3] - y)
            first = steps.first(p)
            if first < 0:
                for side in range(-1, -5, -1):
                    record[1] = side
                    yield record
                continue
            if room < 0 and self._stays_within(p, first, -room):
                continue

            # The side q runs from its vertex with `before` to that with r.
            before, q, start = _UNKNOWN_SITE, first, _UNKNOWN
            for _ in range(steps.pages.count):
                r = apex(words, _R, star, 1) if words[_R + 2] == q else steps.apex(p, q, 1)
                if r >= 0 and _radius(words) < room:
                    end = 0
                    record[1] = q
                    yield record
                else:
                    end = self._sides_reached() if r >= 0 else _UNKNOWN
                    past = self._past
                    if r < 0:
                        r = steps.turn(p, q, 1)
                    if not (start and end) or (
                        not start & end & 15 and self._has_edge(p, q, before, r)
                    ):
                        record[1] = q
                        yield record
                    points = steps.points
                    qx, qy = points.x(q) - x, points.y(q) - y
                    rx, ry = points.x(r) - x, points.y(r) - y
                    axis = _axis_from(qx, qy)
                    count = _axis_from(rx, ry) - axis & 3
                    if not count and orient(0, 0, qx, qy, rx, ry) <= 0:
                        count = 4
                    for due in range(axis, axis + count):
                        record[1] = side = -1 - (due & 3)
                        bit = 1 << (due & 3)
                        # A way from p that stays in the cell and leaves the box by this side?
                        if end == _UNKNOWN:
                            sure = _along(due, qx, qy) <= 0 >= _along(due, rx, ry)
                        else:
                            sure = end == past == bit
                        if (sure and room > 0) or (
                            end & (bit | _UNKNOWN) and self._has_box_side(p, side, q, r)
                        ):
                            yield record
                if r == first:
                    break
                before, q, start = q, r, end
            else:
                raise INCONSISTENT

    def _sides_reached(self) -> int:
        """A bit for each side of the box that the star's vertex lies on or beyond.

        `_past` gets those that it lies strictly beyond. From p, the vertex is half of q plus q
        turned left and scaled by dot / cross.
        """
        words, box = self._steps.words, self._box
        radius = _radius(words)
        qx, qy = words[_Q] - words[0], words[_Q + 1] - words[1]
        rx, ry = words[_R] - words[0], words[_R + 1] - words[1]
        products(words, _CROSS_S, qx, ry, -qy, rx)
        products(words, _CROSS_R, rx, rx - qx, ry, ry - qy)
        reached = self._past = 0
        for axis in range(4):
            way = box[axis ^ 2] - words[axis & 1]
            if radius == _MAX or (-way if axis & 2 else way) <= radius:
                products(words, _DOT_R, qy if axis & 1 else qx, 1, way, -2)
                products(words, _DOT_S, -qx if axis & 1 else qy, 1, 0, 0)
                beyond = -compare(words) if axis & 2 else compare(words)
                if beyond >= 0:
                    reached |= 1 << axis
                    self._past |= beyond << axis
        return reached

    def _stays_within(self, p: int, first: int, reach: int) -> bool:
        steps, q = self._steps, first
        for _ in range(steps.pages.count):
            q = steps.apex(p, q, 1)
            if q < 0 or _radius(steps.words) >= reach:
                return False
            if q == first:
                break
        return True

    def _has_edge(self, p: int, q: int, before: int, after: int) -> bool:
        if before == _UNKNOWN_SITE:
            before = self._steps.turn(p, q, -1)
        self._start(p, q)
        return (before == q or (self._cut(before) and self._cut(after))) and self._cut_by_box()

    def _has_box_side(self, p: int, side: int, q: int, r: int) -> bool:
        """The vertex between q and r is as far as the cell goes towards that side."""
        self._start(p, side)
        if not (self._cut(q) and self._cut(r) and self._cut_by_box()):
            return False
        steps = self._steps
        for _ in range(steps.pages.count):
            r = steps.turn(p, r, 1)
            if r == q:
                break
            if not self._cut(r):
                return False
        return self._has_length()

    def _start(self, p: int, side: int) -> None:
        """Take a side as a whole line. `_enter` and `_leave` are the sides that end it so far."""
        self._centre.around(p)
        load_side(self._centre, 0, side, self._box)
        self._side = side
        self._enter = self._leave = _NO_SIDE

    def _cut(self, other: int) -> bool:
        """Shorten the line to the inside of another side. False if a parallel leaves nothing."""
        centre = self._centre
        load_side(centre, 2, other, self._box)
        turn, n = centre.turn(0, 2), centre.normals
        if not turn:
            centre.line(1, -n[1], n[0], centre.px, centre.py)
            centre.meet(0, 1)
            beyond = centre.beyond(2)
            # Of two sides that coincide and face the same way, the box's counts.
            return beyond < 0 or (not beyond and other >= 0 and dot(n[0], n[1], n[4], n[5]) > 0)
        end = self._leave if turn > 0 else self._enter
        if end == _NO_SIDE or self._beyond_at(end) > 0:
            if turn > 0:
                self._leave = other
            else:
                self._enter = other
        return True

    def _beyond_at(self, end: int) -> int:
        load_side(self._centre, 1, end, self._box)
        self._centre.meet(0, 1)
        return self._centre.beyond(2)

    def _cut_by_box(self) -> bool:
        for other in range(-4, 0):
            if (self._side >= 0 or other + self._side & 1) and not self._cut(other):
                return False
        return self._has_length()

    def _has_length(self) -> bool:
        if self._enter == _NO_SIDE or self._leave == _NO_SIDE:
            return True
        load_side(self._centre, 2, self._leave, self._box)
        return self._beyond_at(self._enter) < 0
