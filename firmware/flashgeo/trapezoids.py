"""The trapezoidal decomposition of a polygon: section 3.2 of Asano, Mulzer, Rote and Wang."""

from ._port import TYPE_CHECKING
from ._walls import Walls

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .dataset import Dataset

__all__ = ("trapezoids",)


def trapezoids(polygon: "Dataset") -> "Iterator[list[int]]":
    """Yield each trapezoid once, as [floor, ceiling, left, right]. **The list is reused.**

    It lies between the edges `floor` and `ceiling`, and between the verticals through the vertices
    `left` and `right`. Edge i joins the records i and i + 1. One of the two vertical sides may be a
    point, but no trapezoid is without area. The polygon may have holes and several parts.
    """
    polygon._check_polygon()
    return _trapezoids(polygon, Walls(polygon), [0, 0, 0, 0])


def _trapezoids(polygon: "Dataset", walls: Walls, trapezoid: "list[int]") -> "Iterator[list[int]]":
    for floor in range(len(polygon) - 1):
        if polygon._pages.ends_chain(floor) or polygon.x(floor) >= polygon.x(floor + 1):
            continue
        walls.start(floor, floor + 1)
        x = walls.x
        while walls.advance():
            if walls.x > x:
                trapezoid[0], trapezoid[1] = floor, walls.ceiling
                trapezoid[2], trapezoid[3] = walls.left, walls.vertex
                yield trapezoid
            x = walls.x
