"""Find the largest empty circle among the few places where its centre can be.

Inside the hull, the centre is a Voronoi vertex that its own Delaunay triangle holds: from any other
place some direction leads away from all the nearest sites. On the hull, it is a place where a
Voronoi edge crosses.
"""

from .._delaunay.neighbours import Edges, Neighbours
from .._delaunay.step import LEFT
from .._exact.signs import dot
from .._hull.wrapping import first_point, wrap
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import INCONSISTENT
from .centre import CENTRE_X, CENTRE_Y, DIVISOR, SUM, TERM, Centre
from .circle import Circle

if TYPE_CHECKING:
    from .._store.records import Dataset

# The best circle's squared radius. Comparing two takes 188 + 125 bits.
_BEST_SUM = const(8)
_BEST_TERM = const(9)


class EmptyCircleFinder:
    def __init__(self, points: "Dataset") -> None:
        self.points = points
        self.edges = Edges(Neighbours(points))
        self.centre = Centre(points, 10, 314)
        self.circle = Circle(self.centre)
        self.least = 0  # at most the best radius so far

    def find(self) -> "Circle | None":
        points, scan = self.points, self.edges.steps.scan
        first = a = first_point(points, scan)
        if a < 0:
            return None
        self.circle._set(a, a, a, -1)
        self.centre.wide.set(_BEST_SUM, 0)
        self.centre.wide.set(_BEST_TERM, 1)
        self.least = 0
        self._try_triangles()
        previous = -1
        for _ in range(2 * len(points)):
            b = wrap(points, scan, a, previous, -1, False)
            if b >= 0:
                self._try_hull_edge(a, b)
            if b < 0 or b == first:
                return self.circle
            previous, a = a, b
        raise INCONSISTENT

    def _try_triangles(self) -> None:
        points, edges = self.points, self.edges
        edges.restart()
        while edges.advance():
            p, q, r = edges.p, edges.q, edges.left
            if r < p:
                continue
            x, y = points.x(p), points.y(p)
            qx, qy = points.x(q) - x, points.y(q) - y
            rx, ry = points.x(r) - x, points.y(r) - y
            wx, wy = rx - qx, ry - qy
            # With no obtuse angle, the radius is less than the triangle's width or height.
            if (
                max(abs(qx), abs(qy), abs(rx), abs(ry), abs(wx), abs(wy)) > self.least
                and dot(qx, qy, rx, ry) >= 0
                and dot(qx, qy, wx, wy) <= 0 <= dot(rx, ry, wx, wy)
            ):
                self._offer(p, q, r, -1)

    def _try_hull_edge(self, a: int, b: int) -> None:
        """Walk from cell to cell along the edge."""
        points, steps, centre = self.points, self.edges.steps, self.centre
        dx, dy = points.x(b) - points.x(a), points.y(b) - points.y(a)
        if max(abs(dx), abs(dy)) <= self.least:
            return
        p = a
        while p != b:
            centre.around(p)
            centre.through(0, a, b)
            best = -1
            first = q = steps.first(p)
            for _ in range(len(points)):
                centre.bisector(1, q)
                ahead = dot(dx, dy, centre.normals[2], centre.normals[3]) > 0
                if ahead and (best < 0 or centre.beyond(1) > 0):
                    best = q
                    centre.meet(0, 1)
                q = steps.turn(p, q, LEFT)
                if q == first:
                    break
            if best < 0:
                raise INCONSISTENT
            self._offer(p, best, a, b)
            p = best

    def _offer(self, p: int, q: int, a: int, b: int) -> None:
        centre = self.centre
        wide = centre.wide
        centre.define(p, q, a, b)
        centre.square()
        wide.multiply(0, SUM, _BEST_TERM)
        wide.add_product(0, TERM, _BEST_SUM, -1)
        order = wide.sign(0)
        if order > 0:
            wide.scale(_BEST_SUM, SUM, 1)
            wide.scale(_BEST_TERM, TERM, 1)
            self.least = centre.distance()
        elif order < 0 or not self._comes_first(p, q, a, b):
            return
        self.circle._set(p, q, a, b)

    def _comes_first(self, p: int, q: int, a: int, b: int) -> bool:
        """Order two centres. The best radius lends its registers, and is then worked out again."""
        centre = self.centre
        wide = centre.wide
        order = 0
        for axis in range(CENTRE_X, CENTRE_Y + 1):
            if not order:
                centre.define(p, q, a, b)
                wide.scale(_BEST_TERM, DIVISOR, 1)
                wide.scale(_BEST_SUM, axis, 1)
                start = centre.px if axis == CENTRE_X else centre.py
                self.circle._defined()
                start -= centre.px if axis == CENTRE_X else centre.py
                wide.scale(TERM, _BEST_TERM, start)
                wide.add(_BEST_SUM, TERM, 2)
                wide.multiply(SUM, _BEST_SUM, DIVISOR)
                wide.add_product(SUM, axis, _BEST_TERM, -1)
                order = wide.sign(SUM)
        centre.square()
        wide.scale(_BEST_SUM, SUM, 1)
        wide.scale(_BEST_TERM, TERM, 1)
        return order < 0
