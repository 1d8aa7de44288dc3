"""Visit every site with all its neighbours at hand: Lemma 3.1 of Banyassady, Barba and Mulzer.

One pass copies a tile. Most of its sites are served at once, since their circles lie in the copied
area. The others wait, and share a second pass, which adds the points that may lie in their caps.
Before that, and whenever the copy fills, only the waiting sites and their neighbours so far are
kept. That is enough, because the union of a site's circles only shrinks as points are added.
"""

from array import array

from .._delaunay.cap import bound_cap
from .._delaunay.neighbours import Neighbours
from .._delaunay.step import LEFT, MODE, NO_INDEX, RIGHT, P, R
from .._runtime.budget import Budget, zeros
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import WorkspaceError
from .._runtime.word import MAX_INT
from .._search.scan import Scan
from .._store.format import POINTS
from .._store.layout import INDEX
from .._store.records import Dataset
from .caps import ANYWHERE, CAP_WORDS, CAPS_END, CAPS_LIMIT, FIRST_CAP, note_cap
from .copy import COPY_BYTES, FLAG_BITS, KEPT, LEAF_BYTES, MOST_LEAVES, WAITS, Copy
from .plan import AREA, WHOLE, Plan
from .reading import read_into
from .star import ANSWERS_END, IS_SETTLED, RADIUS, UNREAD, next_star

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_DEFAULT_WORKSPACE = const(12_000)
_FEWEST_LEAVES = const(6)
_SPARE_CAPS = const(6)  # besides one for each leaf
_LATER_BYTES = const(4 * (FIRST_CAP + (_SPARE_CAPS + 1) * CAP_WORDS) + COPY_BYTES + 256)


