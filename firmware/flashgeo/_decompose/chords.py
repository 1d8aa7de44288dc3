"""Hide the parts of a long ring that an edge cannot see, where boxes do not: as in a spiral.

A vertical chord between two edges of a ring cuts the polygon in two, and no wall crosses it. So for
a floor on one side, the scans may skip the run of records on the other, whatever their boxes.

A chord is shot a block ahead of the floor, and the last two are kept. To keep that shot cheap the
same is done with blocks 8 times as long, and so on. Only the few longest shots see the whole ring.
None is shot until the scans have proved costly.
"""

from array import array

from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.word import MAX_INT
from .._search.scan import OPENED

if TYPE_CHECKING:
    from .._store.records import Dataset
    from .walls import Walls

_SHORT_RING = const(320)  # the page cache holds all of it
_USUAL_PAGES = const(40)  # that the scans for vertices open for each floor, where boxes prune well
_FIRST_CHECK = const(6)  # floors
_BLOCK = const(32)
_STEP_BITS = const(3)  # from the blocks of one level to those of the next
_LEVELS = const(4)
_KEPT = const(3)  # chords for each level: behind the floor, beside it and ahead
MOST_GAPS = const(5)
_TRIES = const(6)  # trapezoids, in which to find a chord that is longer than a block
_CHORD_COST = const(2)


def long_ring(data: "Dataset") -> int:
    """How many edges a polygon's first ring has; or 0 if that is too few for chords to pay."""
    if data.kind != "polygon":
        return 0
    ring = len(data) - 1 if data._chains == 1 else 0
    while ring < len(data) - 1 and not data._pages.ends_chain(ring):
        data._pages.work(_CHORD_COST)
        ring += 1
    return ring if ring > _SHORT_RING else 0


class Chords:
    """For the ring of the edges from 0 up to `ring`. Call `advance` before the floor `due`."""

    def __init__(self, data: "Dataset", walls: "Walls", ring: int) -> None:
        self._pages, self._walls, self._ring = data._pages, walls, ring
        self._ends = array("I", bytes(8 * _KEPT * _LEVELS))  # the two edges of each chord
        self._begun = False
        self.due = _FIRST_CHECK

    def advance(self) -> None:
        """Set the gaps of both scans for the next block of floors. This moves the walls."""
        floor = self.due
        if floor == self._ring:
            self._skip(0, 0, 0)
            return
        self.due = min(floor - floor % _BLOCK + _BLOCK, self._ring)
        if not self._begun:
            if self._walls.vertices.hit[OPENED] // _USUAL_PAGES < floor + _FIRST_CHECK:
                return
            self._shoot(0, floor - _BLOCK)
            self._shoot(0, floor)
        for level in range(_LEVELS - 1, -1, -1):
            block = _BLOCK << _STEP_BITS * level
            if not (self._begun and floor % block) and 2 * block < self._ring:
                self._shoot(level, floor - floor % block + block)
        self._begun = True
        self._hide_from(floor, _BLOCK)

    def _shoot(self, level: int, edge: int) -> None:
        """Replace a level's oldest chord by one from this edge, or from one soon after."""
        walls, ring, block = self._walls, self._ring, _BLOCK << _STEP_BITS * level
        at = 2 * (_KEPT * level + edge // block % _KEPT)
        edge %= ring
        self._hide_from(edge, _TRIES)
        walls.start(edge, edge + 1)
        longest = 0
        for _ in range(_TRIES):
            if not walls.advance():
                edge = (edge + 1) % ring
                walls.start(edge, edge + 1)
                walls.advance()
            length = (walls.ceiling - edge) % ring
            length = min(length, ring - length)
            if 0 <= walls.ceiling < ring and length > longest:
                self._ends[at], self._ends[at + 1], longest = edge, walls.ceiling, length
                if length > block:
                    return

    def _hide_from(self, floor: int, count: int) -> None:
        """Skip what lies behind the chords, as seen from so many edges from `floor` on.

        Edges are counted from `floor` here. Chords do not cross, so their runs nest or lie apart.
        """
        ends, ring = self._ends, self._ring
        self._skip(0, 0, 0)
        gaps = 0
        while gaps < MOST_GAPS - 1:
            self._pages.work(_CHORD_COST * _KEPT * _LEVELS)
            first = last = ring
            for at in range(0, len(ends), 2):
                a, b = (ends[at] - floor) % ring, (ends[at + 1] - floor) % ring
                if a > b:
                    a, b = b, a
                if count <= a and a + _BLOCK < b and (a - first or last - b) < 0:
                    first, last = a, b
            if first == ring:
                return
            count = last
            # The chord's own edges stay, with both their ends.
            first, last = (first + floor) % ring + 2, (last + floor) % ring
            if first > last:
                self._skip(gaps, first, ring + 1 if ring + 1 < self._pages.count else MAX_INT)
                gaps += 1
                first = 1 if first > ring else 0  # record 0 stands for the one that closes the ring
            self._skip(gaps, first, last)
            gaps += 1

    def _skip(self, number: int, first: int, stop: int) -> None:
        self._walls.edges.skip(number, first, stop)
        self._walls.vertices.skip(number, first, stop)
