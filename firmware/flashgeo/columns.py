"""The names and units of a dataset's value columns."""

from ._format import COLUMN, COLUMN_BYTES, COLUMNS_AT
from ._header import unpack
from ._port import TYPE_CHECKING

if TYPE_CHECKING:
    from .dataset import Dataset

__all__ = ("columns",)


def columns(data: "Dataset") -> "list[tuple[str, int, int]]":
    """The name, decimals and offset of each column. This allocates.

    A reading stands for `(offset + reading) / 10**decimals`.
    """
    source, at, found = data._pages.source, COLUMNS_AT, []
    for _ in range(data._columns):
        offset, decimals, size = unpack(source, COLUMN, at)
        at += COLUMN_BYTES
        name = bytes(unpack(source, "B", at + byte)[0] for byte in range(size))
        found.append((name.decode(), decimals, offset))
        at += size + 3 & -4
    return found
