"""Read-only bytes: a file behind one small buffer, or any buffer read where it lies."""

from ._errors import SHRANK, DatasetError
from ._port import TYPE_CHECKING, const

if TYPE_CHECKING:
    from typing import Any

_FILE_SPAN = const(256)
_SMALL = const(0x3FFFFFFF)


class Source:
    """After `at = view(offset, size)`, those bytes are in `buffer` from position `at` on.

    One view is at most `span` bytes. `file` is None for a buffer.
    """

    def __init__(self, source: "Any") -> None:
        self.reads = 0
        self._owned = isinstance(source, str)
        if self._owned:
            source = open(source, "rb")
        self.file: Any = source if hasattr(source, "readinto") else None
        if self.file:
            self.buffer: Any = bytearray(_FILE_SPAN)
            self.span = _FILE_SPAN
            self.size: int = source.seek(0, 2)
        else:
            self.buffer = source
            self.span = _SMALL
            # A board's memoryview counts items and does not say how large they are.
            items = memoryview(source)
            self.size = getattr(items, "nbytes", len(items) * len(bytes(items[:1])))
        if self.size > _SMALL:
            self.close()
            raise DatasetError("the data is larger than 1 GiB; split it")

    def view(self, offset: int, size: int) -> int:
        file = self.file
        if file is None:
            return offset
        self.reads = self.reads + 1 if self.reads < _SMALL else 0
        file.seek(offset)
        if file.readinto(self.buffer) < size:
            raise SHRANK
        return 0

    def close(self) -> None:
        if self._owned:
            self.file.close()
