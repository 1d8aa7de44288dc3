"""The largest empty circle with its centre in the hull: the worst gap in a network's coverage.

Inside the hull, the centre is a Voronoi vertex that its own Delaunay triangle holds: from any other
place some direction leads away from all the nearest sites. On the hull, it is a place where a
Voronoi edge crosses.
"""

from ._centre import SUM, TERM, Centre, Circle, D, X, Y, only_circle
from ._errors import INCONSISTENT
from ._exact import dot
from ._neighbours import Edges, Neighbours
from ._port import TYPE_CHECKING, const
from ._wrap import first_point, wrap

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .dataset import Dataset

__all__ = ("empty_circle",)

# The best circle's squared radius. Comparing two takes 188 + 125 bits.
_SUM = const(8)
_TERM = const(9)


def empty_circle(points: "Dataset") -> "Circle | None":
    """The largest circle with no point inside and its centre in the hull; None if no points.

    Of equal circles, that with the first centre by x and then y wins. The first call on a dataset
    allocates the workspace, and later ones reuse the result object.
    """
    finder: _Finder = points._shared(_Finder)
    return finder.find()


class _Finder:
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
        self.centre.wide.set(_SUM, 0)
        self.centre.wide.set(_TERM, 1)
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
                q = steps.turn(p, q, 1)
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
        wide.multiply(0, SUM, _TERM)
        wide.add_product(0, TERM, _SUM, -1)
        order = wide.sign(0)
        if order > 0:
            wide.scale(_SUM, SUM, 1)
            wide.scale(_TERM, TERM, 1)
            self.least = centre.distance()
        elif order < 0 or not self._comes_first(p, q, a, b):
            return
        self.circle._set(p, q, a, b)

    def _comes_first(self, p: int, q: int, a: int, b: int) -> bool:
        """Order two centres. The best radius lends its registers, and is then worked out again."""
        centre = self.centre
        wide = centre.wide
        order = 0
        for register in range(X, Y + 1):
            if not order:
                centre.define(p, q, a, b)
                wide.scale(_TERM, D, 1)
                wide.scale(_SUM, register, 1)
                start = centre.px if register == X else centre.py
                self.circle._defined()
                start -= centre.px if register == X else centre.py
                wide.scale(TERM, _TERM, start)
                wide.add(_SUM, TERM, 2)
                wide.multiply(SUM, _SUM, D)
                wide.add_product(SUM, register, _TERM, -1)
                order = wide.sign(SUM)
        centre.square()
        wide.scale(_SUM, SUM, 1)
        wide.scale(_TERM, TERM, 1)
        return order < 0


def _records(points: "Dataset") -> "Iterator[list[int]]":
    """One record, the circle's indices; or none."""
    return only_circle(_Finder(points))
