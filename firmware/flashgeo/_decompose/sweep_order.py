"""The records by x, then y, then index: the order in which a sweep line meets them.

The papers take one scan for each. Here a walk keeps the s least of those to come in a heap, so the
whole order takes n / s walks, each of which opens only the boxes near the sweep line.
"""

from .._runtime.budget import zeros
from .._runtime.compiler import TYPE_CHECKING, const, inline, micropython, object, ptr32
from .._runtime.word import MAX_INT, at_least_zero
from .._search.walk import (
    NO_CHILD,
    TRAIL_WORDS,
    each_due,
    entries_due,
    first_page,
    nearer_child,
    next_page,
)
from .._store.format import LEAF_BITS
from .._store.layout import (
    BOX_WORDS,
    COUNT,
    INDEX,
    POINT_WORDS,
    TOP,
    X,
    Y,
    box_number,
    far_corner,
    open_page,
    point_number,
)
from .._store.pages import spend

if TYPE_CHECKING:
    from .._store.pages import Pages

# The words are the least key that is still to come, the heap of keys, and the walk's trail.
# The greatest key is at the root, and the children of the key at k are at 2k and just after.
KEY_WORDS = const(INDEX + 1)
_ROOT = const(KEY_WORDS)

_PAGE_COST = const(2)
_SINK_COST = const(3)
_SORT_COST = const(5)
_RECORD_COST = const(40)  # with what a caller does


class SweepOrder:
    """Call `reserve` once, and then `start` before each sweep."""

    def __init__(self, pages: "Pages") -> None:
        self._pages = pages
        self._words = zeros("I", _ROOT + TRAIL_WORDS)
        self.x = self.y = self._flip = self._at = self._end = 0

    def reserve(self, batch: int) -> None:
        """Take KEY_WORDS more words for each record of a batch."""
        self._end = _ROOT + KEY_WORDS * batch
        self._words = zeros("I", self._end + TRAIL_WORDS)

    def start(self, sense: int) -> None:
        """Start again. If `sense` is -1 places come in reverse, but indices at one still rise."""
        words = self._words
        words[X] = words[Y] = words[INDEX] = 0
        self._flip = 0 if sense > 0 else MAX_INT
        self._at = self._end

    def next(self) -> int:
        """The index of the next record, which is at `x`, `y`; or -1 when there is none."""
        words, at = self._words, self._at
        if at == self._end:
            _sort_batch(self._pages.words, words, self._pages, at, self._flip)
            at = _ROOT
        if words[at + INDEX] == MAX_INT:
            return -1
        self._pages.work(_RECORD_COST)
        self._at = at + KEY_WORDS
        words[X] = words[at]
        words[Y] = words[at + Y]
        words[INDEX] = words[at + INDEX] + 1
        self.x = words[X] ^ self._flip
        self.y = words[Y] ^ self._flip
        return words[at + INDEX]

    def pass_repeats(self) -> None:
        """Let no later batch hold a record at `x`, `y`."""
        self._words[INDEX] = MAX_INT


@inline
def _after(heap: ptr32, at: int, x: int, y: int, index: int) -> int:
    """Positive if the key at `at` comes after x, y, index, and negative if before."""
    return heap[at] - x or heap[at + Y] - y or heap[at + INDEX] - index


@inline
def _put_key(heap: ptr32, at: int, x: int, y: int, index: int) -> None:
    heap[at] = x
    heap[at + Y] = y
    heap[at + INDEX] = index


@micropython.viper
def _replace_root(heap: ptr32, end: int, x: int, y: int, index: int) -> int:
    """Drop the greatest key of the heap that stops at `end`, and add another."""
    at = _ROOT
    while at + at < end:
        child = at + at
        other = child + KEY_WORDS
        if (
            other < end
            and _after(heap, other, heap[child], heap[child + Y], heap[child + INDEX]) > 0
        ):
            child = other
        if _after(heap, child, x, y, index) <= 0:
            break
        _put_key(heap, at, heap[child], heap[child + Y], heap[child + INDEX])
        at = child
    _put_key(heap, at, x, y, index)
    return 0


@micropython.viper
def _sort_batch(cache: ptr32, words: object, pages: object, end: int, flip: int) -> int:
    """Put the least keys to come in order, up to `end`. MAX_INT fills what is left over.

    A key's x and y are XORed with `flip`. That turns the plane by half a turn, or not at all.
    """
    heap = ptr32(words)
    for word in range(_ROOT, end):
        heap[word] = MAX_INT
    top = cache[TOP]
    count = cache[COUNT]
    level, page, bookmark = first_page(top, count)
    while bookmark:
        slot = open_page(cache, pages, level, page)
        due = entries_due(count, level, page, bookmark)
        far = far_corner(level)
        least = far & flip
        greatest = far - least
        cost = _PAGE_COST
        child = NO_CHILD
        bookmark = child_gap = 0
        for at in each_due(slot, BOX_WORDS if level else POINT_WORDS, due):
            x = cache[at + least] ^ flip
            last_x = cache[at + greatest] ^ flip
            if x > heap[_ROOT] or last_x < heap[X]:
                continue
            y = cache[at + least + Y] ^ flip
            last_y = cache[at + greatest + Y] ^ flip
            index = last_index = page << LEAF_BITS | point_number(slot, at)
            if level:
                index = 0
                last_index = count
            if (
                _after(heap, _ROOT, x, y, index) < 0
                or _after(heap, 0, last_x, last_y, last_index) > 0
            ):
                continue
            if level:
                gap = x - heap[X]
                gap = at_least_zero(gap)
                entry = box_number(slot, at)
                child, child_gap, bookmark = nearer_child(
                    entry, gap, due, child, child_gap, bookmark
                )
                if not gap:
                    break
            else:
                _replace_root(words, end, x, y, index)
                cost += _SINK_COST
        spend(cache, pages, cost)
        level, page, bookmark = next_page(heap, end, top, count, level, page, child, bookmark)

    while end > _ROOT + KEY_WORDS:
        end -= KEY_WORDS
        x = heap[end]
        y = heap[end + Y]
        index = heap[end + INDEX]
        _put_key(heap, end, heap[_ROOT], heap[_ROOT + Y], heap[_ROOT + INDEX])
        _replace_root(words, end, x, y, index)
        pages.work(_SORT_COST)
    return 0
