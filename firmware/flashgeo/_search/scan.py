"""The scan: report the records that may lie in a convex region, and skip the boxes that cannot.

This stands for the papers' pass over all the input. An algorithm starts a scan, takes candidates
from `next`, judges each exactly, and narrows the `region` whenever it finds a better one. A record
in the region is never missed. A box that is a single point yields only its first record, so repeats
cost almost nothing.
"""

from array import array

from .._runtime.compiler import TYPE_CHECKING, const, inline, micropython, object, ptr32
from .._runtime.word import MAX_INT, at_least_zero, bits_over, length_above
from .._store.format import LEAF_BITS, LEAF_RECORDS
from .._store.layout import (
    BOX_WORDS,
    CHAIN_ENDS,
    COUNT,
    END_X,
    END_Y,
    INDEX,
    POINT_WORDS,
    TOP,
    X0,
    X1,
    Y0,
    Y1,
    X,
    Y,
    box_at,
    box_number,
    entry_bits,
    has_extent,
    open_page,
    page_bits,
    point_number,
)
from .._store.pages import spend
from .region import (
    DISC,
    FILTER_BITS,
    KEEP_INSIDE,
    KEEP_OUTSIDE,
    NO_DISC,
    PLANE_WORDS,
    PLANES,
    PLANES_END,
    REGION_WORDS,
    misses_a_half_plane,
    misses_disc,
    set_disc,
    set_half_plane,
    step_error,
)
from .walk import (
    NO_CHILD,
    TRAIL_WORDS,
    due_after,
    each_due,
    entries_due,
    first_page,
    nearer_child,
    next_page,
)

if TYPE_CHECKING:
    from .._store.records import Dataset

# A scan's state, after its region.
_MODE = const(REGION_WORDS)
_LEVEL = const(_MODE + 1)
_PAGE = const(_LEVEL + 1)
_BOOKMARK = const(_PAGE + 1)
_ROOT = const(_BOOKMARK + 1)
_STOP = const(_ROOT + 1)
_BY_DISTANCE = const(_STOP + 1)
_FOCUS = const(_BY_DISTANCE + 1)
_LAST_GAP = const(_FOCUS + POINT_WORDS)  # where it is; until there is one, how many may be
_TRAIL = const(_LAST_GAP + 1)
_GAPS = const(_TRAIL + TRAIL_WORDS)  # the first record and the stop of each, if any are allowed

OPENED = const(END_Y + 1)  # in `hit`: how often a page was opened, if there may be gaps

# Modes. In mode 0 the records are points.
_RING_EDGES = const(1)
_GRAPH_EDGES = const(2)

# These include what a caller does. One that needs wide arithmetic counts that itself.
_START_COST = const(8)
_CANDIDATE_COST = const(8)
_PAGE_COST = const(2)


