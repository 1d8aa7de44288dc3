"""Send results to any stream as checked frames of text. docs/frame-format.md has the format."""

import sys
from array import array

from ._port import TYPE_CHECKING, const, micropython, ptr8, ptr32, ticks_ms

if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any
    from typing import Any as object  # viper's word for any Python object

    from .dataset import Dataset

__all__ = ("Sender",)

_DATA = const(68)
_END = const(69)
_SIZE = const(224)
_FULL = const(160)  # leaves room for the longest record, the checksum and the closing characters
_POLYNOMIAL = const(0x2030B9C7)
_MAX = const(0x3FFFFFFF)
# The state follows the CRC's table.
_AT = const(64)
_PREVIOUS = const(65)


class Sender:
    """Writes frames to `stream`, which is standard output if None. Sending allocates nothing.

    Given a dataset, it takes over its `on_work` to send a sign of life four times a second.
    """

    def __init__(self, stream: "Any" = None, dataset: "Dataset | None" = None) -> None:
        self._stream: Any = sys.stdout.buffer if stream is None else stream
        self._text = bytearray(_SIZE)
        self._one = [0]
        self._next = self._tick = 0
        table = self._words = array("I", bytes(4 * _PREVIOUS + 4))
        for symbol in range(1, 64):
            half = table[symbol >> 1]
            table[symbol] = (half & _MAX >> 1) << 1 ^ (half >> 29 ^ symbol & 1) * _POLYNOMIAL
        self._open(_DATA)
        if dataset is not None:
            dataset.on_work = self._beat

    def send(self, records: "Iterable[Any]", first: int = 0, stop: int = _MAX) -> int:
        """Send a whole result and its closing count, and return that count.

        A record is a small int, or up to 8 of them in a list. Only the records numbered from
        `first` up to `stop` are written, which serves to repeat those that were lost.
        """
        text, words = self._text, self._words
        self._next = first
        self._open(_DATA)
        count = 0
        single = False
        for record in records:
            if not count:
                single = isinstance(record, int)
            count += 1
            if first < count <= stop:
                if single:
                    self._one[0] = record
                    record = self._one
                self._next = count
                if _put(text, words, record):
                    self._flush(_DATA)
        self._next = count
        self._flush(_END)
        self._flush(_DATA)
        return count

    def _beat(self) -> None:
        tick = ticks_ms() >> 8
        if tick != self._tick:
            self._tick = tick
            self._flush(_DATA)

    def _open(self, kind: int) -> None:
        text, words = self._text, self._words
        text[0] = 123
        text[1] = kind
        words[_AT] = 2
        words[_PREVIOUS] = 0
        self._one[0] = self._next
        _put(text, words, self._one)

    def _flush(self, following: int) -> None:
        text = self._text
        size = _seal(text, self._words)
        if sys.implementation.name != "micropython":
            self._stream.write(text[:size])
        else:
            at = 0
            while at < size:  # a stream that takes nothing loses the frame, which the host sees
                at += self._stream.write(text, at, size - at) or size
        self._open(following)


@micropython.viper
def _put(text: ptr8, words: ptr32, record: object) -> int:
    """Append a record, and say whether the frame is full."""
    at = start = words[_AT]
    length = 48
    for item in record:
        length += 1
        if length > 56:
            raise ValueError("a record holds at most 8 numbers")
        value = int(item)
        value = value << 1 ^ value >> 31
        rest = value ^ words[_PREVIOUS]
        words[_PREVIOUS] = value
        at += 1
        while rest >> 5:
            text[at] = 80 + (rest & 31)
            rest >>= 5
            at += 1
        text[at] = 48 + rest
    text[start] = length
    words[_AT] = at + 1
    return (at - _FULL + 1 >> 31) + 1


@micropython.viper
def _seal(text: ptr8, words: ptr32) -> int:
    """Append the checksum and the closing characters, and return the frame's size."""
    stop = words[_AT]
    crc = _MAX
    at = 1
    while at < stop:
        crc = (crc & 0xFFFFFF) << 6 ^ words[crc >> 24 ^ text[at] - 48]
        at += 1
    while at < stop + 5:
        text[at] = 48 + (crc >> 24)
        crc = (crc & 0xFFFFFF) << 6
        at += 1
    text[at] = 125
    text[at + 1] = 10
    return at + 2
