"""Shortest paths inside a simple polygon."""

from ._path.cone import Cone
from ._polygon.one_ring import check_inside, check_one_ring
from ._runtime.compiler import TYPE_CHECKING
from ._store.pages import TURN

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from ._store.records import Dataset

__all__ = ("Planner",)


class Planner:
    """Built once for a polygon of one ring, it then serves any number of queries.

    The method "cone" needs constant workspace and no preparation. "partition" first cuts the
    polygon into as many pieces as fit `workspace` bytes, which takes as long as a triangulation.
    With s pieces a query then takes O(n² / s) at worst, which pays on long paths and on a polygon
    without boxes. A `workspace` of None allows half of the free heap, and WorkspaceError names the
    least that would do.
    """

    def __init__(
        self, polygon: "Dataset", method: str = "cone", workspace: "int | None" = None
    ) -> None:
        check_one_ring(polygon)
        self._polygon = polygon
        if method == "cone":
            self._method: Any = Cone(polygon)
        elif method == "partition":
            from ._path.query import Query

            polygon._pages.work(TURN)
            from ._runtime.budget import Budget

            self._method = Query(polygon, Budget(polygon._pages, workspace))
        else:
            raise ValueError("the method must be 'cone' or 'partition'")

    def start(self, x0: int, y0: int, x1: int, y1: int) -> None:
        """Begin a path between two grid points, which may lie on the boundary. Allocates nothing.

        A point outside the polygon raises ValueError, which says by how far.
        """
        polygon, ray = self._polygon, self._method.ray
        self._method.stop()
        start = check_inside(polygon, ray, x0, y0, "start")
        end = check_inside(polygon, ray, x1, y1, "end")
        self._method.restart(x0, y0, start, x1, y1, end)

    def next_corner(self) -> "int | None":
        """The next vertex at which that path turns, or None once the end is in sight."""
        vertex = self._method.next_corner()
        return None if vertex < 0 else vertex

    def path(self, x0: int, y0: int, x1: int, y1: int) -> "Iterator[int]":
        """`start`, and yield each `next_corner`. The two ends are not among them."""
        self.start(x0, y0, x1, y1)
        return self._corners()

    def _corners(self) -> "Iterator[int]":
        while True:
            vertex = self.next_corner()
            if vertex is None:
                return
            yield vertex
