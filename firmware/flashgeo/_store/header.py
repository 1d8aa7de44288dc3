"""Parse and check a stored dataset. This is set-up, and the only place that may allocate."""

import struct
from binascii import crc32

from .._runtime.compiler import TYPE_CHECKING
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
    body_bytes,
    version_of,
)
from .source import FILE_SPAN

if TYPE_CHECKING:
    from typing import Any

    from .source import Source

_DAMAGED = "the dataset is damaged (%s); copy it to the board again"


def unpack(source: "Source", layout: str, offset: int) -> "Any":
    """Read one `struct` layout."""
    return struct.unpack_from(layout, source.buffer, source.view(offset, struct.calcsize(layout)))


def _crc(source: "Source", start: int, stop: int, crc: int = 0) -> int:
    for offset in range(start, stop, FILE_SPAN):
        size = min(FILE_SPAN, stop - offset)
        if source.file and size == FILE_SPAN:
            source.view(offset, size)
            crc = crc32(source.buffer, crc)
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
    if (
        _crc(source, 0, start) != CRC_RESIDUE
        or not 0 < version_of(flags) <= version
        or start & 3
        or start <= COLUMNS_AT + columns * COLUMN_BYTES
        or kind > (POINTS if flags & IS_LOG else GRAPH)
        or count > MAX_RECORDS
        or columns > MAX_COLUMNS
    ):
        raise DatasetError(_DAMAGED % "its header is wrong")
    return head[2:]


def check_packed(source: "Source", end: int) -> None:
    """Check a packed dataset whose records and nodes stop at `end`."""
    end += CHECK_BYTES
    if source.size != end:
        raise DatasetError(
            _DAMAGED % ("it is cut short" if source.size < end else "it is too long")
        )
    if _crc(source, 0, end) != CRC_RESIDUE:
        raise DatasetError(_DAMAGED % "its checksum is wrong")


def count_logged(source: "Source", start: int, record: int, node: int) -> int:
    """Check a log, and return how many records precede its torn tail, if it has one."""
    count = 0
    step = MAX_RECORDS
    while step:
        if start + body_bytes(count + step, record, node) <= source.size:
            count = min(count + step, MAX_RECORDS)
        step >>= 1
    if not count:
        return 0
    last = start + body_bytes(count - 1, record, node)
    if _crc(source, 0, last) != CRC_RESIDUE:
        raise DatasetError("the log is damaged (a checksum is wrong); restore it or start anew")
    end = start + body_bytes(count, record, node)
    whole = _crc(source, last, end, CRC_RESIDUE) == CRC_RESIDUE
    return count if whole else count - 1
