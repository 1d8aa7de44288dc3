"""The scan: report the records that may lie in a convex region, and skip the boxes that cannot.

An algorithm starts a scan, takes candidates from `next`, judges each exactly, and narrows the
region whenever it finds a better one. The region is a window, cut by up to three half-planes and
one disc or the outside of one. All are closed. A record in the region is never missed. The window
is exact for points; the other tests let through records within about 2^-13 of their boundary,
relative to the distance from the line's anchor or to the radius.

The walk has no stack: one bit mask for each level says which children are still to be visited.
A box that is a single point yields only its first record, so repeats cost almost nothing.
"""

from array import array

from ._port import TYPE_CHECKING, const, micropython, ptr32

if TYPE_CHECKING:
    from typing import Any as object  # viper's word for any Python object

    from .dataset import Dataset

# The layout of the page cache, as in `_pages`.
_COUNT = const(0)
_TOP = const(1)
_HINTS = const(5)
_KEY = const(3)
_USED = const(2)
_ENDS = const(1)

# The scan's state. A word that may be negative is stored with _BIAS added.
_X0 = const(0)
_Y0 = const(1)
_X1 = const(2)
_Y1 = const(3)
_FOCUS_X = const(4)
_FOCUS_Y = const(5)
_BY_DISTANCE = const(6)
_MODE = const(7)
_LEVEL = const(8)
_PAGE = const(9)
_STARTS = const(10)
_DISC = const(11)  # 0 for none, _INSIDE or _OUTSIDE
_DISC_SHIFT = const(12)
_DISC_X = const(13)
_DISC_Y = const(14)
_DISC_SQUARE = const(15)
_PLANES_END = const(16)
_MASKS = const(17)
_PLANES = const(25)
_PLANE = const(5)  # anchor x, y; direction x, y; the direction's signs
_ROOT = const(40)
_STOP = const(41)
_STATE = const(42)

_POINTS = const(0)
_RING_EDGES = const(1)
_GRAPH_EDGES = const(2)
_INSIDE = const(1)
_OUTSIDE = const(2)
_FRESH = const(0x10000)  # the mask of a page that has not been looked at
_DONE = const(8)
_MAX = const(0x3FFFFFFF)
_BIAS = const(0x3FFFFFFF)
_LOW = const(0x7FFF)


@micropython.viper
def excess(dx: int, dy: int) -> int:
    """The least right shift that brings both parts of a vector within 2^14 of zero."""
    dx = ((dx ^ dx >> 31) | (dy ^ dy >> 31)) >> 14
    dy = 0
    while dx:
        dx >>= 1
        dy += 1
    return dy


