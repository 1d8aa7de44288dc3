"""A triangulation of points, of a polygon or of a plane graph."""

from ._decompose.choice import FEW_POINTS, FEW_RINGS
from ._runtime.compiler import TYPE_CHECKING
from ._store.pages import TURN

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._store.records import Dataset

__all__ = ("triangulate",)


def triangulate(data: "Dataset", workspace: "int | None" = None) -> "Iterator[list[int]]":
    """Yield each triangle once, as three indices counter-clockwise. **The list is reused.**

    Points and graphs are triangulated out to their hull, and a graph keeps its edges. Every vertex
    is used and no triangle is flat. Of records at one position, the lowest index stands for all.

    A `workspace` buys speed for points in logged order, and for a polygon of many rings, which by
    default takes up to 8 KiB. Any budget will do, and changes only the triangles' order.
    """
    if data.kind == "points":
        if len(data) > FEW_POINTS:
            from ._decompose.hull_sweep import sorted_triangles

            data._pages.work(TURN)
            if triangles := sorted_triangles(data, workspace):
                return triangles
        from ._decompose.plane_sweep import swept_triangles

        data._pages.work(TURN)
        return swept_triangles(data)
    if data.kind == "polygon" and data._chains > FEW_RINGS:
        from ._decompose.swept_mountains import swept_mountains

        data._pages.work(TURN)
        if triangles := swept_mountains(data, workspace):
            return triangles
    from ._decompose.mountains import mountain_triangles

    data._pages.work(TURN)
    return mountain_triangles(data)
