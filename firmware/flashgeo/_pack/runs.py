"""Two stores of items that read alike, a page at a time: the open points, and a file of runs.

A page is 16 items. Each 8 leaves have a node, whose items are the least and the greatest corner of
each leaf's box. So a box also bounds indices, and prunes among the repeats of one place.
"""

from array import array

from .._runtime.compiler import TYPE_CHECKING, const, micropython, ptr32
from .._runtime.errors import SHRANK
from .._store.format import FAN, FAN_BITS, LEAF_BITS, LEAF_RECORDS
from .._store.layout import INDEX, TOP, X, Y, key_of, page_bits, point_at
from .batch import ITEM_WORDS, LEAF_WORDS, box_around
from .files import write_all

if TYPE_CHECKING:
    from typing import Any

    from .._store.pages import Pages
    from .batch import Batch

NODE_ITEMS = const(FAN * LEAF_RECORDS)
_PAGE_BYTES = const(4 * LEAF_WORDS)
_GROUP_BYTES = const((1 + FAN) * _PAGE_BYTES)  # a node, and then its leaves
_CORNER_PAIR = const(2 * ITEM_WORDS)


@micropython.viper
def _add_indices(page: ptr32, level: int, words: ptr32, slot: int, first: int) -> int:
    """Make items of a cached leaf's points or a node's corners, whose first index is `first`."""
    for entry in range(LEAF_RECORDS):
        to = ITEM_WORDS * entry
        page[to + X] = words[point_at(slot, entry) + X]
        page[to + Y] = words[point_at(slot, entry) + Y]
        page[to + INDEX] = first + ((entry + 1 >> 1 << LEAF_BITS) - (entry & 1) if level else entry)
    return 0


class OpenPoints:
    def __init__(self, pages: "Pages") -> None:
        self.count = pages.count
        self.has_boxes = bool(pages.words[TOP])
        self._pages = pages

    def read(self, page: "array[int]", level: int, number: int) -> None:
        pages = self._pages
        slot = pages.fetch(key_of(level, number))
        _add_indices(page, level, pages.words, slot, number << page_bits(level))


def runs_bytes(count: int) -> int:
    return (count + NODE_ITEMS - 1) // NODE_ITEMS * _GROUP_BYTES


class Runs:
    """A run is one batch in k-d order, so only a few of its leaves meet any small cell."""

    has_boxes = True

    def __init__(self, file: "Any") -> None:
        self.count = 0
        self._file = file

    def add(self, batch: "Batch", count: int) -> None:
        """Append the batch's first items. Only the last run may stop within a node."""
        batch.arrange(count)
        items, end = batch.items, ITEM_WORDS * count
        box = array("I", range(_CORNER_PAIR))
        for group in range(0, end, FAN * LEAF_WORDS):
            stop = group + FAN * LEAF_WORDS
            for at in range(group, stop, LEAF_WORDS):
                box_around(box, ITEM_WORDS, items, at, min(at + LEAF_WORDS, end), ITEM_WORDS)
                write_all(self._file, box)
            write_all(self._file, memoryview(items)[group:stop])
            batch.pages.work(200)
        self.count += count

    def read(self, page: "array[int]", level: int, number: int) -> None:
        pages = (1 + FAN) * number if level else 1 + number + (number >> FAN_BITS)
        self._file.seek(_PAGE_BYTES * pages)
        if self._file.readinto(page) != _PAGE_BYTES:
            raise SHRANK
        self._file.seek(-1, 1)  # never rest at a block's end: see `_store/source.py`
