"""Weigh the readings at the corners of the face that holds a query point, exactly."""

from .._exact.divide import rounded
from .._exact.wide import Wide
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import INCONSISTENT
from .._search.nearest import NearestSearch
from .._search.repeats import DENOMINATOR, NUMERATOR, check_choice, reading_at
from .._store.layout import Y
from .locator import Locator

if TYPE_CHECKING:
    from array import array

    from .._store.records import Dataset

# Registers. The largest value is twice a reading times a doubled area, below 2^92, times the counts
# of three means. Those add up to at most 2^24, so their product is below 2^68.
_WEIGHT = const(0)
_TOTAL = const(1)
_SUM = const(2)
_DOUBLE = const(3)

_CORNERS = const(2)  # in the record that a host gets, after the answer


class Interpolator:
    def __init__(self, points: "Dataset") -> None:
        self._points = points
        self._locator: Locator = points._shared(Locator)
        self._trail: array[int] = points._shared(NearestSearch).trail
        self._wide = Wide(4, 160)
        self._offsets = [0, 0, 0, 0, 0, 0]  # from the query to the corners: each x, then each y
        self.record = [0, 0, 0, 0, 0]

    def value(self, x: int, y: int, column: int, repeats: str) -> "int | None":
        """Also puts each corner that has any weight into `record`, and -1 for the others."""
        points, wide, record = self._points, self._wide, self.record
        check_choice(points, column, repeats)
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
        earlier = latest = 1  # the denominators of the means so far
        for corner in range(count):
            # A corner's weight is the size of what lies opposite, as seen from the query.
            a, b = (corner + 1) % count, (corner + 2) % count
            if count == 3:
                wide.products(_WEIGHT, offsets[a], offsets[b + 3], -offsets[a + 3], offsets[b])
            else:
                wide.set(_WEIGHT, max(abs(offsets[a]), abs(offsets[a + 3]), 1))
            if wide.sign(_WEIGHT):
                site = record[_CORNERS + corner] = corners[corner]
                reading = points.reading(site, column) if repeats == "first" else None
                if reading is None:
                    reading = reading_at(points, self._trail, site, column, repeats)
                    earlier, latest = latest, self._add_fraction(earlier, latest)
                known = known and reading is not None
                wide.add(_TOTAL, _WEIGHT, 1)
                wide.add(_SUM, _WEIGHT, reading or 0)
        if not known:
            return None
        if wide.sign(_TOTAL) <= 0:
            raise INCONSISTENT
        return rounded(wide, _SUM, _TOTAL, _DOUBLE, _WEIGHT)

    def _add_fraction(self, earlier: int, latest: int) -> int:
        """Add the weight times what a mean has beyond its whole part, and return its denominator.

        To stay whole, the weight and both sums are multiplied by every denominator so far.
        """
        wide, denominator = self._wide, self._trail[DENOMINATOR]
        wide.scale(_TOTAL, _TOTAL, denominator)
        wide.scale(_SUM, _SUM, denominator)
        wide.scale(_WEIGHT, _WEIGHT, earlier)
        wide.scale(_WEIGHT, _WEIGHT, latest)
        wide.add(_SUM, _WEIGHT, self._trail[NUMERATOR])
        wide.scale(_WEIGHT, _WEIGHT, denominator)
        return denominator
