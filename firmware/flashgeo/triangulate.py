"""A triangulation of points, of a polygon or of a plane graph, in constant workspace."""

from ._port import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .dataset import Dataset

__all__ = ("triangulate",)


def triangulate(data: "Dataset") -> "Iterator[list[int]]":
    """Yield each triangle once, as three indices counter-clockwise. **The list is reused.**

    Points and graphs are triangulated out to their hull, and a graph keeps its edges. Every vertex
    is used and no triangle is flat. Of records at one position, the lowest index stands for all.
    """
    if data.kind == "points":
        from . import _plane_sweep

        return _plane_sweep.triangles(data)
    from . import _mountains

    return _mountains.triangles(data)
