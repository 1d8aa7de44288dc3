"""The largest empty circle, tile by tile.

The hull's corners are found first. Each site whose cell is large enough then offers the centres
that it has: the cell's vertices, and the places where an edge of the hull leaves it.
"""

from array import array

from .._delaunay.step import LEFT
from .._exact.signs import dot, orient
from .._hull.wrapping import wrap
from .._runtime.compiler import TYPE_CHECKING, const
from .._store.layout import X0, X1, Y0, Y1
from .._tiles.sites import Tiles
from .._tiles.star import RADIUS
from .empty import EmptyCircleFinder

if TYPE_CHECKING:
    from .._store.records import Dataset

_MOST_EDGES = const(127)  # of the hull. Any more are walked in the whole dataset.


class TiledFinder(EmptyCircleFinder):
    def __init__(self, points: "Dataset", workspace: "int | None") -> None:
        self.tiles = Tiles(points, 0, workspace)
        super().__init__(points, self.tiles)
        self._corners = array("I", bytes(4 * (_MOST_EDGES + 1)))
        self._sweeps = [self.tiles.sites()]
        self.is_final = False  # set here, as a new attribute would allocate later

    def _try_all(self, first: int) -> None:
        tiles, corners = self.tiles, self._corners
        corners[0] = a = first
        previous, edges = -1, 0
        while edges < _MOST_EDGES and (not edges or a != first):
            previous, a = a, wrap(self.points, self.scan, a, previous, -1, True)
            if a < 0:
                return
            edges += 1
            corners[edges] = a
        for p in self._sweeps.pop() if self._sweeps else tiles.sites():
            if tiles.star[RADIUS] >= self.least:
                self._try_vertices(p)
                for edge in range(edges):
                    self._try_crossing(p, corners[edge], corners[edge + 1])
        if a != first:
            tiles.leave()
            self._walk_hull(previous, a, first)
        self.is_final = True

    def _try_vertices(self, p: int) -> None:
        tiles = self.tiles
        site = tiles.name(p)
        first = q = tiles.first(p)
        for _ in range(tiles.pages.count):
            r = tiles.apex(p, q, LEFT)
            if tiles.name(q) > site < tiles.name(r):
                self._try_triangle(site, tiles.name(q), tiles.name(r))
            q = r if r >= 0 else tiles.across(p, q, LEFT)
            if q == first:
                return

    def _try_crossing(self, p: int, a: int, b: int) -> None:
        """A cell meets the edge only if its site lies in the disc with the diameter ab."""
        points, tiles, centre = self.points, self.tiles, self.centre
        points._pages.work(20)
        x, y = tiles.points.x(p), tiles.points.y(p)
        ax, ay = points.x(a), points.y(a)
        bx, by = points.x(b), points.y(b)
        if tiles.name(p) == b or dot(ax - x, ay - y, bx - x, by - y) > 0:
            return
        # The cell lies within its radius of the site. Go that far outwards on each axis.
        radius, box = tiles.star[RADIUS], points.bounds
        x += min(radius, box[X1] - x) if by > ay else -min(radius, x - box[X0])
        y += min(radius, box[Y1] - y) if bx < ax else -min(radius, y - box[Y0])
        if orient(ax, ay, bx, by, x, y) > 0:
            return
        beyond = self._next_cell(p, a, b, bx - ax, by - ay)
        first = q = tiles.first(p)
        for _ in range(tiles.pages.count):
            centre.bisector(1, tiles.name(q))
            if centre.beyond(1) > 0:
                return
            q = tiles.turn(p, q, LEFT)
            if q == first:
                break
        self._offer(tiles.name(p), beyond, a, b)
