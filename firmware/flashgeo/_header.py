"""Parse and check a stored dataset. This is set-up, and the only place that may allocate."""

import struct
from binascii import crc32

from . import _format
from ._errors import DatasetError
from ._port import TYPE_CHECKING, const

if TYPE_CHECKING:
    from typing import Any

    from ._source import Source

_STEP = const(256)
_DAMAGED = "the dataset is damaged (%s); copy it to the board again"


def unpack(source: "Source", layout: str, offset: int) -> "Any":
    """Read one `struct` layout."""
    return struct.unpack_from(layout, source.buffer, source.view(offset, struct.calcsize(layout)))


def _crc(source: "Source", start: int, stop: int, crc: int = 0) -> int:
    for offset in range(start, stop, _STEP):
        size = min(_STEP, stop - offset)
        if source.file and size == _STEP:
            source.view(offset, size)
            crc = crc32(source.buffer, crc)
        else:
            crc = crc32(unpack(source, "%ds" % size, offset)[0], crc)
    return crc


def read_head(source: "Source") -> "Any":
    """Return the fields of `_format.HEAD` from the kind on, once the header has proved sound."""
    if not source.size:
        raise DatasetError("the file is empty; make a dataset with `flashgeo pack`")
    if source.size < 4 or unpack(source, "4s", 0)[0] != _format.MAGIC:
        raise DatasetError("this is not a flashgeo dataset; make one with `flashgeo pack`")
    if source.size < _format.COLUMNS_AT:
        raise DatasetError(_DAMAGED % "it is cut short")
    head = unpack(source, _format.HEAD, 0)
    _, version, kind, flags, start, count, columns = head[:7]
    if version > _format.VERSION:
        raise DatasetError("the dataset has the newer format %d; update flashgeo" % version)
    if start > source.size:
        raise DatasetError(_DAMAGED % "it is cut short")
    if (
        _crc(source, 0, start) != _format.CRC_RESIDUE
        or not version
        or start & 3
        or start <= _format.COLUMNS_AT + columns * _format.COLUMN_BYTES
        or kind > (_format.POINTS if flags & _format.IS_LOG else _format.GRAPH)
        or flags > _format.HAS_ROWS | _format.IS_LOG
        or count > _format.MAX_RECORDS
        or columns > _format.MAX_COLUMNS
    ):
        raise DatasetError(_DAMAGED % "its header is wrong")
    return head[2:]


def check_packed(source: "Source", end: int) -> None:
    """Check a packed dataset whose records and nodes stop at `end`."""
    end += _format.CHECK_BYTES
    if source.size != end:
        raise DatasetError(
            _DAMAGED % ("it is cut short" if source.size < end else "it is too long")
        )
    if _crc(source, 0, end) != _format.CRC_RESIDUE:
        raise DatasetError(_DAMAGED % "its checksum is wrong")


def count_logged(source: "Source", start: int, record: int, node: int) -> int:
    """Check a log, and return how many records precede its torn tail, if it has one."""
    count = 0
    step = _format.MAX_RECORDS
    while step:
        if start + _format.body_bytes(count + step, record, node) <= source.size:
            count = min(count + step, _format.MAX_RECORDS)
        step >>= 1
    if not count:
        return 0
    last = start + _format.body_bytes(count - 1, record, node)
    if _crc(source, 0, last) != _format.CRC_RESIDUE:
        raise DatasetError("the log is damaged (a checksum is wrong); restore it or start anew")
    end = start + _format.body_bytes(count, record, node)
    whole = _crc(source, last, end, _format.CRC_RESIDUE) == _format.CRC_RESIDUE
    return count if whole else count - 1
