"""Keep to a RAM budget by measuring the heap, since object sizes differ from port to port."""

import gc
import sys
from array import array

from .compiler import TYPE_CHECKING, const
from .errors import WorkspaceError

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_ON_BOARD = sys.implementation.name == "micropython"
# For each array: its header, and the rest of its last heap block.
_ROUNDING = 64 if sys.maxsize >> 31 else 32
_HOST_FREE = const(0x20000)
_HEAP_COST = const(700)  # the work of one pass over the heap


def _used(pages: "Any") -> int:
    pages.work(_HEAP_COST)
    if not _ON_BOARD:
        return 0
    gc.collect()
    used = gc.mem_alloc()
    pages.work(_HEAP_COST)
    return used


def _free() -> int:
    return gc.mem_free() if _ON_BOARD else _HOST_FREE


class _Length:
    """Claims a length, and holds nothing."""

    def __init__(self, count: int) -> None:
        self._count = count

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> "Iterator[int]":
        return iter(())


def zeros(typecode: str, count: int) -> "array[int]":
    """A large array. Made from bytes it would be there twice, and a range takes 330 cycles an item.

    MicroPython takes as much cleared memory as an iterable claims to need. CPython does not.
    """
    made = array(typecode, _Length(count))
    return made if len(made) == count else array(typecode, (0 for _ in range(count)))


class Budget:
    """Make one, allocate all that has a fixed size, and then ask how large the arrays may be.

    A `workspace` of None stands for half of the free heap. No budget takes the last quarter of it.
    """

    def __init__(self, pages: "Any", workspace: "int | None") -> None:
        self._pages = pages
        self._start = _used(pages) - 2 * _ROUNDING
        if workspace is None:
            workspace = _free() // 2
        self._workspace = workspace

    def items(self, size: int, least: int, most: int, arrays: int, besides: int = 0) -> int:
        """How many items of `size` bytes fit, in that many arrays and with `besides` more bytes."""
        fixed = _used(self._pages) - self._start + arrays * _ROUNDING + besides
        if fixed + least * size > self._workspace:
            raise WorkspaceError(fixed + least * size + _ROUNDING)
        spare = min(self._workspace - fixed, _free() * 3 // 4 - besides)
        return max(least, min(most, spare // size))
