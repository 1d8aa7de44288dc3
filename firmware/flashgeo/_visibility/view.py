"""A simple polygon as it lies around a viewpoint: what the visibility algorithms share.

Coordinates here are relative to the viewpoint, so a vertex is also a direction. An edge faces the
viewpoint if it has the viewpoint strictly on its left; only such an edge can be seen. The papers
assume that no two vertices lie in one direction. Here they may, since a ray is never shot in a
direction itself, but just before or just after it, where it meets no vertex.
"""

from .._polygon.one_ring import check_inside, check_one_ring
from .._polygon.ray import Ray, in_front
from .._runtime.compiler import TYPE_CHECKING, inline
from .._runtime.errors import INCONSISTENT
from .._store.layout import NEXT_X, NEXT_Y, Y
from .._store.pages import MILLISECOND

if TYPE_CHECKING:
    from .._store.records import Dataset


@inline
def pace(view: "View", edge: int) -> None:
    """Count the work of a loop from edge to edge."""
    if not edge & 31:
        view.pages.work(2 * MILLISECOND)


class View:
    """The view turns counter-clockwise from the direction `start_x`, `start_y` to `end_x`, `end_y`.

    From inside, that is a full turn from the positive x axis. From the boundary it runs from the
    vertex `ahead` to the vertex `behind`, and `vertex` is the viewpoint's own, if it is one. Those
    three are otherwise -1. `count` is the number of edges.
    """

    def __init__(self, polygon: "Dataset", x: int, y: int) -> None:
        check_one_ring(polygon)
        self.ray = Ray(polygon)
        under = check_inside(polygon, self.ray, x, y, "viewpoint")
        self.pages = polygon._pages
        self.count = count = len(polygon) - 1
        self.x, self.y = x, y
        self.ax = self.ay = self.bx = self.by = 0
        self.ahead = self.behind = self.vertex = -1
        self.start_x = self.end_x = 1
        self.start_y = self.end_y = 0
        if under < 0:
            return
        self.load(under)
        self.behind, self.ahead = under, (under + 1) % count
        if not (self.ax or self.ay):
            self.vertex, self.behind = under, (under - 1) % count
        elif not (self.bx or self.by):
            self.vertex, self.ahead = self.ahead, (under + 2) % count
        self.load(self.ahead)
        self.start_x, self.start_y = self.ax, self.ay
        self.load(self.behind)
        self.end_x, self.end_y = self.ax, self.ay

    def load(self, edge: int) -> None:
        """Set `ax`, `ay` and `bx`, `by` to the ends of an edge."""
        pages = self.pages
        words, at = pages.words, pages.locate(edge)
        x, y = self.x, self.y
        self.ax, self.ay = words[at] - x, words[at + Y] - y
        self.bx, self.by = words[at + NEXT_X] - x, words[at + NEXT_Y] - y

    def shoot(self, dx: int, dy: int, turn: int) -> int:
        """The edge that is seen just after a direction (`turn` 1) or just before it (-1)."""
        edge = self.ray.shoot(self.x, self.y, dx, dy, turn)
        if edge < 0:
            raise INCONSISTENT
        return edge

    def hides(self, edge: int, other: int) -> bool:
        """Whether one facing edge lies before another that shares a ray with it. Loads `edge`."""
        self.load(other)
        cx, cy = self.ax, self.ay
        dx, dy = self.bx, self.by
        self.load(edge)
        return in_front(self.ax, self.ay, self.bx, self.by, cx, cy, dx, dy)
