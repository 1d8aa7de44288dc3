"""Sweep along an edge, through the trapezoids that stand on it.

A step is the two scans in section 3.2 of Asano, Mulzer, Rote and Wang: one for the edge above, and
one for the next vertex.

Vertices are ordered by x and then y, as if the plane were sheared by a vanishing amount. No edge is
then vertical and no two vertices share a wall, which is what the papers assume. The sweep runs from
a to b, and "above" is to its left. For an edge that runs backwards, `sense` is -1, and the whole
picture is turned by half a turn.
"""

from .._exact.signs import orient
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import INCONSISTENT
from .._runtime.word import MAX_INT
from .._search.scan import Scan
from .._store.layout import END_X, END_Y, INDEX, X, Y
from .chords import MOST_GAPS, Chords, long_ring

if TYPE_CHECKING:
    from .._store.records import Dataset


class Walls:
    """The wall reached so far passes through `vertex`, which is at `x`, `y`.

    After `advance`, `ceiling` is the edge over the trapezoid just passed, or -1 if it is open, and
    `left` is the vertex of its first wall. The scans are free between steps.
    """

    def __init__(self, data: "Dataset") -> None:
        self._pages = data._pages
        ring = long_ring(data)
        self.edges = Scan(data, True, ring and MOST_GAPS)
        self.vertices = Scan(data, False, ring and MOST_GAPS)
        self.chords = Chords(data, self, ring) if ring else None
        self._is_graph = data.kind == "graph"
        self._last = len(data) - 2 if data._chains == 1 and not self._is_graph else -1
        self.ax = self.ay = self.bx = self.by = self.sense = 0
        self.vertex = self.x = self.y = self.left = self.ceiling = 0
        self._cx = self._cy = self._dx = self._dy = 0

    def start(self, a: int, b: int) -> None:
        pages = self._pages
        words, at = pages.words, pages.locate(b)
        self.bx, self.by = words[at], words[at + Y]
        at = pages.locate(a)
        self.x = self.ax = words[at]
        self.y = self.ay = words[at + Y]
        self.vertex = a
        self.sense = 1 if (self.bx - self.ax or self.by - self.ay) > 0 else -1

    def is_edge(self) -> bool:
        """Whether the graph has an edge between a and b."""
        scan, x, y = self.edges, self.bx, self.by
        hit = scan.hit
        scan.start(x, y)
        scan.clip(x, y, x, y)
        while scan.next() >= 0:
            for a in (X, END_X):
                at_a = hit[a] == self.ax and hit[a + Y] == self.ay
                if at_a and hit[END_X - a] == x and hit[END_Y - a] == y:
                    return True
        return False

    def advance(self) -> bool:
        """Go to the next vertex that sees the edge from above, or to b. False once b is passed."""
        if self.x == self.bx and self.y == self.by:
            return False
        if not self._follow_ring():
            self._find_ceiling()
        self._find_wall()
        return True

    def _follow_ring(self) -> bool:
        """With a single ring, the edge into the wall's vertex is the ceiling if it lies ahead.

        With so few variables, MicroPython keeps the frame off the heap.
        """
        if self._last < 0:
            return False
        self.ceiling = self.vertex - 1 if self.vertex else self._last
        at = self._pages.locate(self.ceiling)
        dx = self._dx = self._pages.words[at]
        dy = self._dy = self._pages.words[at + Y]
        if (dx - self.x or dy - self.y) * self.sense < 0:
            return False
        self._cx, self._cy = self.x, self.y
        if self.x != self.ax or self.y != self.ay:
            return True
        return orient(self.x, self.y, self.bx, self.by, dx, dy) >= 0

    def _find_ceiling(self) -> None:
        """The lowest edge above the base, of those that reach across the wall or start on it."""
        scan, sense = self.edges, self.sense
        hit = scan.hit
        x, y = self.x, self.y
        self.ceiling = -1
        scan.start(x, y)
        scan.clip(x, y if sense > 0 else 0, x, MAX_INT if sense > 0 else y)
        while scan.next() >= 0:
            # A polygon's ceiling runs backwards.
            cx, cy = hit[END_X], hit[END_Y]
            dx, dy = hit[X], hit[Y]
            if self._is_graph and (dx - cx or dy - cy) * sense < 0:
                cx, dx = dx, cx
                cy, dy = dy, cy
            if (
                (cx - x or cy - y) * sense <= 0 < (dx - x or dy - y) * sense
                and self._is_above(cx, cy, dx, dy, self.ax, self.ay, self.bx, self.by)
                and (
                    self.ceiling < 0
                    or self._is_above(self._cx, self._cy, self._dx, self._dy, cx, cy, dx, dy)
                )
            ):
                self.ceiling, self._cx, self._cy = hit[INDEX], cx, cy
                self._dx, self._dy = dx, dy
                scan.clip(x, min(cy, dy, y), x, max(cy, dy, y))

    def _is_above(
        self, cx: int, cy: int, dx: int, dy: int, ax: int, ay: int, bx: int, by: int
    ) -> bool:
        """Whether cd lies above ab. They overlap in the sweep, and do not cross."""
        if (cx - ax or cy - ay) * self.sense >= 0:
            return (orient(ax, ay, bx, by, cx, cy) or orient(ax, ay, bx, by, dx, dy)) > 0
        return (orient(cx, cy, dx, dy, ax, ay) or orient(cx, cy, dx, dy, bx, by)) < 0

    def _find_wall(self) -> None:
        """The first vertex after the wall that lies between the base and the ceiling."""
        scan, sense = self.vertices, self.sense
        hit = scan.hit
        x, y = self.x, self.y
        ax, ay = self.ax, self.ay
        wx, wy = self.bx, self.by
        cx, cy = self._cx, self._cy
        dx, dy = self._dx, self._dy
        closed = self.ceiling >= 0
        if closed:
            low, high = min(ay, wy, cy, dy), max(ay, wy, cy, dy)
            if (dx - wx or dy - wy) * sense < 0:
                wx, wy = dx, dy
        else:
            low, high = min(ay, wy) if sense > 0 else 0, MAX_INT if sense > 0 else max(ay, wy)
        scan.start(x, y)
        scan.clip(x if sense > 0 else wx, low, wx if sense > 0 else x, high)
        scan.left_of(0, ax, ay, self.bx - ax, self.by - ay)
        if closed:
            scan.left_of(1, dx, dy, cx - dx, cy - dy)
        left, best = self.vertex, MAX_INT
        while scan.next() >= 0:
            ux, uy = hit[X], hit[Y]
            order = (ux - x or uy - y) * sense
            if order <= 0:
                if not order and hit[INDEX] < left:
                    left = hit[INDEX]
                continue
            order = (ux - wx or uy - wy) * sense
            if not order:
                if hit[INDEX] < best:
                    best = hit[INDEX]
            elif (
                order < 0
                and orient(ax, ay, self.bx, self.by, ux, uy) > 0
                and not (closed and orient(cx, cy, dx, dy, ux, uy) > 0)
            ):
                best, wx, wy = hit[INDEX], ux, uy
                scan.clip(x if sense > 0 else wx, low, wx if sense > 0 else x, high)
        if best == MAX_INT:
            raise INCONSISTENT
        self.left, self.vertex = left, best
        self.x, self.y = wx, wy
