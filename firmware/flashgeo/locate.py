"""The Delaunay triangle that holds a query point."""

from ._delaunay.locator import Locator
from ._runtime.compiler import TYPE_CHECKING

if TYPE_CHECKING:
    from ._store.records import Dataset

__all__ = ("locate",)


def locate(points: "Dataset", x: int, y: int) -> "list[int] | None":
    """The corners of the triangle of `delaunay` that holds a grid point, counter-clockwise.

    None if no triangle does. On an edge or at a site it is one of the triangles there, whatever the
    order of the records. The first call allocates the workspace. **The list is reused.**
    """
    locator: Locator = points._shared(Locator)
    return locator.corners if locator.find(x, y) == 3 else None
