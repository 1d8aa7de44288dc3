"""The search for the nearest point: one kernel, exact by itself, with no filter.

A box is as far as its nearest point, and a point is its own box.
"""

from array import array

from .._exact.lengths import squared_length
from .._runtime.compiler import (
    TYPE_CHECKING,
    const,
    inline,
    micropython,
    object,
    ptr8,
    ptr16,
    ptr32,
)
from .._runtime.word import MAX_INT, at_least_zero, length_above
from .._store.format import LEAF_BITS
from .._store.layout import (
    COUNT,
    POINT_WORDS,
    TOP,
    X,
    Y,
    box_number,
    entry_bits,
    far_corner,
    has_extent,
    open_page,
    page_bits,
    point_number,
)
from .._store.pages import spend
from .walk import NO_CHILD, TRAIL_WORDS, each_due, entries_due, first_page, nearer_child, next_page

if TYPE_CHECKING:
    from .._store.records import Dataset

MOST_LABELS = const(0xFFFF)  # they have 16 bits
# In the place of a group whose points do not count.
_ANY = const(-1)
_ELSEWHERE = const(-2)
_SHORT_BITS = const(14)  # two squares of so many bits add up to a small int
_SEARCH_COST = const(8)  # with what its caller does
_PAGE_COST = const(2)


class NearestSearch:
    """Of points equally near, the first by x and then y wins, and of repeats the lowest index.

    `labels` gives each point a group. `runs` gives each leaf the highest level whose box starts
    with that leaf and holds a single group.
    """

    def __init__(self, points: "Dataset") -> None:
        self.pages = points._pages
        self.trail = array("I", bytes(4 * TRAIL_WORDS))
        self.labels = array("H", bytes(2))
        self.runs = bytearray(1)

    def nearest(self, x: int, y: int, elsewhere: bool) -> int:
        """The point nearest to x, y, or -1. With `elsewhere`, points at x, y do not count."""
        group = _ELSEWHERE if elsewhere else _ANY
        return _nearest(self.pages.words, self.trail, x, y, group, MAX_INT, self)

    def foreign(self, p: int, reach: int) -> int:
        """The nearest point of another group than p's, of those within `reach` on each axis."""
        pages = self.pages
        at = pages.locate(p)
        cache = pages.words
        return _nearest(cache, self.trail, cache[at], cache[at + Y], self.labels[p], reach, self)


@inline
def _outside_by(cache: ptr32, at: int, far: int, value: int) -> int:
    """How far a coordinate lies outside an entry's span on one axis; 0 or less if within it."""
    way = cache[at] - value
    if way < 0:
        way = value - cache[at + far]
    return way


@micropython.viper
def _nearest(
    cache: ptr32, trail: ptr32, x: int, y: int, group: int, reach: int, search: object
) -> int:
    labels = ptr16(search.labels)
    runs = ptr8(search.runs)
    top = cache[TOP]
    count = cache[COUNT]
    best = -1
    best_x = best_y = best_high = best_low = 0
    spend(cache, search.pages, _SEARCH_COST)
    level, page, bookmark = first_page(top, count)
    while bookmark:
        slot = open_page(cache, search.pages, level, page)
        spend(cache, search.pages, _PAGE_COST)
        due = entries_due(count, level, page, bookmark)
        far = far_corner(level)
        first = page << page_bits(level)
        bits = entry_bits(level)
        child = NO_CHILD
        bookmark = child_gap = 0
        for at in each_due(slot, POINT_WORDS + far, due):
            dx = _outside_by(cache, at, far, x)
            if dx > reach:
                continue
            dy = _outside_by(cache, at + Y, far, y)
            if dy > reach:
                continue
            entry = box_number(slot, at) if level else point_number(slot, at)
            index = first + (entry << bits)
            if group >= 0 and labels[index] == group and runs[index >> LEAF_BITS] >= level:
                continue
            dx = at_least_zero(dx)
            dy = at_least_zero(dy)
            if (dx | dy) >> _SHORT_BITS:
                high, low = squared_length(dx, dy)
            else:
                high, low = 0, dx * dx + dy * dy
            order = (high - best_high or low - best_low) if best >= 0 else -1
            if order > 0 or (index > best and not order | high | low):  # or it holds later repeats
                continue

            if has_extent(cache, at, far):
                gap = dx + dy
                child, child_gap, bookmark = nearer_child(
                    entry, gap, due, child, child_gap, bookmark
                )
                if not gap:
                    break
                continue
            if (group == _ELSEWHERE and not dx | dy) or (group >= 0 and labels[index] == group):
                continue
            if (order or cache[at + X] - best_x or cache[at + Y] - best_y or index - best) < 0:
                best = index
                best_x = cache[at + X]
                best_y = cache[at + Y]
                best_high = high
                best_low = low
                distance = length_above(dx, dy)
                if distance < reach:
                    reach = distance
        level, page, bookmark = next_page(trail, 0, top, count, level, page, child, bookmark)
    return best
