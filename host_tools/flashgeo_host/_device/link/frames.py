"""Put a result together from frames, as docs/frame-format.md describes them."""

from __future__ import annotations

import re

from ...errors import DeviceError

Record = tuple[int, ...]

_FRAME = re.compile(rb"\{([DE][0-o]{7,250})\}")
_LONGEST = 260
_POLYNOMIAL, _MASK = 0x2030B9C7, 0x3FFFFFFF
UNKNOWN = _MASK
"""Stands for the end of a result whose closing count has not come."""


def _table_entry(symbol: int) -> int:
    crc = symbol << 24
    for _ in range(6):
        crc = (crc << 1 & _MASK) ^ (crc >> 29) * _POLYNOMIAL
    return crc


_TABLE = [_table_entry(symbol) for symbol in range(64)]


def _parse(body: bytes) -> list[Record] | None:
    """The records of a frame, the first being its number; or None if it is damaged."""
    crc = _MASK
    for character in body:
        crc = (crc & 0xFFFFFF) << 6 ^ _TABLE[crc >> 24 ^ character - 48]
    if crc:
        return None
    records: list[Record] = []
    previous = 0
    symbols = (character - 48 for character in body[1:-5])
    for length in symbols:
        values = []
        for _ in range(length):
            shift = 0
            for symbol in symbols:
                previous ^= (symbol & 31) << shift
                shift += 5
                if symbol < 32:
                    break
            else:
                return None
            values.append(previous >> 1 ^ -(previous & 1))
        records.append(tuple(values))
    return records if len(records[0]) == 1 and records[0][0] >= 0 else None


class Collector:
    """Takes a stream in any pieces. Frames may repeat, and other bytes may lie between them."""

    def __init__(self) -> None:
        self._tail = b""
        self._records: dict[int, Record] = {}
        self._count: int | None = None

    def __len__(self) -> int:
        return len(self._records)

    def feed(self, data: bytes) -> bool:
        """Return whether a sound frame ended in these bytes."""
        data, end, alive = self._tail + data, 0, False
        for match in _FRAME.finditer(data):
            end = match.end()
            if parsed := _parse(match[1]):
                alive = True
                self._accept(match[1][:1], parsed[0][0], parsed[1:])
        self._tail = data[max(end, len(data) - _LONGEST) :]
        return alive

    def _accept(self, kind: bytes, number: int, records: list[Record]) -> None:
        if kind == b"E":
            agrees, self._count = self._count in (None, number), number
        else:
            known = self._records
            agrees = all(known.setdefault(n, new) == new for n, new in enumerate(records, number))
        if not agrees:
            raise DeviceError("The frames hold two different results; send one result at a time.")

    def missing(self) -> range | None:
        """One run of numbers that covers all that is missing, or None if the result is whole."""
        top = max(self._records, default=-1) + 1
        if self._count is not None and top > self._count:
            raise DeviceError("The frames run past their closing count; send one result at a time.")
        if self._count == len(self._records):
            return None
        first = next(number for number in range(len(self) + 1) if number not in self._records)
        stop = UNKNOWN if self._count is None else self._count
        while stop - 1 in self._records:
            stop -= 1
        return range(first, stop)

    def records(self) -> list[Record]:
        """The whole result."""
        if (missing := self.missing()) is not None:
            raise DeviceError(
                f"The result is incomplete from record {missing.start:,} on"
                f"{', and has no closing count' if self._count is None else ''}; send it again."
            )
        return [self._records[number] for number in range(len(self))]
