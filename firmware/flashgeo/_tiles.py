"""Delaunay triangles where boxes prune nothing: each pass over flash serves a tile of sites.

A pass copies the points of a tile, and of a margin around it, into RAM. The steps of `_star` run on
that copy. An answer counts if its circle's cap lies within the copied area, and otherwise a search
of the whole dataset improves it. A tile that does not fit is halved.
"""

from array import array

from ._budget import Budget
from ._cap import confine, search
from ._errors import WorkspaceError
from ._port import TYPE_CHECKING, const, micropython, ptr32
from ._scan import Scan
from ._star import Star, apex, visit

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from .dataset import Dataset

# The layout of the page cache, as in `_pages`, and a star's words, as in `_star` and `_cap`.
_COUNT = const(0)
_TOP = const(1)
_HINTS = const(5)
_KEY = const(3)
_Q = const(3)
_R = const(6)
_FIRST = const(12)
_SIDES = const(27)
_FORWARD = const(1)
_NONE = const(0x3FFFFFFF)

_FIRST_SLOT = const(72)
_SLOT = const(35)
_LEAF_BYTES = const(4 * (_SLOT + 16))
_MOST_LEAVES = const(64)  # one for each hint, so that no page is ever fetched
_OVERLAP = const(12)


def pay_off(points: "Dataset") -> bool:
    """Whether a place lies in so many leaves' boxes, on average, that tiles are faster."""
    pages, box = points._pages, points.bounds
    nodes = pages.count >> 7
    if nodes < 3 or not pages.words[_TOP]:
        return nodes >= 3
    sample = range(0, nodes, nodes // 8 + 1)
    words, area = pages.words, 0
    for node in sample:
        slot = pages.fetch(node << 3 | 1)
        for at in range(slot, slot + 32, 4):
            area += (words[at + 2] - words[at]) * (words[at + 3] - words[at + 1])
    return area * nodes > _OVERLAP * len(sample) * (box[2] - box[0]) * (box[3] - box[1])


def triangles(
    points: "Dataset", workspace: int, walk: "Callable[..., Iterator[list[int]]]"
) -> "Iterator[list[int]] | None":
    """Run `walk` on tiles; or return None if the workspace is too small for them."""
    budget = Budget(workspace)
    tile = _Tile(points)
    result = walk(tile.star, tile.sites(), _step, [0, 0, 0])
    try:
        tile.allocate(budget.items(_LEAF_BYTES, 6, _MOST_LEAVES, 2, 4 * _FIRST_SLOT))
    except WorkspaceError:
        return None
    return result


class _Tile:
    """The copy, which a star reads as it would a page cache. `indices` are the points' own."""

    def __init__(self, points: "Dataset") -> None:
        self.points = points
        self.scan = Scan(points)
        self.star = Star(points._pages, points.bounds, _FORWARD)
        self.star.pages = self  # type: ignore[assignment]
        self.words = self.indices = array("I")
        self.core = [0, 0, 0, 0]
        self.copied = [0, 0, 0, 0]
        self._halves = bytearray(64)  # at each depth, which half the tile is
        self._across = 1  # a tile is this many margins across

    def allocate(self, leaves: int) -> None:
        words = self.words = array("I", range(_FIRST_SLOT - _KEY + leaves * _SLOT))
        self.indices = array("I", range(16 * leaves))
        words[_TOP] = 0
        for leaf in range(leaves):
            slot = words[_HINTS + leaf] = _FIRST_SLOT + leaf * _SLOT
            words[slot - _KEY] = leaf << 3
        self._across = max(3, int(leaves**0.5))

    def sites(self) -> "Iterator[int]":
        """Visit each site, tile by tile."""
        star, core, halves = self.star, self.core, self._halves
        depth = 0
        while True:
            self._place(depth)
            if not self._copy():
                halves[depth] = 0
                depth += 1
                continue
            words = self.words
            for p in range(words[_COUNT]):
                at = _FIRST_SLOT + (p >> 4) * _SLOT + 2 * (p & 15)
                if core[0] <= words[at] <= core[2] and core[1] <= words[at + 1] <= core[3]:
                    self.points._pages.work()
                    if visit(words, p, star.words, star):
                        yield self.indices[p]
            while depth and halves[depth - 1]:
                depth -= 1
            if not depth:
                return
            halves[depth - 1] = 1

    def _place(self, depth: int) -> None:
        core, copied = self.core, self.copied
        for side in range(4):
            core[side] = self.points.bounds[side]
        for level in range(depth):
            axis = 1 if core[3] - core[1] > core[2] - core[0] else 0
            middle = core[axis] + (core[axis + 2] - core[axis] >> 1)
            if self._halves[level]:
                core[axis] = middle + 1
            else:
                core[axis + 2] = middle
        margin = max(core[2] - core[0], core[3] - core[1]) // self._across
        for axis in range(2):
            copied[axis] = core[axis] - margin
            copied[axis + 2] = core[axis + 2] + min(margin, _NONE - core[axis + 2])

    def _copy(self) -> bool:
        """One pass, in the order of the records. False if the points do not fit."""
        scan, words, box = self.scan, self.words, self.copied
        hit = scan.hit
        scan.start_in_order()
        scan.clip(box[0], box[1], box[2], box[3])
        count = at = 0
        while scan.next() >= 0:
            if count and hit[0] == words[at] and hit[1] == words[at + 1]:
                continue
            if count == len(self.indices):
                return False
            at = _FIRST_SLOT + (count >> 4) * _SLOT + 2 * (count & 15)
            words[at], words[at + 1] = hit[0], hit[1]
            self.indices[count] = hit[2]
            count += 1
        words[_COUNT] = count
        return True

    def holds_cap(self, words: "array[int]", side: int) -> bool:
        """Whether no point outside the copied area can beat the star's apex."""
        confine(words, side)
        copied, bounds = self.copied, self.points.bounds
        for axis in range(2):
            low, high = copied[axis], copied[axis + 2]
            if low > bounds[axis] and _reaches(words, _SIDES + axis, words[axis] - low):
                return False
            if high < bounds[axis + 2] and _reaches(words, _SIDES + 2 + axis, high - words[axis]):
                return False
        return True


@micropython.viper
def _reaches(words: ptr32, at: int, room: int) -> bool:
    """Compares in viper, since a side may be 2^30, which is no small int."""
    return words[at] > room + 1


def _step(words: "array[int]", at: int, star: "Any", side: int) -> int:
    """`_star.apex`, for the whole dataset."""
    tile = star.pages
    apex(words, at, star, side)
    if words[_R + 2] != _NONE:
        words[_R + 2] = tile.indices[words[_R + 2]]
    if not tile.holds_cap(words, side):
        pages = star.pages = tile.points._pages
        search(pages.words, words, star, side)
        star.pages = tile
    if words[_R + 2] == _NONE or (words[_R] - words[0] or words[_R + 1] - words[1]) < 0:
        return -1
    if words[_Q] == words[0] and words[_Q + 1] == words[1]:
        words[_FIRST], words[_FIRST + 1] = words[_R], words[_R + 1]
    return words[_R + 2]
