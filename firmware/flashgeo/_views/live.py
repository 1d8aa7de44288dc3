"""A file that stays readable while a logger appends to it.

At a sync, littlefs moves a file's last block and frees the old one. A handle that was opened before
still finds every byte by way of that block, so it reads rubbish once the block is used again.
"""

import sys

from .._runtime.commits import Commits
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import DatasetError
from .._store.format import CHECK_BYTES

if TYPE_CHECKING:
    from typing import Any

_VM: "Any" = __import__("micropython") if sys.implementation.name == "micropython" else None


class LiveFile:
    """Opens the file anew after each commit, under the first of its `names` that has it."""

    def __init__(self, names: "tuple[str, ...]") -> None:
        self._names = names
        self._file: Any = None
        self.end = 0  # the file is known by the checksum that it has before this
        self.mark = b""
        self._open()

    def seek(self, offset: int, whence: int = 0) -> int:
        if self._commits != Commits.count and self._names:
            self._open_unlocked()
        return self._file.seek(offset, whence)

    def remember(self, end: int) -> None:
        self.end, self.mark = end, self.mark_at(end)

    def mark_at(self, end: int) -> bytes:
        self.seek(end - CHECK_BYTES)
        return self._file.read(CHECK_BYTES)

    def _open_unlocked(self) -> None:
        """An open file is on the heap. The new one replaces the old, even under a lock."""
        depth = 0
        if _VM:
            _VM.heap_lock()
            while _VM.heap_unlock():
                depth += 1
        try:
            self._open()
        finally:
            for _ in range(depth):
                _VM.heap_lock()

    def _open(self) -> None:
        for name in self._names:
            if self._file:
                self._file.close()
            try:
                file = self._file = open(name, "rb")
                file.seek(max(0, self.end - CHECK_BYTES))
                if file.read(len(self.mark)) == self.mark:
                    self.readinto = file.readinto
                    self._commits = Commits.count
                    return
            except OSError as error:
                if error.errno not in (2, 20, 21):  # no such file, no folder, or a folder
                    raise
        raise DatasetError("the log no longer has these records; call refresh(), or open it again")

    def close(self) -> None:
        self._names = ()
        self._file.close()
