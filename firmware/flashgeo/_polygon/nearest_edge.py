"""The nearest point of a polygon's boundary, and the distance to it, in one scan.

Every candidate is the foot of the perpendicular from the query to some line: an edge's own line, or
for a vertex the line across the way to it. With the query at the origin, and the line through p in
the direction e, the foot is (p x e) (ey, -ex) / |e|^2, and its distance is |p x e| / |e|.
"""

from .._exact.divide import quotient, root, rounded
from .._exact.lengths import compare_lengths
from .._exact.signs import dot, precedes
from .._exact.wide import Wide
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import INCONSISTENT
from .._runtime.word import MAX_INT
from .._search.scan import Scan
from .._store.layout import END_X, END_Y, INDEX, X, Y

if TYPE_CHECKING:
    from .._store.records import Dataset

# Registers. The largest value is (p x e)^2 |e|^2, below 2^183.
_CROSS = const(0)
_SQUARE = const(1)
_OTHER_CROSS = const(2)
_OTHER_SQUARE = const(3)
_TERM = const(4)
_SUM = const(5)

_COMPARISON_COST = const(50)


class Boundary:
    """Finds the nearest edge of a polygon, from inside or outside. No method allocates.

    `distance`, `x` and `y` describe the result of the last call of `nearest`.
    """

    def __init__(self, polygon: "Dataset") -> None:
        polygon._check_polygon()
        self._polygon = polygon
        self._scan = Scan(polygon, True)
        self._wide = Wide(6, 184)
        self._x = self._y = self._px = self._py = self._ex = self._ey = 0
        self._edge = -1

    def nearest(self, x: int, y: int) -> int:
        """The edge nearest to a grid point. Edge i joins the records i and i + 1.

        Of points equally near, the first by x and then y wins, and of its edges the lowest.
        """
        self._polygon._check_place(x, y)
        scan = self._scan
        hit = scan.hit
        self._x, self._y = x, y
        self._edge = best = -1
        scan.start(x, y)
        while scan.next() >= 0:
            px, py = hit[X] - x, hit[Y] - y
            ex, ey = hit[END_X] - hit[X], hit[END_Y] - hit[Y]
            at_end = dot(ex, ey, px, py) >= 0
            if not at_end and dot(ex, ey, hit[END_X] - x, hit[END_Y] - y) <= 0:
                px, py = hit[END_X] - x, hit[END_Y] - y
                at_end = True
            if at_end:
                ex, ey = -py, px if px or py else 1
            order = self._compare(px, py, ex, ey) if best >= 0 else -1
            if order > 0 or (not order and best < hit[INDEX]):
                continue
            best = hit[INDEX]
            self._px, self._py = px, py
            self._ex, self._ey = ex, ey
            reach = MAX_INT if at_end else self._reach()
            if reach < MAX_INT and compare_lengths(reach, 0, px, py) < 0:
                px, py = reach, 0
            scan.within(x, y, px, py)
        if best < 0:
            raise INCONSISTENT
        self._edge = best
        return best

    def distance(self) -> int:
        """The distance in grid steps, rounded down, and at most 2^30 - 1."""
        wide = self._result()
        wide.multiply(_TERM, _CROSS, _CROSS)
        return root(wide, _TERM, _SQUARE, _SUM, _OTHER_CROSS)

    def x(self) -> int:
        """The nearest point's x, rounded to the grid. A half goes up."""
        return self._x + self._offset(self._ey)

    def y(self) -> int:
        """The nearest point's y, rounded to the grid. A half goes up."""
        return self._y + self._offset(-self._ex)

    def _offset(self, part: int) -> int:
        wide = self._result()
        wide.scale(_SUM, _CROSS, part)
        return rounded(wide, _SUM, _SQUARE, _TERM, _OTHER_CROSS)

    def _result(self) -> Wide:
        if self._edge < 0:
            raise ValueError("call nearest(x, y) first")
        return self._load(_CROSS, self._px, self._py, self._ex, self._ey)

    def _load(self, to: int, px: int, py: int, ex: int, ey: int) -> Wide:
        """Set a register to p x e, and the next to |e|^2."""
        wide = self._wide
        wide.products(to, px, ey, -py, ex)
        wide.products(to + 1, ex, ex, ey, ey)
        return wide

    def _reach(self) -> int:
        """At least the best distance so far, and not much over 1.5 times it; or MAX_INT."""
        wide = self._load(_CROSS, self._px, self._py, self._ex, self._ey)
        wide.set(_TERM, max(abs(self._ex), abs(self._ey)))
        return min(abs(quotient(wide, _CROSS, _TERM, _SUM)), MAX_INT - 1) + 1

    def _compare(self, px: int, py: int, ex: int, ey: int) -> int:
        """Order a foot against the best so far: by distance, then by x, then by y."""
        qx, qy = self._px, self._py
        if ex == -py and ey == px and self._ex == -qy and self._ey == qx:  # two vertices
            if px == qx and py == qy:
                return 0
            return compare_lengths(px, py, qx, qy) or (-1 if precedes(px, py, qx, qy) else 1)
        self._polygon._pages.work(_COMPARISON_COST)
        self._load(_OTHER_CROSS, px, py, ex, ey)
        wide = self._load(_CROSS, qx, qy, self._ex, self._ey)
        wide.multiply(_TERM, _OTHER_CROSS, _OTHER_CROSS)
        wide.multiply(_SUM, _TERM, _SQUARE)
        wide.multiply(_TERM, _CROSS, _CROSS)
        wide.add_product(_SUM, _TERM, _OTHER_SQUARE, -1)
        return (
            wide.sign(_SUM) or self._compare_part(ey, self._ey) or -self._compare_part(ex, self._ex)
        )

    def _compare_part(self, other: int, best: int) -> int:
        wide = self._wide
        wide.scale(_TERM, _OTHER_CROSS, other)
        wide.multiply(_SUM, _TERM, _SQUARE)
        wide.scale(_TERM, _CROSS, best)
        wide.add_product(_SUM, _TERM, _OTHER_SQUARE, -1)
        return wide.sign(_SUM)