class Scan:
    """One scan at a time over a dataset's points, or with `edges` over its edges.

    Scans of one dataset are independent, and may be nested. After `next`, `hit` holds the
    record's x, y and index and, for an edge, the x and y of its far end. In a graph, the last
    vertex of each chain is reported too, as an edge of length zero.
    """

    def __init__(self, data: "Dataset", edges: bool = False, gaps: int = 0) -> None:
        self.hit = array("I", bytes(4 * (OPENED + 1)))
        self._pages = data._pages
        self._cache = data._pages.words
        state = self._state = array("I", bytes(4 * _GAPS + 8 * gaps))
        state[_LAST_GAP] = gaps
        if edges:
            state[_MODE] = _RING_EDGES if data.kind == "polygon" else _GRAPH_EDGES

    @micropython.viper
    def start(self, x: int, y: int) -> int:
        """Start again on the whole plane, taking the boxes nearest to x, y first."""
        state = ptr32(self._state)
        cache = ptr32(self._cache)
        state[X0] = 0
        state[Y0] = 0
        state[X1] = MAX_INT
        state[Y1] = MAX_INT
        state[DISC] = NO_DISC
        state[PLANES_END] = PLANES
        state[_FOCUS + X] = at_least_zero(x)
        state[_FOCUS + Y] = at_least_zero(y)
        state[_BY_DISTANCE] = 1
        state[_ROOT] = cache[TOP]
        state[_STOP] = cache[COUNT]
        level, page, bookmark = first_page(cache[TOP], cache[COUNT])
        _pause(state, level, page, bookmark)
        spend(cache, self._pages, _START_COST)
        return 0

    def only(self, first: int, stop: int) -> None:
        """Go on among the records from `first` up to `stop` alone, without boxes."""
        state = self._state
        state[_ROOT] = state[_LEVEL] = 0
        state[_STOP] = stop
        state[_PAGE] = first >> LEAF_BITS
        end = stop - (first >> LEAF_BITS << LEAF_BITS)
        before_end = 1 << (end if end < LEAF_RECORDS else LEAF_RECORDS)
        state[_BOOKMARK] = before_end - (1 << (first & LEAF_RECORDS - 1))

    def skip(self, number: int, first: int, stop: int) -> None:
        """Leave the records from `first` up to `stop` out of later scans.

        This replaces the gaps from that `number` on. Give the numbers in order, from 0 to below
        the `gaps` that the scan was made with.
        """
        state = self._state
        at = state[_LAST_GAP] = _GAPS + 2 * number
        state[at], state[at + 1] = first, stop

    def start_in_order(self) -> None:
        """Start again on the whole plane, reporting records by rising index."""
        self.start(0, 0)
        self._state[_BY_DISTANCE] = 0

    @micropython.viper
    def clip(self, x0: int, y0: int, x1: int, y1: int) -> int:
        """Keep only what lies in this window too."""
        state = ptr32(self._state)
        if _misses_window(state, x0, y0, x1, y1):
            state[_BOOKMARK] = 0
            return 0
        if x0 > state[X0]:
            state[X0] = x0
        if y0 > state[Y0]:
            state[Y0] = y0
        if x1 < state[X1]:
            state[X1] = x1
        if y1 < state[Y1]:
            state[Y1] = y1
        return 0

    @micropython.viper
    def left_of(self, number: int, x: int, y: int, dx: int, dy: int) -> int:
        """Keep what lies on or to the left of the line through x, y in the direction dx, dy.

        This replaces the half-plane of that `number`. Give the numbers 0, 1 and 2 in that order.
        """
        state = ptr32(self._state)
        plane = PLANES + PLANE_WORDS * number
        if state[PLANES_END] <= plane:
            state[PLANES_END] = plane + PLANE_WORDS
        set_half_plane(state, plane, x, y, dx, dy)
        return 0

    def within(self, x: int, y: int, dx: int, dy: int) -> None:
        """Keep the disc around x, y whose radius is the length of dx, dy. It replaces the last."""
        self._disc(x, y, abs(dx), abs(dy), KEEP_INSIDE)

    def beyond(self, x: int, y: int, dx: int, dy: int) -> None:
        """Keep what is not strictly inside such a disc. It replaces the last disc."""
        self._disc(x, y, abs(dx), abs(dy), KEEP_OUTSIDE)

    @micropython.viper
    def _disc(self, x: int, y: int, dx: int, dy: int, keep: int) -> int:
        """Set the disc, with its radius rounded in favour of what is kept.

        Its inside narrows the window too.
        """
        state = ptr32(self._state)
        shift = bits_over(dx | dy, FILTER_BITS)
        error = step_error(shift)
        pad = error if keep == KEEP_INSIDE else 0
        a = (dx >> shift) + pad
        b = (dy >> shift) + pad
        set_disc(state, x >> shift, y >> shift, a, b, shift, keep)
        if keep == KEEP_OUTSIDE:
            return 0
        reach = length_above(a, b) + 2 * error  # for the centre, and for a record
        most = MAX_INT >> shift
        for axis in range(POINT_WORDS):
            centre = (y if axis else x) >> shift
            low = centre - reach
            high = centre + reach
            if low > most or high < 0:
                state[_BOOKMARK] = 0
                return 0
            if low > 0 and low << shift > state[X0 + axis]:
                state[X0 + axis] = low << shift
            if high <= most and high << shift < state[X1 + axis]:
                state[X1 + axis] = high << shift
        return 0

    def next(self) -> int:
        """The index of the next candidate, or -1 when there is none."""
        return _next_candidate(self._cache, self._state, self.hit, self._pages)


