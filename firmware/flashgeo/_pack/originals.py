"""Look up the rest of a record, after x and y: its row, its readings and its time.

`Dataset.row` and `Pages.offset` would turn a selection's cache to another part for most records.
"""

from .._runtime.compiler import TYPE_CHECKING, micropython, object, ptr8, ptr32
from .._store.format import HAS_ROWS, LEAF_BITS, POINT_BYTES, bytes_before
from .._store.layout import INDEX

if TYPE_CHECKING:
    from typing import Any

    from .._store.records import Dataset


class Originals:
    """For records of `width` words. `parts` has each file's first place, first row and source."""

    def __init__(self, points: "Dataset", width: int) -> None:
        pages: Any = points._pages
        self.selection = getattr(pages, "_selection", None)
        if self.selection:
            sieve = pages.sieve
            pages = sieve.pages
            self.parts = [(it.leaf << LEAF_BITS, it.first, it.source) for it in sieve.parts]
        else:
            self.parts = [(0, points.row(0) if len(points) else 0, pages.source)]
        self.pages = pages
        self.first_stored = INDEX if points._flags & HAS_ROWS else INDEX + 1  # of a copy's words
        self.width = width

    @micropython.viper
    def complete(self, leaf: object, at: int, index: int) -> int:
        """Fill in the record that starts at the word `at`."""
        selection, parts, pages = self.selection, self.parts, self.pages
        if selection:
            start = int(selection.start)
            index = start + index if start >= 0 else int(selection.find(index))
        number = int(len(parts)) - 1
        while int(parts[number][0]) > index:
            number -= 1
        place, row, source = parts[number]
        index -= int(place)
        ptr32(leaf)[at + INDEX] = int(row) + index
        first, stop = 4 * (at + int(self.first_stored)), 4 * (at + int(self.width))
        if first < stop:
            offset = bytes_before(index, int(pages.record), int(pages.node))
            offset = int(source.view(int(pages.start) + offset + POINT_BYTES, stop - first))
            to, raw = ptr8(leaf), ptr8(source.buffer)  # which need not be aligned
            for byte in range(first, stop):
                to[byte] = raw[offset]
                offset += 1
        return 0
