"""Open a packed dataset or a log, once it has proved sound."""

from .._runtime.compiler import TYPE_CHECKING
from .format import IS_LOG, body_bytes, node_bytes, record_bytes
from .header import check_packed, count_logged, read_head
from .pages import Pages
from .records import Dataset
from .source import Source

if TYPE_CHECKING:
    from typing import Any


def open_stored(given: "Any", boxes: bool, cache: "int | None") -> Dataset:
    source = Source(given)
    try:
        kind, flags, start, count, columns, decimals, chains, x, y = read_head(source)
        record = record_bytes(flags, columns)
        node = node_bytes(flags)
        if flags & IS_LOG:
            count = count_logged(source, start, record, node)
        else:
            check_packed(source, start + body_bytes(count, record, node))
        if source.file:
            pages = Pages(source, kind, count, start, record, node, cache)
        else:
            from .unaligned import UnalignedPages

            pages = UnalignedPages(source, kind, count, start, record, node, cache)
        return Dataset(pages, boxes, kind, flags, columns, chains, (x, y), decimals)
    except BaseException:
        source.close()
        raise