@inline
def _pause(state: ptr32, level: int, page: int, bookmark: int) -> None:
    state[_LEVEL] = level
    state[_PAGE] = page
    state[_BOOKMARK] = bookmark


@inline
def _misses_window(state: ptr32, x0: int, y0: int, x1: int, y1: int) -> bool:
    return x0 > state[X1] or x1 < state[X0] or y0 > state[Y1] or y1 < state[Y0]


@inline
def _gap(value: int, low: int, high: int) -> int:
    return low - value if value < low else (value - high if value > high else 0)


@inline
def _outside_gaps(state: ptr32, level: int, page: int, due: int) -> int:
    """The entries that are due, less those whose records all lie in one gap."""
    at = state[_LAST_GAP]
    while at >= _GAPS:
        bits = entry_bits(level)
        start = page << page_bits(level) - bits
        first = (state[at] - 1 >> bits) + 1 - start
        stop = (state[at + 1] >> bits) - start
        first = at_least_zero(first)
        if stop > LEAF_RECORDS:
            stop = LEAF_RECORDS
        if first < stop:
            due ^= due & (1 << stop) - (1 << first)
        at -= 2
    return due


@micropython.viper
def _next_candidate(cache: ptr32, state: ptr32, hit: ptr32, pages: object) -> int:
    """Go on with the walk as far as the next candidate, and put that into `hit`."""
    level = state[_LEVEL]
    page = state[_PAGE]
    bookmark = state[_BOOKMARK]
    top = state[_ROOT]
    count = state[_STOP]
    found = -1
    while bookmark and found < 0:
        slot = open_page(cache, pages, level, page)
        due = entries_due(count, level, page, bookmark)
        if state[_LAST_GAP]:
            hit[OPENED] += 1
            due = _outside_gaps(state, level, page, due)
        if state[_MODE] == _RING_EDGES and not level:
            due ^= due & cache[slot - CHAIN_ENDS]
        are_points = int(level | state[_MODE] == 0)
        child = NO_CHILD
        bookmark = child_gap = 0
        for at in each_due(slot, BOX_WORDS if level else POINT_WORDS, due):
            x0 = cache[at + X0]
            if are_points:
                if x0 > state[X1] or x0 < state[X0]:
                    continue
                y0 = cache[at + Y0]
                if y0 > state[Y1] or y0 < state[Y0]:
                    continue
                x1 = x0
                y1 = y0
            else:
                y0 = cache[at + Y0]
                x1 = cache[at + X1]
                y1 = cache[at + Y1]
                if not level:  # an edge, to the next record: take the box around it
                    if cache[slot - CHAIN_ENDS] >> point_number(slot, at) & 1:
                        x1 = x0
                        y1 = y0
                    hit[END_X] = x1
                    hit[END_Y] = y1
                    if x0 > x1:
                        x0, x1 = x1, x0
                    if y0 > y1:
                        y0, y1 = y1, y0
                if _misses_window(state, x0, y0, x1, y1):
                    continue
            if state[DISC]:
                if misses_disc(state, x0, y0, x1, y1):
                    continue
            if misses_a_half_plane(state, x0, y0, x1, y1):
                continue

            if not level:
                entry = point_number(slot, at)
                hit[X] = cache[at + X]
                hit[Y] = cache[at + Y]
                hit[INDEX] = found = page << LEAF_BITS | entry
                bookmark = due_after(due, entry)
                break
            gap = 0
            if state[_BY_DISTANCE]:
                focus_x = state[_FOCUS + X]
                focus_y = state[_FOCUS + Y]
                gap = _gap(focus_x, x0, x1) + _gap(focus_y, y0, y1)
            entry = box_number(slot, at)
            child, child_gap, bookmark = nearer_child(entry, gap, due, child, child_gap, bookmark)
            if not gap:
                break

        if level or not bookmark:
            spend(cache, pages, _PAGE_COST)
            level, page, bookmark = next_page(
                state, _TRAIL, top, count, level, page, child, bookmark
            )
        if child >= 0:
            box = box_at(slot, child)
            if not has_extent(cache, box, X1):
                bookmark = 1  # only the first entry is due
    _pause(state, level, page, bookmark)
    spend(cache, pages, _CANDIDATE_COST)
    return found
