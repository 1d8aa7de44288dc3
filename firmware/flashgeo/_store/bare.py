"""Bare coordinate arrays, as other people's loggers write them: no header and no boxes."""

from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import DatasetError
from .format import MAX_COORDINATE, MAX_RECORDS, POINTS, POLYGON
from .header import unpack
from .layout import CHAIN_ENDS, COUNT
from .unaligned import UnalignedPages

if TYPE_CHECKING:
    from collections.abc import Callable

    from .source import Source

_WIDTHS = {"h": 2, "H": 2, "i": 4, "I": 4}


class BarePages(UnalignedPages):
    """Pages of a bare array. A ring that is not closed gets its first vertex again at the end."""

    flagged = 0

    def __init__(
        self,
        source: "Source",
        typecode: str,
        offset: int,
        stride: "int | None",
        count: "int | None",
        polygon: bool,
        cache: "int | None",
        on_work: "Callable[[], object] | None",
    ) -> None:
        if typecode not in _WIDTHS:
            raise ValueError("the typecode must be 'h', 'H', 'i' or 'I'")
        width = self.width = _WIDTHS[typecode]
        self.sign_bit = 0x8000 if typecode == "h" else 0
        stride = 2 * width if stride is None else stride
        if offset < 0 or stride < 2 * width:
            raise ValueError("the offset must not be negative, and the stride must hold x and y")
        room = max(0, (source.size - offset - 2 * width) // stride + 1)
        if count is None:
            count = room
            if not 0 <= offset + count * stride - source.size <= offset:
                raise DatasetError("the data ends inside a record; check the layout, or give count")
        if not 0 <= count <= min(room, MAX_RECORDS - 1):
            raise DatasetError("count must be from 0 to %d" % min(room, MAX_RECORDS - 1))
        self._stored = count
        super().__init__(source, POLYGON if polygon else POINTS, count, offset, stride, 0, cache)
        self.on_work = on_work
        self._layout = "<2" + typecode
        self.origin = (self._find_origin(0), self._find_origin(1))
        self.origin_x = self.origin[0] & MAX_COORDINATE
        self.origin_y = self.origin[1] & MAX_COORDINATE
        if polygon:
            self._close_ring()

    def _point(self, index: int) -> "tuple[int, int]":
        self.work(40)
        point: tuple[int, int] = unpack(self.source, self._layout, self.offset(index))
        return point

    def _find_origin(self, axis: int) -> int:
        low = high = self._point(0)[axis] if self.count else 0
        for index in range(self.count):
            value = self._point(index)[axis]
            low, high = min(low, value), max(high, value)
        if high - low > MAX_COORDINATE:
            raise DatasetError("the coordinates span 2^30 or more; store them in a coarser unit")
        return 0 if low >= 0 and high <= MAX_COORDINATE else low

    def _close_ring(self) -> None:
        if self._stored > 1 and self._point(0) == self._point(self._stored - 1):
            self._stored -= 1
        area = 0
        for index in range(self._stored):
            a, b = self._point(index), self._point((index + 1) % self._stored)
            if a == b:
                raise DatasetError("vertex %d is repeated; leave out the repeat" % index)
            area += a[0] * b[1] - a[1] * b[0]
        if area <= 0:
            raise DatasetError("the ring must run counter-clockwise around some area; reverse it")
        self.count = self.words[COUNT] = self._stored + 1

    def _copy(self, slot: int, pair: int, stop: int, offset: int, stride: int) -> None:
        closing = pair + self._stored - (offset - self.start) // stride
        UnalignedPages._copy(self, slot, pair, min(stop, closing), offset, stride)
        if closing < stop:
            UnalignedPages._copy(self, slot, closing, stop, self.start, stride)
            self.words[slot - CHAIN_ENDS] |= 1 << closing
