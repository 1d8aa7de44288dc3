"""Find the Delaunay triangle that holds a query point, by a walk from the nearest site."""

from .._exact.signs import dot, orient
from .._runtime.compiler import TYPE_CHECKING, micropython, ptr32
from .._runtime.errors import INCONSISTENT
from .._runtime.word import every, extent
from .._search.nearest import NearestSearch
from .._store.layout import X, Y
from .neighbours import Neighbours
from .step import LEFT, RIGHT, R

if TYPE_CHECKING:
    from .._store.records import Dataset


class Locator:
    def __init__(self, points: "Dataset") -> None:
        self._points = points
        self._search: NearestSearch = points._shared(NearestSearch)
        self._steps: Neighbours = points._shared(Neighbours)
        self.corners = [0, 0, 0]

    def find(self, x: int, y: int) -> int:
        """Fill `corners`, and return how many there are: 0 outside the hull, or else 3.

        Where all the points lie on one line, that is 1 or 2 for a site or the segment between two.
        """
        self._points._check_place(x, y)
        return self._walk(self._search.nearest(x, y, False), x, y)

    @micropython.viper
    def _walk(self, p: int, x: int, y: int) -> int:
        """From the nearest site p. In bytecode, so large a frame would go on the heap."""
        if p < 0:
            return 0
        points, steps, corners = self._points, self._steps, self.corners
        words = ptr32(steps.words)
        corners[0] = p
        # From here on, the query is the origin.
        px = int(points.x(p)) - x
        py = int(points.y(p)) - y
        steps.jump_to(p, extent(px, py))
        q = int(steps.first(p))
        if q < 0:
            return 0 if px | py else 1
        qx = int(points.x(q)) - x
        qy = int(points.y(q)) - y
        side = int(orient(px, py, qx, qy, 0, 0))
        if not side:
            side = LEFT if int(steps.apex(p, q, LEFT)) >= 0 else RIGHT
            if int(steps.apex(p, q, side)) < 0:
                return int(self._on_line(p, q, x, y))

        # Cross any edge that has the query strictly beyond it. No Delaunay triangle comes twice.
        for _ in every(1, 2 * int(steps.pages.count), 1):
            r = int(steps.apex(p, q, side))
            if r < 0:
                return 0
            rx = words[R + X] - x
            ry = words[R + Y] - y
            if int(orient(px, py, rx, ry, 0, 0)) != side:
                if int(orient(qx, qy, rx, ry, 0, 0)) + side:
                    corners[0] = p
                    corners[3 - side >> 1] = q
                    corners[3 + side >> 1] = r
                    return 3
                p, px, py = q, qx, qy
                side = 0 - side
            q, qx, qy = r, rx, ry
        raise INCONSISTENT

    def _on_line(self, p: int, q: int, x: int, y: int) -> int:
        points = self._points
        px, py = points.x(p) - x, points.y(p) - y
        if not (px or py):
            return 1
        for _ in range(2):
            if dot(px, py, points.x(q) - x, points.y(q) - y) < 0:
                self.corners[1] = q
                return 2
            q = self._steps.turn(p, q, LEFT)
        return 0
