"""The pages of a selection: a box tree of its own, put together page by page from the stored ones.

To the algorithms it is a dataset like any other. A box holds its records, but may not be tight,
since it is made of stored boxes that can hold others too.
"""

from .._runtime.compiler import TYPE_CHECKING, inline, micropython, object, ptr32
from .._runtime.word import MAX_INT
from .._store.format import LEAF_BITS, LEAF_RECORDS, POINTS
from .._store.layout import (
    BOX_WORDS,
    COUNT,
    INDIRECT,
    KEY,
    READ_SPAN,
    TOP,
    WORK_DONE,
    X0,
    X1,
    Y0,
    Y1,
    box_bits,
    entry_bits,
    hint_of,
    key_of,
    open_page,
    page_bits,
    point_at,
    point_number,
)
from .._store.pages import Pages, spend
from .masks import ALL, copy_masked, enclose_masked
from .selection import Selection
from .sieve import Sieve

if TYPE_CHECKING:
    from .parts import Part
    from .sieve import Span


@inline
def _place_of(selection: object, start: int, index: int) -> int:
    return start + index if start >= 0 else int(selection.find(index))


@inline
def _entered(sieve: object, cache: ptr32, place: int) -> int:
    """`sieve.enter(place)`, with no call while the part stays the same."""
    index = place - int(sieve.base)
    if index < 0 or index >= cache[COUNT]:
        index = int(sieve.enter(place))
    return index


@inline
def _stored_page(level: int, index: int, more: int, count: int) -> "tuple[int, int]":
    """The highest level, up to this one, at which a record's page is stored.

    Also the last record in that page, of so many `more` and of the part's `count`.
    """
    while level and index | (1 << page_bits(level)) - 1 >= count:
        level -= 1
    last = index | (1 << page_bits(level)) - 1
    if last > index + more:
        last = index + more
    return level, last if last < count else count - 1


@inline
def _corners(level: int, first: int, last: int) -> int:
    """The mask of the entries of a page that cover its records from `first` to `last`."""
    each = 2 if level else 1
    within = (1 << page_bits(level)) - 1
    low = each * ((first & within) >> entry_bits(level))
    high = each * (((last & within) >> entry_bits(level)) + 1)
    return (1 << high) - (1 << low)


class SelectedPages(Pages):
    """The records of the `parts` that lie in a span, and with `needs_grid` on the grid."""

    def __init__(
        self,
        parts: "list[Part]",
        stored: Pages,
        span: "Span | None",
        needs_grid: bool,
        cache: "int | None",
    ) -> None:
        self.sieve = Sieve(parts, stored, span, needs_grid)
        self._selection = Selection(self.sieve)
        count = self._selection.count
        super().__init__(stored.source, POINTS, count, 0, stored.record, stored.node, cache)
        self.words[READ_SPAN] = INDIRECT
        stored.on_work = self._pass_on_work

    def _pass_on_work(self) -> None:
        """`work(TURN)` without its frame, as a board's stack is at its deepest here."""
        self.words[WORK_DONE] = 0
        if self.on_work:
            self.on_work()

    def survey(self, boxes: bool) -> "tuple[int, ...]":
        level = 0
        while boxes and self.count and (not level or self.count > 1 << page_bits(level)):
            level += 1
        self.words[TOP] = level
        return tuple(self._selection.bounds) if self.count else (0, 0, 0, 0)

    def offset(self, index: int) -> int:
        """This also makes the record's part the `source`."""
        sieve = self.sieve
        index = sieve.enter(self._selection.find(index))
        self.source = sieve.part.source
        return sieve.pages.offset(index)

    def row(self, index: int) -> int:
        """The record's number among all that were stored."""
        index = self.sieve.enter(self._selection.find(index))
        return self.sieve.part.first + index

    @micropython.viper
    def fill(self, slot: int, level: int, page: int) -> int:
        """End a `fetch` that has missed, and has emptied this slot."""
        first = page << page_bits(level)
        stop = first + (1 << page_bits(level))
        if stop > int(self.count):
            stop = int(self.count)
        if level:
            self._fill_node(slot, first, stop, 1 << box_bits(level))
        else:
            self._fill_leaf(slot, first, point_at(slot, stop - first))
        words = ptr32(self.words)
        words[slot - KEY] = key_of(level, page)
        words[hint_of(level, page)] = slot
        return slot

    @micropython.viper
    def _fill_leaf(self, slot: int, first: int, end: int) -> int:
        selection, sieve = self._selection, self.sieve
        stored = sieve.pages
        cache = ptr32(stored.words)
        start = int(selection.start)
        at = slot
        while at < end:
            due = first + point_number(slot, at)
            place = _place_of(selection, start, due)
            mask = ALL & -1 << (place & LEAF_RECORDS - 1)
            if start < 0:
                mask = int(selection.following)
            index = _entered(sieve, cache, place)
            leaf = open_page(cache, stored, 0, index >> LEAF_BITS)
            at = int(copy_masked(self.words, at, end, stored.words, leaf, mask))
            spend(cache, stored, 5)
        return 0

    @micropython.viper
    def _fill_node(self, box: int, first: int, stop: int, step: int) -> int:
        """A box for each `step` of the records from `first` up to `stop`."""
        selection, sieve = self._selection, self.sieve
        stored = sieve.pages
        words, cache = ptr32(self.words), ptr32(stored.words)
        start = int(selection.start)
        while first < stop:
            place = _place_of(selection, start, first)
            first += step
            final = (first if first < stop else stop) - 1
            end = _place_of(selection, start, final)
            words[box + X0] = words[box + Y0] = MAX_INT
            words[box + X1] = words[box + Y1] = 0
            wanted = 1  # the lowest level at which two pages hold all these places
            while end - place >> page_bits(wanted):
                wanted += 1
            while place <= end:
                index = _entered(sieve, cache, place)
                level, last = _stored_page(wanted, index, end - place, cache[COUNT])
                slot = open_page(cache, stored, level, index >> page_bits(level))
                mask = _corners(level, index, last)
                enclose_masked(self.words, box, selection.bounds, stored.words, slot, mask)
                spend(cache, stored, 4)
                place += (last | LEAF_RECORDS - 1) + 1 - index
            box += BOX_WORDS
        return 0
