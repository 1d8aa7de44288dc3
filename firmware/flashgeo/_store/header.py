"""Parse and check a stored dataset. This is set-up, and the only place that may allocate."""

import struct
from binascii import crc32

from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import DatasetError
from .format import (
    CHECK_BYTES,
    COLUMN_BYTES,
    COLUMNS_AT,
    CRC_RESIDUE,
    GRAPH,
    HEAD,
    IS_LOG,
    MAGIC,
    MAX_COLUMNS,
    MAX_RECORDS,
    POINTS,
    VERSION,
    version_of,
)
from .source import FILE_SPAN

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .source import Source

_BYTES_A_TURN = const(8192)
_DAMAGED = "the dataset is damaged (%s); copy it to the board again"


def unpack(source: "Source", layout: str, offset: int) -> "Any":
    """Read one `struct` layout."""
    return struct.unpack_from(layout, source.buffer, source.view(offset, struct.calcsize(layout)))


def checksum(
    source: "Source", start: int, stop: int, on_work: "Callable[[], object] | None" = None
) -> int:
    """The CRC-32 of all bytes up to `stop`, if those before `start` end in their own."""
    crc = CRC_RESIDUE if start else 0
    span = memoryview(source.buffer)[:FILE_SPAN]
    for offset in range(start, stop, FILE_SPAN):
        if on_work and not offset & _BYTES_A_TURN - FILE_SPAN:
            on_work()
        size = min(FILE_SPAN, stop - offset)
        if source.file and size == FILE_SPAN:
            source.view(offset, size)
            crc = crc32(span, crc)
        else:
            crc = crc32(unpack(source, "%ds" % size, offset)[0], crc)
    return crc


def read_head(source: "Source") -> "Any":
    """Return the fields of `HEAD` from the kind on, once the header has proved sound."""
    if not source.size:
        raise DatasetError("the file is empty; make a dataset with `flashgeo pack`")
    if source.size < 4 or unpack(source, "4s", 0)[0] != MAGIC:
        raise DatasetError("this is not a flashgeo dataset; make one with `flashgeo pack`")
    if source.size < COLUMNS_AT:
        raise DatasetError(_DAMAGED % "it is cut short")
    head = unpack(source, HEAD, 0)
    _, version, kind, flags, start, count, columns = head[:7]
    if version > VERSION:
        raise DatasetError("the dataset has the newer format %d; update flashgeo" % version)
    if start > source.size:
        raise DatasetError(_DAMAGED % "it is cut short")
    needed = version_of(flags)
    if (
        checksum(source, 0, start) != CRC_RESIDUE
        or not 0 < needed <= version
        or start & 3
        or start <= COLUMNS_AT + columns * COLUMN_BYTES
        or kind > (POINTS if flags & IS_LOG else GRAPH)
        or count > MAX_RECORDS
        or columns > MAX_COLUMNS
    ):
        raise DatasetError(_DAMAGED % "its header is wrong")
    return head[2:]


def check_packed(
    source: "Source", end: int, check: bool, on_work: "Callable[[], object] | None"
) -> None:
    """Check a packed dataset whose records and nodes stop at `end`; without `check`, its size."""
    end += CHECK_BYTES
    if source.size != end:
        raise DatasetError(
            _DAMAGED % ("it is cut short" if source.size < end else "it is too long")
        )
    if check and checksum(source, 0, end, on_work) != CRC_RESIDUE:
        raise DatasetError(_DAMAGED % "its checksum is wrong")
