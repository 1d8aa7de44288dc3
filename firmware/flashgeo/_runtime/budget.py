"""Keep to a RAM budget by measuring the heap, since object sizes differ from port to port."""

import gc
import sys

from .compiler import const
from .errors import WorkspaceError

_ON_BOARD = sys.implementation.name == "micropython"
# For each array: its header, and the rest of its last heap block.
_ROUNDING = 64 if sys.maxsize >> 31 else 32
_HOST_FREE = const(0x20000)


def _used() -> int:
    if not _ON_BOARD:
        return 0
    gc.collect()
    return gc.mem_alloc()


def _free() -> int:
    return gc.mem_free() if _ON_BOARD else _HOST_FREE


class Budget:
    """Make one, allocate all that has a fixed size, and then ask how large the arrays may be.

    A `workspace` of None stands for half of the free heap. No budget takes the last quarter of it.
    """

    def __init__(self, workspace: "int | None") -> None:
        self._start = _used() - 2 * _ROUNDING
        if workspace is None:
            workspace = _free() // 2
        self._workspace = workspace

    def items(self, size: int, least: int, most: int, arrays: int, besides: int = 0) -> int:
        """How many items of `size` bytes fit, in that many arrays and with `besides` more bytes."""
        fixed = _used() - self._start + arrays * _ROUNDING + besides
        if fixed + least * size > self._workspace:
            raise WorkspaceError(fixed + least * size + _ROUNDING)
        spare = min(self._workspace - fixed, _free() * 3 // 4 - besides)
        return max(least, min(most, spare // size))
