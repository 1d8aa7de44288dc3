"""The bytes of the copy: a header like the source's, and each item's whole record."""

import struct
from array import array

from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import DatasetError
from .._runtime.word import MAX_INT
from .._store.format import (
    CHECK_BYTES,
    COLUMNS_AT,
    HAS_MILLISECONDS,
    HAS_ROWS,
    HAS_TIMES,
    HEAD,
    HEAD_BYTES,
    LEAF_RECORDS,
    MAGIC,
    POINTS,
    PROJECTION,
    body_bytes,
    node_bytes,
    record_bytes,
    time_word,
    version_of,
)
from .._store.header import unpack
from .._store.layout import INDEX, X, Y
from .batch import ITEM_WORDS
from .originals import Originals
from .tree import Tree

if TYPE_CHECKING:
    from typing import Any

    from .._store.records import Dataset

_RECORD_COST = const(25)


class Copy:
    """`left` is how many of its bytes are still to be written, or a few more."""

    def __init__(self, points: "Dataset") -> None:
        pages, count = points._pages, len(points)
        if count and points.row(count - 1) > MAX_INT:
            raise DatasetError("the log's row numbers have outgrown the format; start a new log")
        self._points = points
        flags = self._flags = points._flags & (HAS_TIMES | HAS_MILLISECONDS) | HAS_ROWS
        columns = points._columns
        record = record_bytes(flags, columns)
        self._node = node_bytes(flags)
        self._width = record // 4
        self._originals = Originals(points, self._width)
        self._leaf = array("I", range(LEAF_RECORDS * self._width))
        # A bare array has neither nodes nor a header.
        self._start = unpack(pages.source, HEAD, 0)[4] if pages.node else COLUMNS_AT + CHECK_BYTES
        self.left = self._start + self.size_of(count) + CHECK_BYTES

    def size_of(self, count: int) -> int:
        return body_bytes(count, 4 * self._width, self._node)

    def begin(self, file: "Any") -> None:
        points, flags, start = self._points, self._flags, self._start
        pages, columns = points._pages, points._columns
        tree = self._tree = Tree(
            file, self._width, time_word(flags, columns) if flags & HAS_TIMES else 0
        )
        version = version_of(flags)
        fields = version, POINTS, flags, start, len(points), columns, points.decimals, 0
        projection = unpack(pages.source, PROJECTION, HEAD_BYTES) if pages.node else (0,) * 7
        head = struct.pack(HEAD, MAGIC, *(fields + points.origin))
        tree.write(array("I", head + struct.pack(PROJECTION, *(points._chosen or projection))))
        for offset in range(COLUMNS_AT, start - CHECK_BYTES, 4):
            tree.write(array("I", unpack(pages.source, "<I", offset)))
            pages.work(_RECORD_COST)
        self.seal()

    def seal(self) -> None:
        self._tree.write(array("I", (self._tree.crc,)))

    def add(self, items: "array[int]", count: int) -> None:
        """Append the records of so many items."""
        leaf, width, originals = self._leaf, self._width, self._originals
        pages = self._points._pages
        to = 0
        for at in range(0, ITEM_WORDS * count, ITEM_WORDS):
            leaf[to + X], leaf[to + Y] = items[at + X], items[at + Y]
            originals.complete(leaf, to, items[at + INDEX])
            pages.work(_RECORD_COST)
            to += width
            if to == len(leaf):
                self._tree.add_leaf(leaf, to)
                to = 0
        if to:
            self._tree.add_leaf(leaf, to)
        self.left -= self.size_of(count)
