"""The trapezoids of a polygon: Algorithm 2 and Theorem 3.2 of Asano, Mulzer, Rote and Wang.

The paper reports one for each vertex, but a vertex can have two to its right. Here they are listed
along the edges that are their floors.
"""

from .._runtime.compiler import TYPE_CHECKING
from .._store.layout import NEXT_X
from .walls import Walls

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._store.records import Dataset


def trapezoids_by_floor(polygon: "Dataset") -> "Iterator[list[int]]":
    return _trapezoids(polygon, Walls(polygon), [0, 0, 0, 0])


def _trapezoids(polygon: "Dataset", walls: Walls, trapezoid: "list[int]") -> "Iterator[list[int]]":
    pages, chords = polygon._pages, walls.chords
    for floor in range(len(polygon) - 1):
        if not floor + 1 & 15:
            pages.work()
        if chords and floor == chords.due:
            chords.advance()
        at = pages.locate(floor)
        if pages.words[at] >= pages.words[at + NEXT_X] or pages.ends_chain(floor):
            continue
        walls.start(floor, floor + 1)
        x = walls.x
        while walls.advance():
            if walls.x > x:
                trapezoid[0], trapezoid[1] = floor, walls.ceiling
                trapezoid[2], trapezoid[3] = walls.left, walls.vertex
                yield trapezoid
            x = walls.x
