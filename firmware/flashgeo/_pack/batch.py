"""The points that are in RAM, and their order as a k-d tree: that of the host's `spatial_order`.

An item is x, y and the point's index. An `order` compares by one axis, then by the other, and then
by index. It may take both axes backwards but never the index, so repeats keep their order.
"""

from array import array

from .._runtime.compiler import TYPE_CHECKING, const, inline, micropython, object, ptr32
from .._runtime.word import MAX_INT, bits_over, every
from .._store.format import LEAF_RECORDS
from .._store.layout import BOX_WORDS, INDEX, POINT_WORDS, X0, X1, Y0, Y1, X, Y
from .._store.pages import spend

if TYPE_CHECKING:
    from collections.abc import Sequence

    from .._store.pages import Pages

ITEM_WORDS = const(3)
LEAF_WORDS = const(ITEM_WORDS * LEAF_RECORDS)
BACKWARDS = const(2)  # in an order, beside its axis
_GOLDEN_STEP = const(663_608_943)  # 2^30 over the golden ratio


@inline
def next_luck(luck: int) -> int:
    """The remainders of these numbers serve as random ones."""
    return luck + _GOLDEN_STEP & MAX_INT


@inline
def precedes(words: ptr32, at: int, others: ptr32, other: int, index: int, order: int) -> bool:
    """Whether the place at `at`, with this index, comes before another item."""
    axis = order & 1
    lead = words[at + axis] - others[other + axis]
    if not lead:
        lead = words[at + 1 - axis] - others[other + 1 - axis]
    if not lead:
        lead = index - others[other + INDEX]
    elif order & BACKWARDS:
        lead = 0 - lead
    return lead < 0


@micropython.viper
def box_around(box: ptr32, axes: int, words: ptr32, start: int, stop: int, stride: int) -> int:
    """Store the least of each of the first `axes` words of some entries, and then the greatest."""
    for axis in range(axes):
        least = MAX_INT
        greatest = 0
        for at in every(start + axis, stop - stride + axis, stride):
            if words[at] < least:
                least = words[at]
            if words[at] > greatest:
                greatest = words[at]
        box[axis], box[axes + axis] = least, greatest
    return 0


@inline
def _swap(items: ptr32, one: int, other: int) -> None:
    for word in range(ITEM_WORDS):
        items[one + word], items[other + word] = items[other + word], items[one + word]


@micropython.viper
def _select_item(items: ptr32, order: int, start: int, stop: int, due: int, pages: object) -> int:
    """Quickselect: put the item that belongs at `due` there, after all that precede it.

    `start`, `stop` and `due` count items.
    """
    cache = ptr32(pages.words)
    luck = 0
    while stop - start > 1:
        luck = next_luck(luck)
        last = ITEM_WORDS * (stop - 1)
        _swap(items, ITEM_WORDS * (start + luck % (stop - start)), last)
        split = start
        for at in every(ITEM_WORDS * start, last - ITEM_WORDS, ITEM_WORDS):
            if precedes(items, at, items, last, items[at + INDEX], order):
                _swap(items, ITEM_WORDS * split, at)
                split += 1
        _swap(items, ITEM_WORDS * split, last)
        spend(cache, pages, 1 + (stop - start >> 3))
        if split >= due:
            stop = split
        if split <= due:
            start = split + 1
    return 0


def first_part(count: int) -> int:
    """How many of a cell's points precede its cut: the greatest power of two below their number."""
    bits = bits_over(count - 1, 0)
    return 1 << bits - 1


def order_for(box: "Sequence[int]", previous: "Sequence[int]") -> int:
    """Along the longer side of a cell's box, from the end that is nearer to the previous point."""
    axis = Y if box[Y1] - box[Y0] > box[X1] - box[X0] else X
    is_past_middle = previous[axis] - box[axis] > box[X1 + axis] - previous[axis]
    return axis | BACKWARDS if is_past_middle else axis


class Batch:
    """`items` has room for `capacity`, and for one leaf more. Work is counted on `pages`."""

    def __init__(self, items: "array[int]", pages: "Pages") -> None:
        self.items = items
        self.capacity = len(items) // ITEM_WORDS - LEAF_RECORDS
        self.pages = pages
        self._box = array("I", range(BOX_WORDS))

    def item(self, number: int) -> "tuple[int, ...]":
        return tuple(self.items[ITEM_WORDS * number : ITEM_WORDS * (number + 1)])

    def select(self, count: int, rank: int, order: int) -> "tuple[int, ...]":
        """The item that so many of the first `count` precede."""
        _select_item(self.items, order, 0, count, rank, self.pages)
        return self.item(rank)

    def arrange(
        self, count: int, previous: "Sequence[int]" = (0, 0), order: "int | None" = None
    ) -> None:
        """Cut the first `count` items down to leaves.

        Given the `order` of the cut that made this cell, also sort each leaf by its last cut's.
        """
        items, pages = self.items, self.pages
        start, pending = 0, [(count, order)]
        while pending:
            stop, order = pending.pop()
            if stop - start > LEAF_RECORDS:
                first, last = ITEM_WORDS * start, ITEM_WORDS * stop
                box_around(self._box, POINT_WORDS, items, first, last, ITEM_WORDS)
                cut, middle = order_for(self._box, previous), start + first_part(stop - start)
                _select_item(items, cut, start, stop, middle, pages)
                order = None if order is None else cut
                pending.append((stop, order))
                pending.append((middle, order))
            else:
                if order is not None:
                    for due in range(start, stop - 1):
                        _select_item(items, order, due, stop, due, pages)
                    previous = self.item(stop - 1)
                start = stop
            pages.work(20)