class Scan:
    """One scan at a time over a dataset's points, or with `edges` over its edges.

    Scans of one dataset are independent, and may be nested. After `next`, `hit` holds the
    record's x, y and index and, for an edge, the x and y of its far end. In a graph, the last
    vertex of each chain is reported too, as an edge of length zero.
    """

    def __init__(self, data: "Dataset", edges: bool = False) -> None:
        self.hit = array("I", bytes(20))
        self._pages = data._pages
        self._words = data._pages.words
        self._state = array("I", bytes(4 * _STATE))
        self._state[_LEVEL] = _DONE
        if edges:
            self._state[_MODE] = _RING_EDGES if data.kind == "polygon" else _GRAPH_EDGES

    @micropython.viper
    def start(self, x: int, y: int) -> int:
        """Start again on the whole plane, taking the boxes nearest to x, y first."""
        state = ptr32(self._state)
        words = ptr32(self._words)
        state[_X0] = 0
        state[_Y0] = 0
        state[_X1] = _MAX
        state[_Y1] = _MAX
        state[_FOCUS_X] = x if x > 0 else 0
        state[_FOCUS_Y] = y if y > 0 else 0
        state[_BY_DISTANCE] = 1
        state[_DISC] = 0
        state[_PLANES_END] = _PLANES
        state[_PAGE] = 0
        state[_LEVEL] = words[_TOP] if words[_COUNT] else _DONE
        state[_MASKS + words[_TOP]] = _FRESH
        state[_ROOT] = words[_TOP]
        state[_STOP] = words[_COUNT]
        state[_STARTS] = state[_STARTS] + 1 & 3
        if not state[_STARTS]:
            self._pages.work()
        return 0

    def only(self, first: int, stop: int) -> None:
        """Go on among the records from `first` up to `stop` alone, without boxes."""
        state = self._state
        state[_ROOT] = state[_LEVEL] = 0
        state[_STOP] = stop
        state[_PAGE] = first >> 4
        last = stop - (first & -16)
        state[_MASKS] = (1 << (last if last < 16 else 16)) - (1 << (first & 15))

    def start_in_order(self) -> None:
        """Start again on the whole plane, reporting records by rising index."""
        self.start(0, 0)
        self._state[_BY_DISTANCE] = 0

    @micropython.viper
    def clip(self, x0: int, y0: int, x1: int, y1: int) -> int:
        """Keep only what lies in this window too."""
        state = ptr32(self._state)
        if x0 > state[_X1] or y0 > state[_Y1] or x1 < state[_X0] or y1 < state[_Y0]:
            state[_LEVEL] = _DONE
            return 0
        if x0 > state[_X0]:
            state[_X0] = x0
        if y0 > state[_Y0]:
            state[_Y0] = y0
        if x1 < state[_X1]:
            state[_X1] = x1
        if y1 < state[_Y1]:
            state[_Y1] = y1
        return 0

    @micropython.viper
    def left_of(self, slot: int, x: int, y: int, dx: int, dy: int) -> int:
        """Keep what lies on or to the left of the line through x, y in the direction dx, dy.

        This replaces the half-plane in `slot`. Fill the slots 0, 1 and 2 in that order.
        """
        state = ptr32(self._state)
        slot = _PLANES + _PLANE * slot
        if state[_PLANES_END] <= slot:
            state[_PLANES_END] = slot + _PLANE
        state[slot] = x + _BIAS
        state[slot + 1] = y + _BIAS
        state[slot + 4] = int(dx > 0) | int(dy > 0) << 1
        # Scale the direction to 14 bits, each part within 1/2 of its true value.
        size = (dx if dx > 0 else 0 - dx) | (dy if dy > 0 else 0 - dy)
        shift = 0
        while size >> 14:
            size >>= 1
            shift += 1
        if shift:
            dx = (dx >> shift - 1) + 1 >> 1
            dy = (dy >> shift - 1) + 1 >> 1
        else:
            while size and not size >> 13:
                size <<= 1
                shift += 1
            dx <<= shift
            dy <<= shift
        state[slot + 2] = dx + _LOW
        state[slot + 3] = dy + _LOW
        return 0

    def within(self, x: int, y: int, dx: int, dy: int) -> None:
        """Keep the disc around x, y whose radius is the length of dx, dy. It replaces the last."""
        shift = excess(dx, dy)
        pad = 1 if shift else 0
        self._disc(x, y, (abs(dx) >> shift) + pad, (abs(dy) >> shift) + pad, shift, _INSIDE)

    def beyond(self, x: int, y: int, dx: int, dy: int) -> None:
        """Keep what is not strictly inside such a disc. It replaces the last disc."""
        shift = excess(dx, dy)
        self._disc(x, y, abs(dx) >> shift, abs(dy) >> shift, shift, _OUTSIDE)

    @micropython.viper
    def _disc(self, x: int, y: int, a: int, b: int, shift: int, keep: int) -> int:
        """Keep the inside or the outside of the disc around x, y.

        Its radius is the length of a, b in steps of 2^`shift`. Both are from 0 to below 2^15.
        """
        state = ptr32(self._state)
        x >>= shift
        y >>= shift
        state[_DISC] = keep
        state[_DISC_SHIFT] = shift
        state[_DISC_X] = x + _BIAS
        state[_DISC_Y] = y + _BIAS
        state[_DISC_SQUARE] = a * a + b * b
        # Two steps cover the rounding of the centre and of the record.
        reach = (a + (b + 1 >> 1) if a > b else b + (a + 1 >> 1)) + (2 if shift else 0)
        most = _MAX >> shift
        axis = 0
        while axis < 2 and keep == _INSIDE:
            if x - reach > most or x + reach < 0:
                state[_LEVEL] = _DONE
                return 0
            if x > reach and x - reach << shift > state[_X0 + axis]:
                state[_X0 + axis] = x - reach << shift
            if x + reach <= most and x + reach << shift < state[_X1 + axis]:
                state[_X1 + axis] = x + reach << shift
            x = y
            axis += 1
        return 0

    def next(self) -> int:
        """The index of the next candidate, or -1 when there is none."""
        return _walk(self._words, self._state, self.hit, self._pages)


