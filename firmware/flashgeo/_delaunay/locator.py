"""Find the Delaunay triangle that holds a query point, by a walk from the nearest site."""

from .._exact.signs import dot, orient
from .._runtime.compiler import TYPE_CHECKING, inline, micropython, object, ptr32
from .._runtime.errors import INCONSISTENT
from .._runtime.word import every, extent
from .._search.nearest import NearestSearch
from .._store.format import LEAF_BITS
from .._store.layout import COUNT, ENCLOSURE, X0, X1, Y0, Y1, X, Y
from .apex import find_apex
from .neighbours import Neighbours
from .step import LEFT, REACH, RIGHT, P, R, put_point

if TYPE_CHECKING:
    from .._store.records import Dataset


@inline
def _size_window(words: ptr32, cache: ptr32, pages: object, p: int, gap: int) -> None:
    """By the size of p's leaf, and by a `gap` in the points that is known beside p."""
    pages.enclose(ENCLOSURE, 0, p >> LEAF_BITS, (p >> LEAF_BITS) + 1)
    reach = cache[ENCLOSURE + X1] - cache[ENCLOSURE + X0] >> 2
    reach += cache[ENCLOSURE + Y1] - cache[ENCLOSURE + Y0] >> 2
    reach -= reach >> 3
    words[REACH] = reach if reach > gap else gap


class Locator:
    def __init__(self, points: "Dataset") -> None:
        self._points = points
        self._search: NearestSearch = points._shared(NearestSearch)
        self._steps: Neighbours = points._shared(Neighbours)
        self.corners = [0, 0, 0]

    @micropython.viper
    def find(self, at_x: object, at_y: object) -> int:
        """Fill `corners`, and return how many there are: 0 outside the hull, or else 3.

        Where all the points lie on one line, that is 1 or 2 for a site or the segment between two.
        """
        self._points._check_place(at_x, at_y)
        p = int(self._search.nearest(at_x, at_y, False))
        if p < 0:
            return 0
        x = int(at_x)
        y = int(at_y)
        steps, corners = self._steps, self.corners
        pages, step, boxed = steps.pages, steps.step, steps.words
        cache = ptr32(pages.words)
        words = ptr32(boxed)
        corners[0] = p
        # From here on, the query is the origin.
        at = int(pages.locate(p))
        px = cache[at] - x
        py = cache[at + Y] - y
        _size_window(words, cache, pages, p, extent(px, py))
        steps.visit(p)
        q = int(find_apex(boxed, P, step, LEFT))
        if q < 0:
            q = int(steps.first(p))
        if q < 0:
            return 0 if px | py else 1
        at = int(pages.locate(q))
        qx = cache[at] - x
        qy = cache[at + Y] - y
        side = int(orient(px, py, qx, qy, 0, 0))
        if not side:
            side = LEFT if int(steps.apex(p, q, LEFT)) >= 0 else RIGHT
            if int(steps.apex(p, q, side)) < 0:
                return int(self._on_line(p, q, x, y))
        put_point(words, R, qx + x, qy + y, q)

        # Cross any edge that has the query strictly beyond it. No Delaunay triangle comes twice.
        for _ in every(1, 2 * cache[COUNT], 1):
            r = int(find_apex(boxed, R, step, side))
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
                steps.visit(p)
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
