"""Walk around the faces of the plane graph whose edges come no later than a given one.

A step of the walk is Lemma 3.4 of Banyassady, Barba and Mulzer.
"""

from .._delaunay.neighbours import Neighbours
from .._delaunay.step import LEFT
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import INCONSISTENT
from .edge_order import compare_edges, lens_is_empty

if TYPE_CHECKING:
    from .._store.records import Dataset


class Faces:
    """The edges are those between Voronoi neighbours."""

    def __init__(self, points: "Dataset") -> None:
        self.points = points
        self.steps = Neighbours(points, True)
        self._ax = self._ay = self._bx = self._by = 0

    def stop_at(self, p: int, q: int) -> None:
        """Make pq the last edge of the graph."""
        points = self.points
        self._ax, self._ay = points.x(p), points.y(p)
        self._bx, self._by = points.x(q), points.y(q)

    def is_relative(self, p: int, q: int) -> bool:
        return lens_is_empty(self.points, self.steps.scan, p, q, True)

    def after(self, u: int, v: int) -> int:
        """Having come from u to v, where the walk goes next. That is u if v has no other edge."""
        points, steps = self.points, self.steps
        x, y = points.x(v), points.y(v)
        w = u
        for _ in range(len(points)):
            w = steps.turn(v, w, LEFT)
            if w == u:
                return w
            wx, wy = points.x(w), points.y(w)
            if compare_edges(x, y, wx, wy, self._ax, self._ay, self._bx, self._by) <= 0:
                return w
        raise INCONSISTENT
