"""Open points, a polygon or a graph for reading. Opening allocates; reading does not."""

from ._runtime.compiler import TYPE_CHECKING
from ._runtime.errors import DatasetError, WorkspaceError
from ._store.format import POINTS, POLYGON
from ._store.records import Dataset
from ._store.source import Source
from ._store.stored import open_stored

if TYPE_CHECKING:
    from typing import Any

__all__ = ("Dataset", "DatasetError", "WorkspaceError", "from_array", "load")


def load(source: "Any", boxes: bool = True, cache: "int | None" = None) -> "Dataset":
    """Open a packed dataset or a log, from a path, an open binary file or any buffer.

    The whole checksum is checked, and DatasetError says what is wrong. With `boxes=False` every
    scan reads all the records. `cache` is the page cache's size in bytes, from about 1,600.
    """
    return open_stored(source, boxes, cache)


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
    from ._store.bare import BarePages

    source = Source(source)
    try:
        pages = BarePages(source, typecode, offset, stride, count, polygon, cache)
        kind = POLYGON if polygon else POINTS
        return Dataset(pages, False, kind, 0, 0, int(polygon), pages.origin, 0)
    except BaseException:
        source.close()
        raise
