"""The corners of a Voronoi cell on the grid. A side is a neighbour, or -1 to -4 for the box."""

from .._circles.centre import CENTRE_X, CENTRE_Y, Centre
from .._runtime.compiler import TYPE_CHECKING

if TYPE_CHECKING:
    from .._store.records import Dataset


def _load_side(centre: Centre, slot: int, side: int, box: "tuple[int, ...]") -> None:
    """Put a side into a slot, with its normal pointing out of the cell."""
    if side >= 0:
        centre.bisector(slot, side)
    elif side & 1:
        centre.line(slot, side + 2, 0, box[side + 3], centre.py)
    else:
        centre.line(slot, 0, side + 3, centre.px, box[side + 5])


class Corners:
    def __init__(self, points: "Dataset") -> None:
        self._centre = Centre(points, 8, 126)
        self._place = [0, 0]

    def find(self, p: int, side: int, other: int, box: "tuple[int, ...]") -> "list[int]":
        centre, place = self._centre, self._place
        if min(side, other) < (-4 if box else 0):
            raise ValueError("a side is a site, or -1 to -4 if there is a box")
        centre.points._pages.work()
        centre.around(p)
        _load_side(centre, 0, side, box)
        _load_side(centre, 1, other, box)
        if not centre.turn(0, 1):
            raise ValueError("the two sides are parallel")
        centre.meet(0, 1)
        place[0], place[1] = (
            centre.rounded(CENTRE_X, centre.px),
            centre.rounded(CENTRE_Y, centre.py),
        )
        return place
