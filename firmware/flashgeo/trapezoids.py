"""The trapezoidal decomposition of a polygon."""

from ._decompose.choice import FEW_RINGS
from ._decompose.trapezoids import trapezoids_by_floor
from ._runtime.compiler import TYPE_CHECKING
from ._store.pages import TURN

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._store.records import Dataset

__all__ = ("trapezoids",)


def trapezoids(polygon: "Dataset", workspace: "int | None" = None) -> "Iterator[list[int]]":
    """Yield each trapezoid once, as [floor, ceiling, left, right]. **The list is reused.**

    It lies between the edges `floor` and `ceiling`, and between the verticals through the vertices
    `left` and `right`. Edge i joins the records i and i + 1. One of the two vertical sides may be a
    point, but no trapezoid is without area. The polygon may have holes and several parts.

    `workspace` is as for `triangulate`.
    """
    polygon._check_polygon()
    if polygon._chains > FEW_RINGS:
        from ._decompose.swept_trapezoids import swept_trapezoids

        polygon._pages.work(TURN)
        if swept := swept_trapezoids(polygon, workspace):
            return swept
    return trapezoids_by_floor(polygon)
