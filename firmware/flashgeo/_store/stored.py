"""Open a packed dataset, once it has proved sound."""

import os

from .._runtime.compiler import TYPE_CHECKING
from .format import HAS_ROWS, IS_FOLDER, NODE_BYTES, body_bytes, time_word
from .header import check_packed, read_head
from .pages import Pages
from .records import Dataset
from .source import Source

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


def is_folder(given: "Any") -> bool:
    return isinstance(given, str) and bool(os.stat(given)[0] & IS_FOLDER)


def pages_for(source: Source) -> "type[Pages]":
    if source.file:
        return Pages
    from .unaligned import UnalignedPages

    return UnalignedPages


def open_packed(
    given: "Any",
    boxes: bool,
    cache: "int | None",
    check: bool,
    on_work: "Callable[[], object] | None",
) -> "Dataset | None":
    """None if it is a log or has times, whose code other programs are spared."""
    if is_folder(given):
        return None
    source = Source(given)
    try:
        kind, flags, start, count, columns, decimals, chains, x, y = read_head(source)
        if flags > HAS_ROWS:
            source.close()
            return None
        record = 4 * time_word(flags, columns)  # with no time, that is all
        check_packed(source, start + body_bytes(count, record, NODE_BYTES), check, on_work)
        pages = pages_for(source)(source, kind, count, start, record, NODE_BYTES, cache)
        pages.on_work = on_work
        return Dataset(pages, boxes, kind, flags, columns, chains, (x, y), decimals)
    except BaseException:
        source.close()
        raise
