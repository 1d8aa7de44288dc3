"""Shortest paths inside a simple polygon."""

from ._path.cone import Cone, Shooter
from ._polygon.one_ring import check_inside, check_one_ring
from ._runtime.compiler import TYPE_CHECKING
from ._store.pages import TURN

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._store.records import Dataset

__all__ = ("Planner",)


class Planner:
    """Built once for a polygon of one ring, it then serves any number of queries.

    The method "cone" needs constant workspace and no preparation. "partition" first cuts the
    polygon into as many pieces as fit `workspace` bytes, which takes as long as a triangulation,
    and is then faster on a polygon without boxes. A `workspace` of None allows half of the free
    heap, and WorkspaceError names the least that would do.
    """

    def __init__(
        self, polygon: "Dataset", method: str = "cone", workspace: "int | None" = None
    ) -> None:
        check_one_ring(polygon)
        self._polygon = polygon
        if method == "cone":
            self._use(Shooter(polygon))
        elif method == "partition":
            from ._path.pieces import Pieces

            polygon._pages.work(TURN)
            from ._runtime.budget import Budget

            budget = Budget(polygon._pages, workspace)
            pieces = Pieces(polygon)
            self._use(pieces)
            pieces.divide(polygon, budget)
        else:
            raise ValueError("the method must be 'cone' or 'partition'")

    def _use(self, ray: Shooter) -> None:
        self._ray = ray
        self._cone = Cone(self._polygon, ray)

    def start(self, x0: int, y0: int, x1: int, y1: int) -> None:
        """Begin a path between two grid points, which may lie on the boundary. Allocates nothing.

        A point outside the polygon raises ValueError, which says by how far.
        """
        polygon, ray = self._polygon, self._ray
        self._cone.stop()
        ray.shoot_anywhere()
        start = check_inside(polygon, ray, x0, y0, "start")
        end = check_inside(polygon, ray, x1, y1, "end")
        ray.aim_for(x1, y1, end)
        self._cone.restart(x0, y0, start, x1, y1, end)

    def next_corner(self) -> "int | None":
        """The next vertex at which that path turns, or None once the end is in sight."""
        vertex = self._cone.next_corner()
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
