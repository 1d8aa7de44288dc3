"""Delaunay triangles where boxes prune nothing: each pass over flash serves a tile of sites.

A pass copies the points of a tile, and of a margin around it, into RAM. Delaunay steps run on
that copy. An answer counts if its circle's cap lies within the copied area, and otherwise a search
of the whole dataset improves it. A tile that does not fit is halved.
"""

from array import array

from .._runtime.budget import Budget, zeros
from .._runtime.compiler import TYPE_CHECKING, const, inline, micropython, ptr32
from .._runtime.errors import WorkspaceError
from .._runtime.word import MAX_INT
from .._search.scan import Scan
from .._store.format import FAN, LEAF_BITS, LEAF_RECORDS
from .._store.layout import (
    BOX_WORDS,
    COUNT,
    FIRST_SLOT,
    HINT_COUNT,
    INDEX,
    KEY,
    POINT_WORDS,
    SLOT_HEAD,
    TOP,
    WORK_DONE,
    X0,
    X1,
    Y0,
    Y1,
    X,
    Y,
    box_at,
    hint_of,
    key_of,
    page_bits,
    point_at,
)
from .._store.pages import TURN
from .apex import find_apex
from .apex_search import search_apex
from .cap import bound_cap
from .step import CAP, FORWARD, NO_INDEX, P, R, Step, report_apex
from .triangles import triangles_at
from .window import gather

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from .._store.records import Dataset

# The copy is laid out as a page cache of leaves alone.
_FIRST_LEAF = const(FIRST_SLOT)
_LEAF_WORDS = const(SLOT_HEAD + POINT_WORDS * LEAF_RECORDS)
_LEAF_BYTES = const(4 * (_LEAF_WORDS + LEAF_RECORDS))  # with the points' own indices
_FEWEST_LEAVES = const(6)
_MOST_LEAVES = const(HINT_COUNT)  # so that no page is ever fetched
_OVERLAP = const(12)


@inline
def _copy_of(index: int) -> int:
    """Where the copy has a point."""
    return point_at(_FIRST_LEAF + (index >> LEAF_BITS) * _LEAF_WORDS, index & LEAF_RECORDS - 1)


