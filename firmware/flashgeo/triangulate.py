"""A triangulation of points, of a polygon or of a plane graph, in constant workspace."""

from ._runtime.compiler import TYPE_CHECKING
from ._store.pages import TURN

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._store.records import Dataset

__all__ = ("triangulate",)


def triangulate(data: "Dataset") -> "Iterator[list[int]]":
    """Yield each triangle once, as three indices counter-clockwise. **The list is reused.**

    Points and graphs are triangulated out to their hull, and a graph keeps its edges. Every vertex
    is used and no triangle is flat. Of records at one position, the lowest index stands for all.
    """
    if data.kind == "points":
        from ._decompose.plane_sweep import swept_triangles

        data._pages.work(TURN)
        return swept_triangles(data)
    from ._decompose.mountains import mountain_triangles

    data._pages.work(TURN)
    return mountain_triangles(data)
