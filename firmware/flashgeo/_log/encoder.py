"""The bytes of a log: records, and the nodes of the box tree as they fill."""

import struct
from array import array
from binascii import crc32

from .._runtime.compiler import TYPE_CHECKING, const, inline
from .._store.format import (
    CHECK_BYTES,
    COLUMN,
    CRC_RESIDUE,
    FAN,
    FAN_BITS,
    HEAD,
    HEAD_BYTES,
    IS_LOG,
    LEAF_BITS,
    MAGIC,
    MAX_LEVEL,
    NODE_BYTES,
    POINT_BYTES,
    POINTS,
    PROJECTION,
)
from .._store.layout import BOX_WORDS, TOP, X0, X1, Y0, Y1, box_at, key_of, page_bits

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from .._store.records import Dataset

_LEVELS = const(MAX_LEVEL - 1)  # no node above these ever fills


def log_header(
    columns: "Sequence[tuple[str, int]]",
    decimals: int,
    origin: "tuple[int, int]",
    projection: "tuple[int, ...] | None",
) -> bytes:
    rest = struct.pack(PROJECTION, *(projection or (0,) * 7))
    for name, digits in columns:
        text = name.encode()
        rest += struct.pack(COLUMN, 0, digits, len(text)) + text + bytes(-len(text) & 3)
    size = HEAD_BYTES + len(rest) + CHECK_BYTES
    fields = POINTS, IS_LOG, size, 0, len(columns), decimals, 0
    whole = struct.pack(HEAD, MAGIC, 1, *(fields + origin)) + rest
    return whole + struct.pack("<I", crc32(whole))


@inline
def _stretch(node: "array[int]", low: int, value: int) -> None:
    """Make a box hold a coordinate, on the axis whose lower side is at `low`."""
    if value < node[low]:
        node[low] = value
    elif value > node[low + X1]:
        node[low + X1] = value


class Encoder:
    """Keeps the node that is filling at each level. Their boxes grow with every record."""

    def __init__(self, columns: int) -> None:
        self.count = 0
        self._record = bytearray(POINT_BYTES + 4 * columns)
        self._nodes = [array("I", bytes(NODE_BYTES)) for _ in range(_LEVELS)]

    def resume(self, data: "Dataset") -> None:
        """Take over the unfinished nodes that opening a log has worked out."""
        pages = data._pages
        count = self.count = len(data)
        for level in range(1, _LEVELS + 1):
            node, bits = self._nodes[level - 1], page_bits(level)
            if level > pages.words[TOP]:
                node[:BOX_WORDS] = array("I", data.bounds)
            elif count & (1 << bits) - 1:
                slot = pages.fetch(key_of(level, count >> bits))
                node[:] = pages.words[slot : slot + len(node)]

    def write(self, file: "Any", x: int, y: int, readings: "Sequence[int | None]") -> int:
        """Append a record and the nodes that it completes. Returns the bytes written."""
        record = self._record
        struct.pack_into("<II", record, 0, x, y)
        for column, reading in enumerate(readings):
            struct.pack_into(
                "<i", record, POINT_BYTES + 4 * column, -(1 << 31) if reading is None else reading
            )
        size = _write_part(file, record)
        bits = LEAF_BITS
        for node in self._nodes:
            at = box_at(0, self.count >> bits & FAN - 1)
            if self.count & (1 << bits) - 1:
                _stretch(node, at + X0, x)
                _stretch(node, at + Y0, y)
            else:
                node[at + X0] = node[at + X1] = x
                node[at + Y0] = node[at + Y1] = y
            bits += FAN_BITS
            if not self.count + 1 & (1 << bits) - 1:
                size += _write_part(file, bytes(node))
        self.count += 1
        return size


def _write_part(file: "Any", part: "bytes | bytearray") -> int:
    """All that precedes a part ends in its checksum, so the running CRC is the residue."""
    sealed = part + struct.pack("<I", crc32(part, CRC_RESIDUE))
    if file.write(sealed) != len(sealed):
        raise OSError(28)
    return len(sealed)
