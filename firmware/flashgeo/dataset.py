"""Open points, a polygon or a graph for reading. Opening allocates; reading does not."""

from . import _format, _header
from ._errors import DatasetError, WorkspaceError
from ._pages import Pages
from ._port import TYPE_CHECKING, const, micropython, ptr8
from ._source import Source

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

__all__ = ("Dataset", "DatasetError", "WorkspaceError", "from_array", "load")

_SMALL = const(0x3FFFFFFF)


def load(source: "Any", boxes: bool = True, cache: "int | None" = None) -> "Dataset":
    """Open a packed dataset or a log, from a path, an open binary file or any buffer.

    The whole checksum is checked, and DatasetError says what is wrong. With `boxes=False` every
    scan reads all the records. `cache` is the page cache's size in bytes, from about 1,600.
    """
    source = Source(source)
    try:
        kind, flags, start, count, columns, decimals, chains, x, y = _header.read_head(source)
        record = _format.record_bytes(flags, columns)
        node = _format.node_bytes(flags)
        if flags & _format.IS_LOG:
            count = _header.count_logged(source, start, record, node)
        else:
            _header.check_packed(source, start + _format.body_bytes(count, record, node))
        if source.file:
            pages = Pages(source, kind, count, start, record, node, cache)
        else:
            from ._unaligned import UnalignedPages

            pages = UnalignedPages(source, kind, count, start, record, node, cache)
        return Dataset(pages, boxes, kind, flags, columns, chains, (x, y), decimals)
    except BaseException:
        source.close()
        raise


def from_array(
    source: "Any",
    typecode: str = "h",
    offset: int = 0,
    stride: "int | None" = None,
    count: "int | None" = None,
    polygon: bool = False,
    cache: "int | None" = None,
) -> "Dataset":
    """Open bare little-endian pairs x, y, from a path, an open binary file or any buffer.

    `typecode` is "h" or "H" for 16 bits and "i" or "I" for 32. The first x is `offset` bytes in,
    and each pair starts `stride` bytes after the one before. With `polygon`, the pairs are one
    counter-clockwise ring, which must not cross itself. There are no boxes.
    """
    from ._bare import BarePages

    source = Source(source)
    try:
        pages = BarePages(source, typecode, offset, stride, count, polygon, cache)
        kind = _format.POLYGON if polygon else _format.POINTS
        return Dataset(pages, False, kind, 0, 0, int(polygon), pages.origin, 0)
    except BaseException:
        source.close()
        raise


@micropython.viper
def _word(buffer: object, at: int) -> int:
    """The int32 at `at`, or -2^30 if it is not a small int."""
    raw = ptr8(buffer)
    top = (raw[at + 3] ^ 128) - 128
    if top < -64 or top > 63:
        return -1 - _SMALL
    return top * 0x1000000 + (raw[at] | raw[at + 1] << 8 | raw[at + 2] << 16)


class Dataset:
    """Read-only records, named by their index from 0. Get one from `load` or `from_array`.

    Coordinates are on a grid: x stands for `(origin[0] + x) / 10**decimals`. `bounds` is the box
    x0, y0, x1, y1 around them, and `kind` is "points", "polygon" or "graph".
    """

    def __init__(
        self,
        pages: Pages,
        boxes: bool,
        kind: int,
        flags: int,
        columns: int,
        chains: int,
        origin: "tuple[int, int]",
        decimals: int,
    ) -> None:
        self.kind = ("points", "polygon", "graph")[kind]
        self.origin = origin
        self.decimals = decimals
        self.bounds = pages.survey(boxes)
        self._pages = pages
        self._rows = flags & _format.HAS_ROWS
        self._columns = columns
        self._chains = chains
        self._kept: dict[Any, Any] = {}

    def __len__(self) -> int:
        return self._pages.count

    def x(self, index: int) -> int:
        pages = self._pages
        return pages.words[pages.locate(index)]

    def y(self, index: int) -> int:
        pages = self._pages
        return pages.words[pages.locate(index) + 1]

    def row(self, index: int) -> int:
        """The record's number in the input file, from 0."""
        self._check_index(index)
        return self._field(index, 2) if self._rows else index

    def reading(self, index: int, column: int = 0) -> "int | None":
        """The stored integer in a value column, or None if the reading is missing."""
        if not 0 <= column < self._columns:
            raise IndexError("no such value column")
        self._check_index(index)
        reading = self._field(index, 2 + self._rows + column)
        return None if reading < -_SMALL else reading

    def _shared(self, make: "Any") -> "Any":
        """The dataset's own `make(dataset)`: a workspace that public functions allocate once."""
        kept = self._kept
        if make not in kept:
            kept[make] = make(self)
        return kept[make]

    def _check_polygon(self) -> None:
        if self.kind != "polygon":
            raise DatasetError("this needs a polygon, and the dataset's kind is %s" % self.kind)

    def _check_index(self, index: int) -> None:
        if not 0 <= index < self._pages.count:
            raise IndexError("no such record")

    def _field(self, index: int, word: int) -> int:
        pages = self._pages
        source = pages.source
        return _word(source.buffer, source.view(pages.offset(index) + 4 * word, 4))

    def _check_place(self, x: int, y: int) -> None:
        """Refuse a query whose distance to a record, along an axis, might not be a small int."""
        if not (isinstance(x, int) and isinstance(y, int)):
            raise TypeError("coordinates must be ints on the dataset's grid")
        box = self.bounds
        if not (box[2] - _SMALL <= x <= _SMALL and box[3] - _SMALL <= y <= _SMALL):
            raise ValueError("the point is too far from the data for its grid")

    @property
    def on_work(self) -> "Callable[[], object] | None":
        """Called with no arguments many times a second while computing: feed a watchdog here.

        It must not use the dataset.
        """
        return self._pages.on_work

    @on_work.setter
    def on_work(self, callback: "Callable[[], object] | None") -> None:
        self._pages.on_work = callback

    @property
    def bytes_read(self) -> int:
        """How much has been read from the file, opening included. 0 for a buffer."""
        source = self._pages.source
        return source.reads * source.span

    def close(self) -> None:
        """Close the file, if it was opened from a path."""
        self._pages.source.close()

    def __enter__(self) -> "Dataset":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
