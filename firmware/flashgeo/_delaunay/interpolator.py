"""Weigh the readings at the corners of the face that holds a query point, exactly."""

from .._exact.divide import rounded
from .._exact.wide import Wide
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import INCONSISTENT
from .._store.layout import Y
from .locator import Locator

if TYPE_CHECKING:
    from .._store.records import Dataset

# Registers. The largest value is twice a reading times a doubled area, below 2^93.
_WEIGHT = const(0)
_TOTAL = const(1)
_SUM = const(2)
_DOUBLE = const(3)

_CORNERS = const(2)  # in the record that a host gets, after the answer


class Interpolator:
    def __init__(self, points: "Dataset") -> None:
        self._points = points
        self._locator: Locator = points._shared(Locator)
        self._wide = Wide(4, 94)
        self._offsets = [0, 0, 0, 0, 0, 0]  # from the query to the corners: each x, then each y
        self.record = [0, 0, 0, 0, 0]

    def value(self, x: int, y: int, column: int) -> "int | None":
        """Also puts each corner that has any weight into `record`, and -1 for the others."""
        points, wide, record = self._points, self._wide, self.record
        if not 0 <= column < points._columns:
            raise IndexError("no such value column")
        count = self._locator.find(x, y)
        corners = self._locator.corners
        record[_CORNERS] = record[_CORNERS + 1] = record[_CORNERS + 2] = -1
        known = count > 0
        wide.set(_TOTAL, 0)
        wide.set(_SUM, 0)
        pages, offsets = points._pages, self._offsets
        for corner in range(count):
            at = pages.locate(corners[corner])
            offsets[corner], offsets[corner + 3] = pages.words[at] - x, pages.words[at + Y] - y
        for corner in range(count):
            # A corner's weight is the size of what lies opposite, as seen from the query.
            a, b = (corner + 1) % count, (corner + 2) % count
            if count == 3:
                wide.products(_WEIGHT, offsets[a], offsets[b + 3], -offsets[a + 3], offsets[b])
            else:
                wide.set(_WEIGHT, max(abs(offsets[a]), abs(offsets[a + 3]), 1))
            if wide.sign(_WEIGHT):
                record[_CORNERS + corner] = corners[corner]
                reading = points.reading(corners[corner], column)
                known = known and reading is not None
                wide.add(_TOTAL, _WEIGHT, 1)
                wide.add(_SUM, _WEIGHT, reading or 0)
        if not known:
            return None
        if wide.sign(_TOTAL) <= 0:
            raise INCONSISTENT
        return rounded(wide, _SUM, _TOTAL, _DOUBLE, _WEIGHT)
