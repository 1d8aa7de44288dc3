"""The bytes of a log: records, and the nodes of the box tree as they fill."""

import struct
from array import array
from binascii import crc32

from . import _format
from ._port import TYPE_CHECKING, const

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from .dataset import Dataset

_LEVELS = const(6)  # no node above these ever fills
_TOP = const(1)  # as in `_pages`


def header(
    columns: "Sequence[tuple[str, int]]",
    decimals: int,
    origin: "tuple[int, int]",
    projection: "tuple[int, ...] | None",
) -> bytes:
    rest = struct.pack(_format.PROJECTION, *(projection or (0,) * 7))
    for name, digits in columns:
        text = name.encode()
        rest += struct.pack(_format.COLUMN, 0, digits, len(text)) + text + bytes(-len(text) & 3)
    size = _format.HEAD_BYTES + len(rest) + _format.CHECK_BYTES
    fields = _format.POINTS, _format.IS_LOG, size, 0, len(columns), decimals, 0
    whole = struct.pack(_format.HEAD, _format.MAGIC, _format.VERSION, *(fields + origin)) + rest
    return whole + struct.pack("<I", crc32(whole))


class Encoder:
    """Keeps the node that is filling at each level. Their boxes grow with every record."""

    def __init__(self, columns: int) -> None:
        self.count = 0
        self._record = bytearray(8 + 4 * columns)
        self._nodes = [array("I", bytes(_format.NODE_BYTES)) for _ in range(_LEVELS)]

    def resume(self, data: "Dataset") -> None:
        """Take over the unfinished nodes that opening a log has worked out."""
        pages = data._pages
        count = self.count = len(data)
        for level in range(1, _LEVELS + 1):
            node, bits = self._nodes[level - 1], 4 + 3 * level
            if level > pages.words[_TOP]:
                node[:4] = array("I", data.bounds)
            elif count & (1 << bits) - 1:
                slot = pages.fetch(count >> bits << 3 | level)
                node[:] = pages.words[slot : slot + len(node)]

    def write(self, file: "Any", x: int, y: int, readings: "Sequence[int | None]") -> int:
        """Append a record and the nodes that it completes. Returns the bytes written."""
        record = self._record
        struct.pack_into("<II", record, 0, x, y)
        for column, reading in enumerate(readings):
            struct.pack_into(
                "<i", record, 8 + 4 * column, -(1 << 31) if reading is None else reading
            )
        size = _write_part(file, record)
        bits = _format.LEAF_BITS
        for node in self._nodes:
            at = 4 * (self.count >> bits & 7)
            if self.count & (1 << bits) - 1:
                node[at], node[at + 1] = min(node[at], x), min(node[at + 1], y)
                node[at + 2], node[at + 3] = max(node[at + 2], x), max(node[at + 3], y)
            else:
                node[at] = node[at + 2] = x
                node[at + 1] = node[at + 3] = y
            bits += _format.FAN_BITS
            if not self.count + 1 & (1 << bits) - 1:
                size += _write_part(file, bytes(node))
        self.count += 1
        return size


def _write_part(file: "Any", part: "bytes | bytearray") -> int:
    """All that precedes a part ends in its checksum, so the running CRC is the residue."""
    sealed = part + struct.pack("<I", crc32(part, _format.CRC_RESIDUE))
    if file.write(sealed) != len(sealed):
        raise OSError(28)
    return len(sealed)
