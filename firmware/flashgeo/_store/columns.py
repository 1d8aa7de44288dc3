"""The part of the header that describes the value columns."""

from .._runtime.compiler import TYPE_CHECKING
from .format import COLUMN, COLUMN_BYTES, COLUMNS_AT
from .header import unpack

if TYPE_CHECKING:
    from .records import Dataset


def stored_columns(data: "Dataset") -> "list[tuple[str, int, int]]":
    """The name, decimals and offset of each."""
    source, at, found = data._pages.source, COLUMNS_AT, []
    for _ in range(data._columns):
        offset, decimals, size = unpack(source, COLUMN, at)
        at += COLUMN_BYTES
        name = bytes(unpack(source, "B", at + byte)[0] for byte in range(size))
        found.append((name.decode(), decimals, offset))
        at += size + 3 & -4
    return found