class Tiles(Neighbours):
    """Steps that are exact at the site where `sites` rests, in indices that `name` translates.

    Make one, allocate all else, and then call `allocate`. `mode` is that of the steps.
    """

    def __init__(self, points: "Dataset", mode: int, workspace: "int | None") -> None:
        self._budget: Any = Budget(points._pages, workspace or _DEFAULT_WORKSPACE)
        super().__init__(points)
        self.words[MODE] = mode
        self.whole, self.whole_scan = points, self.scan
        self.plan = Plan(points.bounds)
        self.star = array("I", bytes(4 * ANSWERS_END))
        self._copy = Copy(points._pages)
        self._tile = Dataset(self._copy, True, POINTS, 0, 0, 0, points.origin, 0, points.bounds)
        self._caps = self.star
        self._tile_scan = self.scan
        self._is_flat: bool | None = None

    def allocate(self) -> bool:
        """Take the rest of the workspace. False if that is too little."""
        size = LEAF_BYTES + 4 * CAP_WORDS
        try:
            leaves = self._budget.items(size, _FEWEST_LEAVES, MOST_LEAVES, 3, _LATER_BYTES)
            self._copy.allocate(leaves)
            limit = FIRST_CAP + (leaves + _SPARE_CAPS) * CAP_WORDS
            self._caps = zeros("I", limit + CAP_WORDS)
            self._tile_scan = Scan(self._tile)
        except (WorkspaceError, MemoryError):
            return False
        self._budget = None
        self._caps[CAPS_LIMIT] = limit
        self.plan.across = max(3, int(leaves**0.5))
        return True

    def name(self, index: int) -> int:
        """A point's index in the whole dataset. What is negative stays as it is."""
        if index < 0 or self.pages is not self._copy:
            return index
        return self._copy.names[index] >> FLAG_BITS

    def sites(self) -> "Iterator[int]":
        """Move to each site in turn, tile by tile, and yield it."""
        copy, caps, star = self._copy, self._caps, self.star
        step, plan, whole = self.step, self.plan, self.whole
        boxes, origin = plan.boxes, copy.origin
        plan.restart()
        p = -1
        while True:
            self._fill()  # anew, if there were more sites waiting than one pass could serve
            waiting = 0
            self._is_site = True
            while (p := next_star(step, p + 1, boxes, caps, star)) >= 0:
                if whole._pages is not origin:
                    origin.locate(0)  # which says that the dataset was refreshed
                if star[IS_SETTLED] or not self._must_wait(p):
                    yield p
                    continue
                waiting += 1
                if waiting >= copy.capacity >> 4 or 3 * caps[CAPS_END] >= 2 * caps[CAPS_LIMIT]:
                    break
            if waiting:
                star[RADIUS], star[UNREAD] = MAX_INT, 0
                if not self._invite():
                    self.leave()
                for q in range(copy.count):
                    if copy.names[q] & WAITS:
                        site = q if self.pages is copy else copy.names[q] >> FLAG_BITS
                        self.visit(site)
                        yield site
            if p < 0 and not plan.advance():
                return

    def leave(self) -> None:
        """Let the steps read the whole dataset."""
        self._read(self.whole, self.whole_scan)

    def _read(self, points: "Dataset", scan: Scan) -> None:
        """Let the steps forget their points, and read these."""
        self.points, self.scan = points, scan
        self.pages = self.step.pages = points._pages
        self.words[P + INDEX] = self.words[R + INDEX] = NO_INDEX

    def _arrange(self) -> None:
        self._copy.arrange(self.plan.boxes, WHOLE)
        self._read(self._tile, self._tile_scan)
        self._caps[CAPS_END] = FIRST_CAP

    def _fill(self) -> None:
        copy, boxes = self._copy, self.plan.boxes
        copy.count = index = 0
        while index >= 0:
            if copy.sift(boxes, AREA, 0) < copy.capacity - (copy.capacity >> 4):
                index = read_into(copy, index, boxes, self._caps, 0)
            if index >= 0:
                self.plan.shrink(copy, index)
        self._arrange()

    def _invite(self) -> bool:
        """Add the waiting sites' neighbours from beyond the area. False if they are too many."""
        copy, boxes = self._copy, self.plan.boxes
        index = 0
        while copy.sift(boxes, WHOLE, KEPT) <= copy.capacity - (copy.capacity >> 2):
            index = read_into(copy, index, boxes, self._caps, 1)
            self._arrange()
            if index < 0:
                return True
            for p in range(copy.count):
                copy.work(1)
                if copy.names[p] & WAITS:
                    self._must_wait(p)
        return False

    def _must_wait(self, p: int) -> bool:
        """Flag a site's neighbours as kept, and note those of its caps that leave the area."""
        words, names = self.words, self._copy.names
        mode, words[MODE] = words[MODE], 0
        first = q = self.first(p)
        side, waits, is_flat = LEFT, 0, True
        noted = self._caps[CAPS_END]
        while q >= 0:
            self.keep(p, q)
            r = self.apex(p, q, side)
            bound_cap(words, side)
            # The circles of an earlier site are noted already.
            is_new = not ((q < p and names[q] & WAITS) or (0 <= r < p and names[r] & WAITS))
            is_flat = is_flat and r < 0
            waits |= note_cap(words, side, self.plan.boxes, self._caps, int(is_new))
            q = -1 if r == first else r
            if r < 0 and side == LEFT:
                q, side = first, RIGHT
        if is_flat:
            self._caps[CAPS_END] = noted
            waits = self._waits_on_a_line(p, first)
        words[MODE] = mode
        names[p] |= KEPT | waits
        return waits > 0

    def _waits_on_a_line(self, p: int, q: int) -> int:
        """The copy has no triangle, and so no cap that could tell a nearer neighbour."""
        other = self.across(p, q, LEFT) if q >= 0 else q
        if other != q:
            self.keep(p, other)
            if self._is_flat is None:
                site, neighbour = self.name(p), self.name(q)
                self.leave()
                self._is_flat = (
                    max(self.apex(site, neighbour, LEFT), self.apex(site, neighbour, RIGHT)) < 0
                )
                self._read(self._tile, self._tile_scan)
                self.visit(p)
            if self._is_flat and not self._copy.names[p] & WAITS:
                return 0
        self._caps[CAPS_END] = ANYWHERE
        return WAITS

    def keep(self, p: int, q: int) -> None:
        """Keep what the site p needs for its neighbour q, if the copy is thinned."""
        self._copy.names[q] |= KEPT
        self._copy.work(20)
