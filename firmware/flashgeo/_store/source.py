"""Read-only bytes: a file behind one small buffer, or any buffer read where it lies."""

import sys

from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import SHRANK, DatasetError
from .._runtime.word import MAX_INT

if TYPE_CHECKING:
    from typing import Any

FILE_SPAN = const(256)
# Before 2.10.1, littlefs may give stale bytes after a read that stops at the very end of a block.
# Those ends are multiples of 4, as are a dataset's offsets, so a board reads one byte too many.
_OVERSHOOTS = sys.implementation.name == "micropython"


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
            self.buffer: Any = bytearray(FILE_SPAN + 1) if _OVERSHOOTS else bytearray(FILE_SPAN)
            self.span = FILE_SPAN
            self.size: int = source.seek(0, 2)
        else:
            self.buffer = source
            self.span = MAX_INT
            # A board's memoryview counts items and does not say how large they are.
            items = memoryview(source)
            self.size = getattr(items, "nbytes", len(items) * len(bytes(items[:1])))
        if self.size > MAX_INT:
            self.close()
            raise DatasetError("the data is larger than 1 GiB; split it")

    def view(self, offset: int, size: int) -> int:
        file = self.file
        if file is None:
            return offset
        self.reads = self.reads + 1 if self.reads < MAX_INT else 0
        file.seek(offset)
        if file.readinto(self.buffer) < size:
            raise SHRANK
        if offset & 3 == 3:  # the overshoot may have reached a block's end
            file.seek(offset)
        return 0

    def close(self) -> None:
        if self._owned:
            self.file.close()
