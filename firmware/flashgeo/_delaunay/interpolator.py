"""Weigh the readings at the corners of the face that holds a query point, exactly."""

from .._exact.divide import rounded
from .._exact.wide import Wide
from .._runtime.compiler import TYPE_CHECKING, const, inline, micropython, object, ptr32
from .._runtime.errors import INCONSISTENT
from .._runtime.word import INT_BITS, MAX_INT, every, extent
from .._search.nearest import NearestSearch
from .._search.repeats import DENOMINATOR, NUMERATOR, check_choice, reading_at
from .._store.format import HAS_ROWS, bytes_before
from .._store.layout import INDIRECT, POINT_WORDS, READ_SPAN, Y
from .._store.records import signed_word
from .._store.source import FILE_SPAN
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

_NEAR_BITS = const(14)  # offsets of so many bits give weights of at most 2^29
_LOOK_BACK = const(FILE_SPAN // 2)
_VALUE = const(1)  # in the record that a host gets
_CORNERS = const(2)


@inline
def _reading_offset(points: object, index: int, column: int) -> int:
    """Where a reading is stored, if the pages are read as they are stored."""
    pages = points._pages
    offset = bytes_before(index, int(pages.record), int(pages.node))
    return offset + int(pages.start) + 4 * (POINT_WORDS + (int(points._flags) & HAS_ROWS) + column)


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
        check_choice(self._points, column, repeats)
        return self._weigh(x, y, column, repeats)

    @micropython.viper
    def _weigh(self, x: object, y: object, column: object, repeats: object) -> object:
        """In one word, where the face is a small triangle and each corner's own record will do.

        Readings are made positive by a bias. Their weighted sum is then divided by the total weight
        as it is formed, a bit of the readings at a time, so the remainder stays below 3 * 2^29.
        """
        points, record, offsets = self._points, self.record, self._offsets
        count = int(self._locator.find(x, y))
        corners = self._locator.corners
        cache = ptr32(points._pages.words)
        terms = ptr32(self._trail)  # each weight, then each reading
        size = 0
        for corner in every(0, 2, 1):
            record[_CORNERS + corner] = -1
            if corner < count:
                at = int(points._pages.locate(corners[corner]))
                dx = cache[at] - int(x)
                dy = cache[at + Y] - int(y)
                offsets[corner], offsets[corner + 3] = dx, dy
                size |= extent(dx, dy)
        if not count:
            return None
        if count < 3 or size >> _NEAR_BITS or cache[READ_SPAN] == INDIRECT or repeats != "first":
            return self._weigh_wide(count, column, repeats)
        source = points._pages.source
        total = 0
        viewed = -FILE_SPAN
        for corner in every(0, 2, 1):
            a = corner + 1 if corner < 2 else 0
            b = 3 - corner - a
            weight = int(offsets[a]) * int(offsets[b + 3]) - int(offsets[a + 3]) * int(offsets[b])
            if weight:
                record[_CORNERS + corner] = corners[corner]
                offset = _reading_offset(points, int(corners[corner]), int(column))
                if not 0 <= offset - viewed < FILE_SPAN:  # corners often lie in one leaf
                    viewed = offset - _LOOK_BACK if offset > _LOOK_BACK else 0
                    at = int(source.view(viewed, offset - viewed + 4))
                reading = int(signed_word(source.buffer, at + offset - viewed))
                if weight < 0 or reading + MAX_INT < 0:  # that stands for none
                    return self._weigh_wide(count, column, repeats)
                terms[corner + 3] = reading + MAX_INT
            terms[corner] = weight
            total += weight
        if not total or total >> INT_BITS - 1:
            return self._weigh_wide(count, column, repeats)
        whole = rest = 0
        bit = INT_BITS + 1
        while bit:
            bit -= 1
            whole <<= 1
            rest <<= 1
            rest += terms[0] * (terms[3] >> bit & 1) + terms[1] * (terms[4] >> bit & 1)
            rest += terms[2] * (terms[5] >> bit & 1)
            while rest >= total:
                rest -= total
                whole += 1
        record[_VALUE] = whole - MAX_INT + int(rest << 1 >= total)
        return record[_VALUE]

    def _weigh_wide(self, count: int, column: int, repeats: str) -> "int | None":
        points, wide, record = self._points, self._wide, self.record
        corners, offsets = self._locator.corners, self._offsets
        known = True
        wide.set(_TOTAL, 0)
        wide.set(_SUM, 0)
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