def pay_off(points: "Dataset") -> bool:
    """Whether a place lies in so many leaves' boxes, on average, that tiles are faster."""
    pages, box = points._pages, points.bounds
    nodes = pages.count >> page_bits(1)
    if nodes < 3 or not pages.words[TOP]:
        return nodes >= 3
    sample = range(0, nodes, nodes // 8 + 1)
    words, area = pages.words, 0
    for node in sample:
        slot = pages.fetch(key_of(1, node))
        for at in range(slot, box_at(slot, FAN), BOX_WORDS):
            area += (words[at + X1] - words[at + X0]) * (words[at + Y1] - words[at + Y0])
    return area * nodes > _OVERLAP * len(sample) * (box[X1] - box[X0]) * (box[Y1] - box[Y0])


def tiled_triangles(points: "Dataset", workspace: int) -> "Iterator[list[int]] | None":
    """None if tiles would be no faster, or if the workspace is too small for them."""
    if not pay_off(points):
        return None
    budget = Budget(points._pages, workspace)
    tile = _Tile(points)
    result = triangles_at(tile.step, tile.sites(), _find_apex, [0, 0, 0])
    try:
        tile.allocate(budget.items(_LEAF_BYTES, _FEWEST_LEAVES, _MOST_LEAVES, 2, 4 * _FIRST_LEAF))
    except WorkspaceError:
        return None
    return result


class _Tile:
    """The copy, which a step reads as it would a page cache. `indices` are the points' own."""

    def __init__(self, points: "Dataset") -> None:
        self.points = points
        self.scan = Scan(points)
        self.step = Step(points._pages, points.bounds, FORWARD)
        self.step.pages = self  # type: ignore[assignment]
        self.words = self.indices = array("I")
        self.core = [0, 0, 0, 0]
        self.copied = [0, 0, 0, 0]
        self._halves = bytearray(64)  # at each depth, which half the tile is
        self._across = 1  # a tile is this many margins across

    def allocate(self, leaves: int) -> None:
        words = self.words = zeros("I", _FIRST_LEAF - SLOT_HEAD + leaves * _LEAF_WORDS)
        self.indices = zeros("I", LEAF_RECORDS * leaves)
        for leaf in range(leaves):
            slot = words[hint_of(0, leaf)] = _FIRST_LEAF + leaf * _LEAF_WORDS
            words[slot - KEY] = key_of(0, leaf)
        self._across = max(3, int(leaves**0.5))

    def work(self, cost: int) -> None:
        """A step in the copy has counted a whole turn."""
        self.words[WORK_DONE] = 0
        self.points._pages.work(TURN)

    def sites(self) -> "Iterator[int]":
        """Visit each site, tile by tile."""
        step, core, halves = self.step, self.core, self._halves
        depth = 0
        while True:
            self._place(depth)
            if not self._copy():
                halves[depth] = 0
                depth += 1
                continue
            words = self.words
            for p in range(words[COUNT]):
                if not p + 1 & 63:
                    self.points._pages.work()
                at = _copy_of(p)
                inside = core[X0] <= words[at] <= core[X1] and core[Y0] <= words[at + Y] <= core[Y1]
                if inside and gather(words, p, step.words, step):
                    self.points._pages.work()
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
            axis = 1 if core[Y1] - core[Y0] > core[X1] - core[X0] else 0
            middle = core[axis] + (core[X1 + axis] - core[axis] >> 1)
            if self._halves[level]:
                core[axis] = middle + 1
            else:
                core[X1 + axis] = middle
        margin = max(core[X1] - core[X0], core[Y1] - core[Y0]) // self._across
        for axis in range(2):
            copied[axis] = core[axis] - margin
            copied[X1 + axis] = core[X1 + axis] + min(margin, MAX_INT - core[X1 + axis])

    def _copy(self) -> bool:
        """One pass, in the order of the records. False if the points do not fit."""
        scan, words, box = self.scan, self.words, self.copied
        hit = scan.hit
        scan.start_in_order()
        scan.clip(box[X0], box[Y0], box[X1], box[Y1])
        count = at = 0
        while scan.next() >= 0:
            if count and hit[X] == words[at] and hit[Y] == words[at + Y]:
                continue
            if count == len(self.indices):
                return False
            at = _copy_of(count)
            words[at], words[at + Y] = hit[X], hit[Y]
            self.indices[count] = hit[INDEX]
            count += 1
        words[COUNT] = count
        return True

    def holds_cap(self, words: "array[int]", side: int) -> bool:
        """Whether no point outside the copied area can beat the step's apex."""
        bound_cap(words, side)
        copied, bounds = self.copied, self.points.bounds
        for axis in range(2):
            low, high = copied[axis], copied[X1 + axis]
            if low > bounds[axis] and _reaches(words, CAP + X0 + axis, words[P + axis] - low):
                return False
            if high < bounds[X1 + axis] and _reaches(
                words, CAP + X1 + axis, high - words[P + axis]
            ):
                return False
        return True


@micropython.viper
def _reaches(words: ptr32, at: int, room: int) -> bool:
    """Compares in viper, since a side may be 2^30, which is no small int."""
    return words[at] > room + 1


def _find_apex(words: "array[int]", end: int, step: "Any", side: int) -> int:
    """`find_apex` in the copy, made good for the whole dataset."""
    tile = step.pages
    find_apex(words, end, step, side)
    if words[R + INDEX] != NO_INDEX:
        words[R + INDEX] = tile.indices[words[R + INDEX]]
    if not tile.holds_cap(words, side):
        pages = step.pages = tile.points._pages
        search_apex(pages.words, words, step, side)
        step.pages = tile
    return report_apex(words)
