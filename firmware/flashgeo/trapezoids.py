"""The trapezoidal decomposition of a polygon, in constant workspace."""

from ._decompose.trapezoids import trapezoids_by_floor
from ._decompose.walls import Walls
from ._runtime.compiler import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._store.records import Dataset

__all__ = ("trapezoids",)


def trapezoids(polygon: "Dataset") -> "Iterator[list[int]]":
    """Yield each trapezoid once, as [floor, ceiling, left, right]. **The list is reused.**

    It lies between the edges `floor` and `ceiling`, and between the verticals through the vertices
    `left` and `right`. Edge i joins the records i and i + 1. One of the two vertical sides may be a
    point, but no trapezoid is without area. The polygon may have holes and several parts.
    """
    polygon._check_polygon()
    return trapezoids_by_floor(polygon, Walls(polygon), [0, 0, 0, 0])
