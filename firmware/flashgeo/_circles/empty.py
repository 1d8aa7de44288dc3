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
    """The `steps` may have indices of their own. Everything else is in those of the `points`."""

    is_final = False  # whether `circle` is kept, since finding it again would allocate

    def __init__(self, points: "Dataset", steps: Neighbours) -> None:
        self.points = points
        self.edges = Edges(steps)
        self.scan = steps.scan
        self.centre = Centre(points, 10, 314)
        self.circle = Circle(self.centre)
        self.least = 0  # at most the best radius so far

    def find(self) -> "Circle | None":
        if self.is_final:
            return self.circle
        first = first_point(self.points, self.scan)
        if first < 0:
            return None
        self.circle._set(first, first, first, -1)
        self.centre.wide.set(_BEST_SUM, 0)
        self.centre.wide.set(_BEST_TERM, 1)
        self.least = 0
        self._try_all(first)
        return self.circle

    def _try_all(self, first: int) -> None:
        edges = self.edges
        edges.restart()
        while edges.advance():
            if edges.left > edges.p:
                self._try_triangle(edges.p, edges.q, edges.left)
        self._walk_hull(-1, first, first)

    def _try_triangle(self, p: int, q: int, r: int) -> None:
        points = self.points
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

    def _walk_hull(self, previous: int, a: int, last: int) -> None:
        """From cell to cell along each edge, from the point a on."""
        points = self.points
        for _ in range(2 * len(points)):
            b = wrap(points, self.scan, a, previous, -1, False)
            if b < 0:
                return
            dx, dy = points.x(b) - points.x(a), points.y(b) - points.y(a)
            p = a if max(abs(dx), abs(dy)) > self.least else b
            while p != b:
                q = self._next_cell(p, a, b, dx, dy)
                self._offer(p, q, a, b)
                p = q
            if b == last:
                return
            previous, a = a, b
        raise INCONSISTENT

    def _next_cell(self, p: int, a: int, b: int, dx: int, dy: int) -> int:
        """Go to the first side of p's cell that the line ab leaves by, and name the site beyond."""
        steps, centre = self.edges.steps, self.centre
        centre.around(steps.name(p))
        centre.through(0, a, b)
        best = -1
        first = q = steps.first(p)
        for _ in range(steps.pages.count):
            centre.bisector(1, steps.name(q))
            ahead = dot(dx, dy, centre.normals[2], centre.normals[3]) > 0
            if ahead and (best < 0 or centre.beyond(1) > 0):
                best = q
                centre.meet(0, 1)
            q = steps.turn(p, q, LEFT)
            if q == first:
                break
        if best < 0:
            raise INCONSISTENT
        return steps.name(best)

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
