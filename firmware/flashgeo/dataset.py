"""Open points, a polygon or a graph for reading. Opening allocates; reading does not."""

from ._runtime.compiler import TYPE_CHECKING
from ._runtime.errors import DatasetError, WorkspaceError
from ._store.format import POINTS, POLYGON
from ._store.records import Dataset
from ._store.source import Source
from ._store.stored import open_packed

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

__all__ = ("Dataset", "DatasetError", "WorkspaceError", "from_array", "load")


def load(
    source: "Any",
    boxes: bool = True,
    cache: "int | None" = None,
    *,
    check: bool = True,
    since: "int | tuple[int, int] | None" = None,
    until: "int | tuple[int, int] | None" = None,
    around: "tuple[int, int] | None" = None,
    decimals: "int | None" = None,
    on_work: "Callable[[], object] | None" = None,
) -> "Dataset":
    """Open a packed dataset or a log, from a path, an open binary file or any buffer.

    The whole checksum is checked unless `check` is False, and DatasetError says what is wrong. With
    `boxes=False` every scan reads all the records. `cache` is the page cache's size in bytes, from
    about 1,600. `on_work` becomes the dataset's, and is called while it opens too.

    `since` and `until` keep only the records of that span, ends included. Each is Unix time, or a
    pair of that and milliseconds. A geographic log's grid can be put `around` a fix, and be given
    steps of `10**-decimals` metres.
    """
    if since is None and until is None and around is None and decimals is None:
        packed = open_packed(source, boxes, cache, check, on_work)
        if packed is not None:
            return packed
    if on_work:
        on_work()
    from ._views.view import View

    if on_work:
        on_work()
    return View(source, (boxes, cache, check, since, until, around, decimals), on_work)


def from_array(
    source: "Any",
    typecode: str = "h",
    offset: int = 0,
    stride: "int | None" = None,
    count: "int | None" = None,
    polygon: bool = False,
    cache: "int | None" = None,
    *,
    on_work: "Callable[[], object] | None" = None,
) -> "Dataset":
    """Open bare little-endian pairs x, y, from a path, an open binary file or any buffer.

    `typecode` is "h" or "H" for 16 bits and "i" or "I" for 32. The first x is `offset` bytes in,
    and each pair starts `stride` bytes after the one before. With `polygon`, the pairs are one
    counter-clockwise ring, which must not cross itself. There are no boxes.
    """
    from ._store.bare import BarePages

    if on_work:
        on_work()
    source = Source(source)
    try:
        pages = BarePages(source, typecode, offset, stride, count, polygon, cache, on_work)
        kind = POLYGON if polygon else POINTS
        return Dataset(pages, False, kind, 0, 0, int(polygon), pages.origin, 0)
    except BaseException:
        source.close()
        raise