@micropython.viper
def _walk(words: ptr32, state: ptr32, out: ptr32, pages: object) -> int:
    """Go on with a scan as far as the next candidate, and put that into `out`."""
    level = state[_LEVEL]
    page = state[_PAGE]
    top = state[_ROOT]
    disc = state[_DISC]
    shift = state[_DISC_SHIFT]
    centre_x = state[_DISC_X] - _BIAS
    centre_y = state[_DISC_Y] - _BIAS
    low = _LOW
    found = -1
    while level <= top and found < 0:
        mask = state[_MASKS + level]
        if not mask:
            if top:
                level += 1
                page >>= 3
                continue
            page += 1
            if page << 4 >= state[_STOP]:
                level = _DONE
                break
            mask = _FRESH
        key = page << 3 | level
        slot = words[_HINTS + (page + 23 * level & 63)]
        if words[slot - _KEY] != key:
            slot = int(pages.fetch(key))
        words[slot - _USED] = 1

        # An entry is a box from `at` to `at + far`. A point is its own far corner.
        step = 4 if level else 2
        far = 2 if level or state[_MODE] else 0
        if mask >> 16:
            if level:
                last = (words[_COUNT] - 1 >> 1 + 3 * level) - (page << 3)
                mask = 255 if last >= 7 else (2 << last) - 1
            else:
                last = state[_STOP] - 1 - (page << 4)
                mask = 65535 if last >= 15 else (2 << last) - 1
        if state[_MODE] == _RING_EDGES and not level:
            mask ^= mask & words[slot - _ENDS]
        at = slot - step
        rest = mask << 1
        best = -1
        best_gap = 0
        mask = 0
        while rest > 1:
            rest >>= 1
            at += step
            if not rest & 1:
                continue
            x0 = words[at]
            if far:
                y0 = words[at + 1]
                x1 = words[at + 2]
                y1 = words[at + 3]
                if not level:
                    if words[slot - _ENDS] >> (at - slot >> 1) & 1:
                        x1 = x0
                        y1 = y0
                    out[3] = x1
                    out[4] = y1
                    if x0 > x1:
                        x0, x1 = x1, x0
                    if y0 > y1:
                        y0, y1 = y1, y0
                if x0 > state[_X1] or x1 < state[_X0] or y0 > state[_Y1] or y1 < state[_Y0]:
                    continue
            else:
                if x0 > state[_X1] or x0 < state[_X0]:
                    continue
                y0 = words[at + 1]
                if y0 > state[_Y1] or y0 < state[_Y0]:
                    continue
                x1 = x0
                y1 = y0

            if disc:
                # The box's gap from the centre, rounded down; or its farthest reach, rounded up.
                u = (x0 >> shift) - centre_x
                v = (y0 >> shift) - centre_y
                a = centre_x - (x1 >> shift)
                b = centre_y - (y1 >> shift)
                pad = 1 if shift else 0
                if disc == _INSIDE:
                    u = (u if u > a else a) - pad
                    v = (v if v > b else b) - pad
                    u = u if u > 0 else 0
                    v = v if v > 0 else 0
                    if (u | v) >> 15 or u * u + v * v > state[_DISC_SQUARE]:
                        continue
                else:
                    u = pad - (u if u < a else a)
                    v = pad - (v if v < b else b)
                    if not (u | v) >> 15 and u * u + v * v < state[_DISC_SQUARE]:
                        continue

            plane = _PLANES
            while plane < state[_PLANES_END]:
                # The cross product at the corner farthest to the left. Rounding the direction
                # changed it by at most (|u| + |v|) / 2; that and the low halves sum below 2^31.
                signs = state[plane + 4]
                u = (x0 if signs & 2 else x1) - (state[plane] - _BIAS)
                v = (y1 if signs & 1 else y0) - (state[plane + 1] - _BIAS)
                a = state[plane + 2] - low
                b = state[plane + 3] - low
                pad = ((u ^ u >> 31) >> 1) + ((v ^ v >> 31) >> 1) + 2
                if a * (v >> 15) - b * (u >> 15) + (a * (v & low) - b * (u & low) + pad >> 15) < 0:
                    break
                plane += _PLANE
            if plane < state[_PLANES_END]:
                continue

            if not level:
                entry = at - slot >> 1
                out[0] = words[at]
                out[1] = words[at + 1]
                out[2] = found = page << 4 | entry
                mask = rest >> 1 << entry + 1
                break
            entry = at - slot >> 2
            mask |= 1 << entry
            gap = 0
            if state[_BY_DISTANCE]:
                u = state[_FOCUS_X]
                v = state[_FOCUS_Y]
                gap = x0 - u if u < x0 else (u - x1 if u > x1 else 0)
                gap += y0 - v if v < y0 else (v - y1 if v > y1 else 0)
            if best < 0 or gap < best_gap:
                best = entry
                best_gap = gap
                state[_MASKS + level - 1] = 1 if x0 == x1 and y0 == y1 else _FRESH
                if not gap:
                    mask |= rest << entry
                    break

        if best < 0:
            state[_MASKS + level] = mask
        else:
            state[_MASKS + level] = mask ^ 1 << best
            level -= 1
            page = page << 3 | best
    state[_LEVEL] = level
    state[_PAGE] = page
    return found
