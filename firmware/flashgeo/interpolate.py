"""Linear interpolation of a value column over the Delaunay triangle that holds a query point."""

from ._divide import rounded
from ._errors import INCONSISTENT
from ._port import TYPE_CHECKING, const
from ._wide import Wide
from .locate import _Locator

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .dataset import Dataset

__all__ = ("interpolate",)

# Registers. The largest value is twice a reading times a doubled area, below 2^93.
_WEIGHT = const(0)
_TOTAL = const(1)
_SUM = const(2)
_DOUBLE = const(3)


def interpolate(points: "Dataset", x: int, y: int, column: int = 0) -> "int | None":
    """The reading at a grid point, rounded to the column's own steps. A half goes up.

    None outside the hull, and where a corner that has any weight has no reading. On an edge only
    its ends have weight, and at a site only the site. Of repeated points, the reading of the lowest
    index is used. The first call on a dataset allocates the workspace.
    """
    interpolator: _Interpolator = points._shared(_Interpolator)
    return interpolator.value(x, y, column)


class _Interpolator:
    def __init__(self, points: "Dataset") -> None:
        self._points = points
        self._locator: _Locator = points._shared(_Locator)
        self._wide = Wide(4, 94)
        self._offsets = [0, 0, 0, 0, 0, 0]  # from the query to the corners: each x, then each y
        self.record = [0, 0, 0, 0, 0]

    def value(self, x: int, y: int, column: int) -> "int | None":
        """Also puts the corners that have weight into `record`, from its third place on."""
        points, wide, record = self._points, self._wide, self.record
        if not 0 <= column < points._columns:
            raise IndexError("no such value column")
        count = self._locator.find(x, y)
        corners = self._locator.corners
        record[2] = record[3] = record[4] = -1
        known = count > 0
        wide.set(_TOTAL, 0)
        wide.set(_SUM, 0)
        pages, offsets = points._pages, self._offsets
        for corner in range(count):
            at = pages.locate(corners[corner])
            offsets[corner], offsets[corner + 3] = pages.words[at] - x, pages.words[at + 1] - y
        for corner in range(count):
            # A corner's weight is the size of what lies opposite, as seen from the query.
            a, b = (corner + 1) % count, (corner + 2) % count
            if count == 3:
                wide.products(_WEIGHT, offsets[a], offsets[b + 3], -offsets[a + 3], offsets[b])
            else:
                wide.set(_WEIGHT, max(abs(offsets[a]), abs(offsets[a + 3]), 1))
            if wide.sign(_WEIGHT):
                record[2 + corner] = corners[corner]
                reading = points.reading(corners[corner], column)
                known = known and reading is not None
                wide.add(_TOTAL, _WEIGHT, 1)
                wide.add(_SUM, _WEIGHT, reading or 0)
        if not known:
            return None
        if wide.sign(_TOTAL) <= 0:
            raise INCONSISTENT
        return rounded(wide, _SUM, _TOTAL, _DOUBLE, _WEIGHT)


def _records(points: "Dataset", x: int, y: int, column: int) -> "Iterator[list[int]]":
    """One record: 1 if there is a value, the value, and three corners with weight or -1."""
    interpolator = _Interpolator(points)

    def answer() -> "Iterator[list[int]]":
        value, record = interpolator.value(x, y, column), interpolator.record
        record[0], record[1] = 0 if value is None else 1, value or 0
        yield record

    return answer()
