"""Cells of the k-d tree that are too large for a batch: their points, and where to cut them.

A cut is an item and an order. A bound is a cut and one of its sides, and a cell is a tuple of
bounds, the tightest first. No two items are equal, so a cut can part even the repeats of one place.
"""

from array import array

from .._runtime.compiler import TYPE_CHECKING, const, micropython, ptr32
from .._runtime.errors import INCONSISTENT
from .._runtime.word import MAX_INT
from .._store.format import FAN, FAN_BITS, LEAF_BITS, LEAF_RECORDS
from .._store.layout import BOX_WORDS, INDEX, POINT_WORDS, X1
from .batch import ITEM_WORDS, LEAF_WORDS, next_luck, order_for, precedes

if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from .batch import Batch
    from .runs import OpenPoints, Runs

    Cut = tuple[int, ...]
    Cell = tuple[Cut, ...]
    Store = OpenPoints | Runs

# A bound's words, after those of its item.
CUT_ORDER = const(ITEM_WORDS)
_SIDE = const(CUT_ORDER + 1)
_BOUND_WORDS = const(_SIDE + 1)
BEFORE_CUT = const(0)
FROM_CUT = const(1)

# A tally is the box around what a walk has found, and this word.
_LUCK = const(BOX_WORDS)


@micropython.viper
def _admitted(page: ptr32, bounds: ptr32, end: int, entries: int, far: int) -> int:
    """The mask of the entries that no bound shuts out. Their corners are `far` words apart."""
    mask = 0
    for entry in range(entries):
        at = entry * (ITEM_WORDS + far)
        bound = 0
        while bound < end:
            order, side = bounds[bound + CUT_ORDER], bounds[bound + _SIDE]
            # Take the place and the index that reach farthest to that side.
            corner = at + far * (side ^ order >> 1)
            index = page[at + far * side + INDEX]
            is_before = precedes(page, corner, bounds, bound, index, order)
            if int(is_before) == side:  # FROM_CUT is 1
                break
            bound += _BOUND_WORDS
        if bound == end:
            mask |= 1 << entry
    return mask


@micropython.viper
def _collect(page: ptr32, mask: int, tally: ptr32, items: ptr32, found: int, room: int) -> int:
    """Add items to so many `found`, and count them. Beyond `room`, keep a reservoir sample."""
    at = 0
    while mask:
        if mask & 1:
            for axis in range(POINT_WORDS):
                if page[at + axis] < tally[axis]:
                    tally[axis] = page[at + axis]
                if page[at + axis] > tally[X1 + axis]:
                    tally[X1 + axis] = page[at + axis]
            to = found
            found += 1
            if to >= room:
                tally[_LUCK] = next_luck(tally[_LUCK])
                to = tally[_LUCK] % found
            if to < room:
                for word in range(ITEM_WORDS):
                    items[ITEM_WORDS * to + word] = page[at + word]
        mask >>= 1
        at += ITEM_WORDS
    return found


class Cells:
    """Reads the cells of a store into a batch. Where one has not `count` points, a box has lied."""

    def __init__(self, batch: "Batch") -> None:
        self._batch = batch
        self._page = array("I", range(LEAF_WORDS))
        self._tally = array("I", range(_LUCK + 1))

    def _leaves(self, store: "Store", cell: "Cell") -> "Iterator[int]":
        """Read each leaf that may hold any of the cell's points, and yield the mask of those."""
        page, pages = self._page, self._batch.pages
        bounds = array("I", (word for bound in cell for word in bound))
        end, leaves = len(bounds), store.count + LEAF_RECORDS - 1 >> LEAF_BITS
        for first in range(0, leaves, FAN):
            entries = min(leaves - first, FAN)
            due = (1 << entries) - 1
            if cell and store.has_boxes:
                store.read(page, 1, first >> FAN_BITS)
                due = _admitted(page, bounds, end, entries, ITEM_WORDS)
            cost, leaf = 20, first
            while due:
                if due & 1:
                    store.read(page, 0, leaf)
                    entries = store.count - (leaf << LEAF_BITS)
                    yield _admitted(page, bounds, end, min(entries, LEAF_RECORDS), 0)
                    cost += 15
                due >>= 1
                leaf += 1
            pages.work(cost)

    def _gather(self, store: "Store", cell: "Cell") -> int:
        """Count the points. The batch gets them all, or a sample if they are too many."""
        page, tally, items, room = self._page, self._tally, self._batch.items, self._batch.capacity
        tally[:BOX_WORDS] = array("I", (MAX_INT, MAX_INT, 0, 0))
        found = 0
        for mask in self._leaves(store, cell):
            if mask:
                found = _collect(page, mask, tally, items, found, room)
        return found

    def take(self, store: "Store", cell: "Cell", count: int) -> None:
        if self._gather(store, cell) != count:
            raise INCONSISTENT

    def spill(self, store: "Store", cell: "Cell", count: int, runs: "Runs") -> None:
        batch, found = self._batch, 0
        items, size = batch.items, batch.capacity
        for mask in self._leaves(store, cell):
            found = _collect(self._page, mask, self._tally, items, found, MAX_INT)
            if found >= size:
                runs.add(batch, size)
                items[:LEAF_WORDS] = items[-LEAF_WORDS:]
                found -= size
        runs.add(batch, found)
        if runs.count != count:
            raise INCONSISTENT

    def cut(
        self, store: "Store", cell: "Cell", count: int, rank: int, previous: "Sequence[int]"
    ) -> "Cut":
        """The cut that `rank` of the points precede, after Floyd and Rivest's selection.

        A sample shows about where it lies. Each round drops the points on the larger side of that,
        but for a margin, until the rest fit the batch. If the margin was too small, it is the other
        side that goes.
        """
        batch, sampled = self._batch, self._batch.capacity
        self.take(store, cell, count)
        order = order_for(self._tally, previous)
        bounds: list[Cell] = [(), ()]  # by their side
        while count > sampled:
            side = FROM_CUT if 2 * rank > count else BEFORE_CUT
            pivot = batch.select(sampled, _beyond(rank, count, sampled, side), order) + (order,)
            kept = self._gather(store, (pivot + (side,),) + bounds[1 - side] + cell)
            if not 0 < kept < count:
                raise INCONSISTENT
            before = count - kept if side else kept
            if (rank >= before) != side:
                side, kept = 1 - side, count - kept
                self.take(store, (pivot + (side,),) + bounds[1 - side] + cell, kept)
            bounds[side] = (pivot + (side,),)
            count, rank = kept, rank - before * side
        return batch.select(count, rank, order) + (order,)


def _beyond(rank: int, count: int, sampled: int, side: int) -> int:
    """The rank in a sample that lies two standard deviations past a rank, seen from one side."""
    expected = (count - rank if side else rank) * sampled // count
    margin = 2
    while margin * margin < 4 * expected * (sampled - expected) // sampled:
        margin += 1
    return sampled - expected - margin if side else expected + margin
