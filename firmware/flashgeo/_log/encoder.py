"""The bytes of a log: its header, its records, and the nodes of the box tree as they fill."""

import struct
from array import array
from binascii import crc32

from .._runtime.compiler import TYPE_CHECKING, const
from .._store.format import (
    CHECK_BYTES,
    COLUMN,
    CRC_RESIDUE,
    FAN,
    HAS_MILLISECONDS,
    HAS_TIMES,
    HEAD,
    HEAD_BYTES,
    LEAF_RECORDS,
    MAGIC,
    MAX_LEVEL,
    NO_TIME,
    POINTS,
    PROJECTION,
    node_bytes,
    record_bytes,
    time_word,
    version_of,
)
from .._store.layout import BOX_WORDS, X0, X1, Y0, Y1, box_at, box_bits, page_bits, page_offset

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

_MOST = const((1 << 31) - 1)
_EARLIEST = const(FAN * BOX_WORDS)  # in a node, after its boxes
_LATEST = const(_EARLIEST + 1)
_NODE = "<32i2I"


def log_header(
    flags: int,
    columns: "Sequence[tuple[str, int]]",
    decimals: int,
    origin: "tuple[int, int]",
    projection: "tuple[int, ...] | None",
) -> bytes:
    rest = struct.pack(PROJECTION, *(projection or (0,) * 7))
    for name, digits in columns:
        text = name.encode()
        rest += struct.pack(COLUMN, 0, digits, len(text)) + text + bytes(-len(text) & 3)
    version = version_of(flags)
    fields = POINTS, flags, HEAD_BYTES + len(rest) + CHECK_BYTES, 0, len(columns), decimals, 0
    whole = struct.pack(HEAD, MAGIC, version, *(fields + origin)) + rest
    return whole + struct.pack("<I", crc32(whole))


class Encoder:
    """Appends to the file `name`, whose records begin at `start`.

    It keeps the node that is filling at each level, for the records that it has written itself.
    What earlier records add to a node is read back only once that is full, so resuming reads none.
    """

    def __init__(self, name: str, start: int, flags: int, columns: int) -> None:
        self.name = name
        self.start = start
        self.record = record_bytes(flags, columns)
        self.node = node_bytes(flags)
        self.count = self.inherited = 0
        times = "II" if flags & HAS_MILLISECONDS else "I" if flags & HAS_TIMES else ""
        self._layout = "<" + "i" * (2 + columns) + times
        self._time_word = time_word(flags, columns) if times else 0
        self._nodes: dict[int, array[int]] = {}

    def write(self, file: "Any", fields: "Sequence[int]") -> int:
        """Append a record and the nodes that it completes. Returns the bytes written."""
        index = self.count
        size = _write_sealed(file, struct.pack(self._layout, *fields))
        x, y, time = fields[0], fields[1], fields[self._time_word] if self._time_word else 0
        self._widen(1, index, (x, y, x, y, time, time))
        level = 1
        while level < MAX_LEVEL and not index + 1 & (1 << page_bits(level)) - 1:
            self._recall(level, index + 1 - (1 << page_bits(level)))
            node = list(self._nodes.pop(level))
            size += _write_sealed(file, struct.pack(_NODE, *node)[: self.node - CHECK_BYTES])
            level += 1
            self._widen(level, index, _extent_of_node(node))
        self.count = index + 1
        return size

    def _widen(self, level: int, index: int, extent: "Sequence[int]") -> None:
        """Make the box above a record hold another box, and the node that one's times."""
        node = self._nodes.get(level)
        if not node:
            empty = [_MOST, _MOST, -_MOST, -_MOST] * FAN + [NO_TIME, 0]
            node = self._nodes[level] = array("q", empty)
        x0, y0, x1, y1, earliest, latest = extent
        at = box_at(0, index >> box_bits(level) & FAN - 1)
        if x0 < node[at + X0]:
            node[at + X0] = x0
        if y0 < node[at + Y0]:
            node[at + Y0] = y0
        if x1 > node[at + X1]:
            node[at + X1] = x1
        if y1 > node[at + Y1]:
            node[at + Y1] = y1
        if self._time_word:
            node[_EARLIEST] = min(node[_EARLIEST], earliest)
            node[_LATEST] = max(node[_LATEST], latest)

    def _recall(self, level: int, first: int) -> None:
        """Add the inherited children to the node that starts at a record."""
        step = 1 << box_bits(level)
        # The last leaf counts as far as it goes. A node that was not full has been added since.
        stop = self.inherited if level == 1 else self.inherited & -step
        if first >= stop:
            return
        with open(self.name, "rb") as file:
            for index in range(first, stop, step):
                offset = page_offset(level - 1, index // step, self.record, self.node)
                file.seek(self.start + offset)
                if level == 1:
                    extent = self._extent_of_records(file, min(stop - index, LEAF_RECORDS))
                else:  # a node with no times is shorter, and what stands for them is not used
                    stored = file.read(self.node) + bytes(CHECK_BYTES)
                    extent = _extent_of_node(list(struct.unpack_from(_NODE, stored)))
                self._widen(level, index, extent)

    def _extent_of_records(self, file: "Any", count: int) -> "Sequence[int]":
        width = self.record // 4
        words = list(struct.unpack("<%di" % (count * width), file.read(count * self.record)))
        xs, ys = words[0::width], words[1::width]
        times = [time & NO_TIME for time in words[self._time_word :: width]]
        return min(xs), min(ys), max(xs), max(ys), min(times), max(times)


def _extent_of_node(node: "list[int]") -> "Sequence[int]":
    x0, y0, x1, y1 = (node[side:_EARLIEST:BOX_WORDS] for side in range(BOX_WORDS))
    return min(x0), min(y0), max(x1), max(y1), node[_EARLIEST], node[_LATEST]


def _write_sealed(file: "Any", content: bytes) -> int:
    """All that precedes it ends in its checksum, so the running CRC is the residue."""
    sealed = content + struct.pack("<I", crc32(content, CRC_RESIDUE))
    if file.write(sealed) != len(sealed):
        raise OSError(28)
    return len(sealed)
