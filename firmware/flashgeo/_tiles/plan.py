"""Cut the plane into tiles that fit the copy, during the very passes that fill it.

A tile has a core, whose sites it serves, and is copied with a margin around that: its area. When
the copy is full the core is cut in two, the points beyond the smaller area are dropped, and the
pass goes on. The other half has its turn later. The choices affect nothing but speed.
"""

from array import array

from .._runtime.compiler import TYPE_CHECKING, const
from .._store.layout import BOX_WORDS, ENCLOSURE, X0, X1, Y0, Y1, X, Y

if TYPE_CHECKING:
    from .copy import Copy

# The plan's boxes.
CORE = const(0)
AREA = const(CORE + BOX_WORDS)
WHOLE = const(AREA + BOX_WORDS)  # around all the data

# Cuts pass through the middle of the points seen so far. From this depth on they halve the core's
# longer side instead, which they can do 60 times.
_FREE_DEPTH = const(16)
_MOST_DEPTH = const(_FREE_DEPTH + 60)
_LEAST_SHARE = const(5)  # a core with less than one in so many of the points gives up margin


class Plan:
    """The way to the tile: at each depth, the side of the core that was moved, and where to."""

    def __init__(self, bounds: "tuple[int, ...]") -> None:
        self.boxes = array("I", bounds * 3)
        self.across = 3  # a core is so many margins across
        self._sides = bytearray(_MOST_DEPTH)
        self._cuts = array("I", bytes(4 * _MOST_DEPTH))
        self._depth = self._margin = 0

    def restart(self) -> None:
        self._depth = 0
        self._enter()

    def advance(self) -> bool:
        """Move to the next tile, if there is one."""
        sides, depth = self._sides, self._depth
        while depth and sides[depth - 1] < X1:
            depth -= 1
        if not depth:
            return False
        sides[depth - 1] -= X1
        self._cuts[depth - 1] += 1
        self._depth = depth
        self._enter()
        return True

    def shrink(self, copy: "Copy", seen: int) -> None:
        """Make the area smaller, since its points among so many records have filled the copy."""
        boxes, words, depth = self.boxes, copy.words, self._depth
        if copy.survey_part(0, copy.count, boxes, CORE) * _LEAST_SHARE < copy.count:
            self._margin >>= 1
        elif self._margin >> 1 > (fair := self._margin_for(words, ENCLOSURE)):
            self._margin = fair
        elif self._margin >= fair and seen > copy.origin.count - (copy.origin.count >> 3):
            self._margin = fair - (fair >> 2) - 1  # it nearly fits
        else:
            for side in range(BOX_WORDS if depth >= _FREE_DEPTH else 0):
                words[ENCLOSURE + side] = boxes[CORE + side]
            axis = copy.longer_axis()
            low, high = words[ENCLOSURE + X0 + axis], words[ENCLOSURE + X1 + axis]
            cut = words[ENCLOSURE + X1 + axis] = low + (high - low >> 1)
            self._sides[depth] = X1 + axis
            self._cuts[depth] = boxes[CORE + X1 + axis] = cut
            self._depth = depth + 1
            self._margin = min(self._margin, self._margin_for(words, ENCLOSURE))
        self._surround()

    def _enter(self) -> None:
        boxes = self.boxes
        for side in range(BOX_WORDS):
            boxes[CORE + side] = boxes[WHOLE + side]
        for level in range(self._depth):
            boxes[CORE + self._sides[level]] = self._cuts[level]
        self._margin = self._margin_for(boxes, CORE)
        self._surround()

    def _margin_for(self, words: "array[int]", box: int) -> int:
        width, height = words[box + X1] - words[box + X0], words[box + Y1] - words[box + Y0]
        return abs((width >> 1) + (height >> 1)) // self.across + 1

    def _surround(self) -> None:
        boxes, margin = self.boxes, self._margin
        for axis in range(X, Y + 1):
            low, high = boxes[CORE + X0 + axis], boxes[CORE + X1 + axis]
            boxes[AREA + X0 + axis] = max(low - margin, boxes[WHOLE + X0 + axis])
            boxes[AREA + X1 + axis] = high + min(margin, boxes[WHOLE + X1 + axis] - high)
