"""Number the records that pass a sieve from 0, and find each again, in constant RAM.

From the first of them to the last, the leaves are cut into at most 64 stretches, and a table says
how many records come before each. Where a whole stretch passes, as in a span of a log whose clock
ran forward, a record's place follows by arithmetic. Otherwise its stretch is sifted again.
"""

from array import array

from .._runtime.compiler import TYPE_CHECKING, const, micropython, ptr32
from .._runtime.errors import INCONSISTENT
from .._runtime.word import MAX_INT
from .._store.format import LEAF_BITS, LEAF_RECORDS
from .._store.layout import key_of, page_bits
from .masks import ALL, enclose_masked, entry_of, size_of
from .sieve import EVERY, SOME

if TYPE_CHECKING:
    from .sieve import Sieve

_STRETCHES = const(64)


@micropython.viper
def _stretch_of(before: ptr32, stretches: int, index: int) -> int:
    """The last stretch before which there are at most so many records."""
    found = 0
    step = _STRETCHES >> 1
    while step:
        if found + step < stretches and before[found + step] <= index:
            found += step
        step >>= 1
    return found


class Selection:
    """`count` records, in the box `bounds`. Making it reads few leaves but those that are mixed.

    If no place between them is left out, `start` is that of the first, and otherwise it is -1.
    """

    def __init__(self, sieve: "Sieve") -> None:
        self.sieve = sieve
        self.count = 0
        self.bounds = array("I", (MAX_INT, MAX_INT, 0, 0))
        self.following = 0  # after `find`: those of the leaf that count, from that record on
        self._before = array("I", bytes(4 * (_STRETCHES + 1)))
        self._stretches = self._bits = 0  # each has 2^bits leaves
        self._first_leaf = self._end = 0  # the place after the last record
        # Where sifting has got to: a leaf, its mask, and how many records come before it.
        self._leaf, self._mask, self._passed = -1, 0, 0
        grid = array("I", (0, 0, MAX_INT, MAX_INT))
        for part in sieve.parts:
            index = 0
            while index < part.count:
                index += self._take_from((part.leaf << LEAF_BITS) + index, grid)
        self._before[self._stretches] = self.count
        start = self.find(0) if self.count else 0
        self.start = start if start + self.count == self._end else -1

    def _take_from(self, place: int, grid: "array[int]") -> int:
        """Settle the largest page that starts here and is not mixed, or else a leaf. Its size."""
        sieve, pages = self.sieve, self.sieve.pages
        index, level, verdict = sieve.enter(place), 0, SOME
        while not index & (1 << page_bits(level + 1)) - 1 and (
            index + (1 << page_bits(level + 1)) <= pages.count
        ):
            level += 1
        while level:
            verdict = sieve.judge(level, index >> page_bits(level))
            if verdict != SOME:
                break
            level -= 1
        size = 1 << page_bits(level)
        mask = sieve.mask(place >> LEAF_BITS) if verdict == SOME else ALL * (verdict == EVERY)
        if mask:
            slot = pages.fetch(key_of(level, index // size))
            enclose_masked(self.bounds, 0, grid, pages.words, slot, mask)
            each = size_of(mask)
            self._add(place >> LEAF_BITS, size >> LEAF_BITS, each)
            self._end = place + size - LEAF_RECORDS + entry_of(mask, each - 1) + 1
            pages.work(30)
        return size

    def _add(self, leaf: int, leaves: int, each: int) -> None:
        """Count so many records in each of a run of leaves."""
        before = self._before
        if not self.count:
            self._first_leaf = leaf
        leaf -= self._first_leaf
        while leaf + leaves > _STRETCHES << self._bits:
            self._bits += 1
            self._stretches = self._stretches + 1 >> 1
            for stretch in range(self._stretches):
                before[stretch] = before[2 * stretch]
        while self._stretches << self._bits < leaf + leaves:
            into_run = (self._stretches << self._bits) - leaf
            before[self._stretches] = self.count + (into_run * each if into_run > 0 else 0)
            self._stretches += 1
        self.count += leaves * each

    def find(self, index: int) -> int:
        """The place of a record."""
        before, bits = self._before, self._bits
        stretch = _stretch_of(before, self._stretches, index)
        leaf = self._first_leaf + (stretch << bits)
        size = before[stretch + 1] - before[stretch]
        if size == LEAF_RECORDS << bits or size == self._end - (leaf << LEAF_BITS):
            place = (leaf << LEAF_BITS) + index - before[stretch]
            self.following = ALL & -1 << (place & LEAF_RECORDS - 1)
            return place
        return self._sift(index, leaf, before[stretch])

    def _sift(self, index: int, leaf: int, passed: int) -> int:
        """Find a record in the stretch that starts at a leaf, after so many others."""
        stop = leaf + (1 << self._bits)
        if leaf <= self._leaf and self._passed <= index:
            leaf, mask, passed = self._leaf, self._mask, self._passed
        else:
            mask = self.sieve.mask(leaf)
        while passed + size_of(mask) <= index:
            passed += size_of(mask)
            leaf += 1
            if leaf >= stop or leaf << LEAF_BITS >= self._end:  # a node belied its records
                raise INCONSISTENT
            mask = self.sieve.mask(leaf)
        self._leaf, self._mask, self._passed = leaf, mask, passed
        entry = entry_of(mask, index - passed)
        self.following = mask & -1 << entry
        return (leaf << LEAF_BITS) + entry
