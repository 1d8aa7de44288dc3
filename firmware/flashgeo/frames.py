"""Send results to any stream as checked frames of text. docs/frame-format.md has the format."""

import sys

from ._runtime.compiler import TYPE_CHECKING
from ._runtime.frame_text import (
    DATA_FRAME,
    END_FRAME,
    FRAME_BYTES,
    FRAME_OPENS,
    NEXT,
    PREVIOUS,
    TEXT_END,
    coder_words,
    put_records,
    seal_frame,
)
from ._runtime.word import MAX_INT

if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from ._store.records import Dataset

__all__ = ("Sender",)

try:
    from time import ticks_ms
except ImportError:  # CPython
    from time import time

    def ticks_ms() -> int:  # type: ignore[misc]
        return int(1000 * time()) & MAX_INT


class Sender:
    """Writes frames to `stream`, which is standard output if None. Sending allocates nothing.

    Given a dataset, it becomes its `on_work`, to send a sign of life four times a second. The
    function that was there goes on being called, and is also called after each frame of a result.
    """

    def __init__(self, stream: "Any" = None, dataset: "Dataset | None" = None) -> None:
        self._stream: Any = sys.stdout.buffer if stream is None else stream
        self._text = bytearray(FRAME_BYTES)
        self._one = [0]
        self._tick = 0
        self._words = coder_words()
        self._open(DATA_FRAME)
        self._on_work: Any = None
        if dataset is not None:
            before: Any = dataset.on_work
            self._on_work = before._on_work if isinstance(before, Sender) else before
            dataset.on_work = self

    def send(self, records: "Iterable[Any]", first: int = 0, stop: int = MAX_INT) -> int:
        """Send a whole result and its closing count, and return that count.

        A record is a small int, or up to 8 of them in a list. Only the records numbered from
        `first` up to `stop` are written, which serves to repeat those that were lost.
        """
        words = self._words
        words[NEXT] = first
        self._open(DATA_FRAME)
        count = words[NEXT] = put_records(self._text, words, records, first, stop, self)
        self._flush()
        self._open(END_FRAME)
        self._flush()
        self._open(DATA_FRAME)
        return count

    def __call__(self) -> None:
        """The dataset's `on_work`."""
        tick = ticks_ms() >> 8  # type: ignore[operator]
        if tick != self._tick:
            self._tick = tick
            self._flush()
            self._open(DATA_FRAME)
        if self._on_work:
            self._on_work()

    def _open(self, kind: int) -> None:
        text, words = self._text, self._words
        text[0] = FRAME_OPENS
        text[1] = kind
        words[TEXT_END] = 2
        words[PREVIOUS] = 0
        number = self._one[0] = words[NEXT]
        put_records(text, words, self._one, 0, 1, self)
        words[NEXT] = number

    def _is_full(self) -> None:
        self._flush()
        self._open(DATA_FRAME)
        if self._on_work:  # writing may have taken any time
            self._on_work()

    def _flush(self) -> None:
        text = self._text
        size = seal_frame(text, self._words)
        if sys.implementation.name != "micropython":
            self._stream.write(text[:size])
        else:
            at = 0
            while at < size:  # a stream that takes nothing loses the frame, which the host sees
                at += self._stream.write(text, at, size - at) or size
