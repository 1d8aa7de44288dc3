"""An open dataset, as users hold it and as the algorithms are given it."""

from .._runtime.compiler import TYPE_CHECKING, micropython, object, ptr8
from .._runtime.errors import DatasetError
from .._runtime.word import MAX_INT
from .format import (
    HAS_ROWS,
)
from .layout import POINT_WORDS, X1, Y1, Y
from .pages import Pages

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


@micropython.viper
def signed_word(buffer: object, at: int) -> int:
    """The int32 at `at`, or -2^30 if it is not a small int."""
    raw = ptr8(buffer)
    top = (raw[at + 3] ^ 128) - 128
    if top < -64 or top > 63:
        return -1 - MAX_INT
    return top * 0x1000000 + (raw[at] | raw[at + 1] << 8 | raw[at + 2] << 16)


class Dataset:
    """Read-only records, named by their index from 0. Get one from `load` or `from_array`.

    Coordinates are on a grid: x stands for `(origin[0] + x) / 10**decimals`. `bounds` is the box
    x0, y0, x1, y1 around them, and `kind` is "points", "polygon" or "graph". `left_out`
    counts the fixes of a geographic log that lie beyond the grid.
    """

    left_out = 0
    _chosen: "Any" = None  # the projection, where that need not be the header's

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
        bounds: "tuple[int, ...] | None" = None,
    ) -> None:
        self.kind = ("points", "polygon", "graph")[kind]
        self.origin = origin
        self.decimals = decimals
        self.bounds = bounds or pages.survey(boxes)
        self._pages = pages
        self._flags = flags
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
        return pages.words[pages.locate(index) + Y]

    def row(self, index: int) -> int:
        """The record's number in the input file, from 0."""
        self._check_index(index)
        return self._field(index, POINT_WORDS) if self._flags & HAS_ROWS else index

    def reading(self, index: int, column: int = 0) -> "int | None":
        """The stored integer in a value column, or None if the reading is missing."""
        if not 0 <= column < self._columns:
            raise IndexError("no such value column")
        self._check_index(index)
        reading = self._field(index, POINT_WORDS + (self._flags & HAS_ROWS) + column)
        return None if reading < -MAX_INT else reading

    def time(self, index: int) -> "int | None":
        """Unix time in whole seconds, or None if it is not known. It is no small int on a board."""
        self._check_index(index)
        return None

    def millisecond(self, index: int) -> int:
        """How long after `time` the record was made, or 0 if the dataset does not say."""
        self._check_index(index)
        return 0

    def refresh(self) -> bool:
        """Take in what a log has synced or dropped since, and say whether there was any.

        This allocates. Iterators that were made before then raise DatasetError.
        """
        return False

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
        offset = pages.offset(index) + 4 * word
        source = pages.source
        return signed_word(source.buffer, source.view(offset, 4))

    def _check_place(self, x: int, y: int) -> None:
        """Refuse a query whose distance to a record, along an axis, might not be a small int."""
        if not (isinstance(x, int) and isinstance(y, int)):
            raise TypeError("coordinates must be ints on the dataset's grid")
        box = self.bounds
        if not (box[X1] - MAX_INT <= x <= MAX_INT and box[Y1] - MAX_INT <= y <= MAX_INT):
            raise ValueError("the point is too far from the data for its grid")

    @property
    def on_work(self) -> "Callable[[], object] | None":
        """Called with no arguments at least every 50 ms while computing.

        Feed a watchdog here, or append to a log, even this dataset's. It must not use the dataset.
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
