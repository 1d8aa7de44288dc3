"""The spanning tree by a sweep in Z-order, which remembers only the sites along its front.

Each walk over the box tree finds the possible neighbours of one batch of sites, and the sites of
the next batch. Their edges go through the frontier, which needs about sqrt(n) entries on real data.
With fewer, it leaves some edges in doubt, and a face walk decides those.
"""

from array import array

from .._runtime.budget import Budget, zeros
from .._runtime.compiler import TYPE_CHECKING, const, inline, micropython, object, ptr32
from .._runtime.errors import INCONSISTENT
from .._runtime.word import INT_BITS, MAX_INT, absolute, at_least_zero, bits_over
from .._search.walk import NO_CHILD, TRAIL_WORDS, each_due, entries_due, first_page, next_page
from .._store.format import LEAF_BITS
from .._store.layout import (
    BOX_WORDS,
    COUNT,
    POINT_WORDS,
    TOP,
    X0,
    X1,
    Y0,
    Y1,
    X,
    Y,
    box_number,
    last_entry,
    open_page,
    point_at,
)
from .._store.pages import spend
from .face_walk import is_in_tree
from .faces import Faces
from .frontier import ENTRIES, ENTRY_WORDS, START, Frontier, entry_of, join
from .octants import (
    BEST,
    DATA_BOX,
    SITE_WORDS,
    SITES,
    SITES_END,
    keep_neighbours,
    offer,
    start_batch,
    wants_box,
)
from .z_order import (
    AFTER,
    CORNER,
    NAMED_WORDS,
    QUEUE,
    QUEUE_LIMIT,
    QUEUED,
    STRICTLY,
    enqueue,
    may_enter,
)

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._store.records import Dataset

_SEAT_WORDS = const(SITE_WORDS + NAMED_WORDS)  # for a site of the batch and one of the queue
_FEWEST_SITES = const(4)
_USUAL_SITES = const(12)  # the fastest where boxes prune well
_MOST_SITES = const(64)
_FEWEST_ENTRIES = const(8)
_SITE_COST = const(30)


def swept_tree(points: "Dataset", workspace: "int | None") -> "Iterator[list[int]]":
    budget = Budget(points._pages, workspace)
    batches, frontier = _Batches(points), Frontier(points)
    result = _swept_edges(batches, frontier, Faces(points))
    count = len(points)
    front = _FEWEST_ENTRIES + int(1.5 * count**0.5)  # what a square grid needs
    most_sites = min(_USUAL_SITES + (count >> LEAF_BITS), _MOST_SITES)
    words = budget.items(
        4,
        _FEWEST_SITES * _SEAT_WORDS + _FEWEST_ENTRIES * ENTRY_WORDS,
        most_sites * _SEAT_WORDS + 3 * front * ENTRY_WORDS,
        3,
        4 * (QUEUE + SITES + ENTRIES),
    )
    # Face walks cost more than small batches do, so the front is served first.
    sites = max(_FEWEST_SITES, min((words - front * ENTRY_WORDS) // _SEAT_WORDS, most_sites))
    batches.allocate(sites, points.bounds)
    frontier.allocate((words - sites * _SEAT_WORDS) // ENTRY_WORDS, batches.batch)
    return result


def _swept_edges(batches: "_Batches", frontier: Frontier, faces: Faces) -> "Iterator[list[int]]":
    batch, pages = batches.batch, batches.pages
    words, edge = frontier.words, frontier.edge
    groups = 0  # of swept sites that the edges so far leave apart
    while batches.advance():
        for site in range(SITES, batch[SITES_END], SITE_WORDS):
            pages.work(_SITE_COST + (len(words) >> 7))
            groups += 1
            entry = entry_of(words, site, batch, 1)
            kept = keep_neighbours(batch, site, words[START + X], words[START + Y])
            near = site + BEST
            while kept:
                if kept & 1:
                    if frontier.make_room() and is_in_tree(faces, edge[0], edge[1]):
                        groups -= 1
                        yield edge
                    in_doubt = join(words, entry, batch, site, near, frontier)
                    if in_doubt and is_in_tree(faces, edge[0], edge[1]):
                        groups -= 1
                        yield edge
                kept >>= 1
                near += NAMED_WORDS
            if frontier.leave(entry):
                groups -= 1
                yield edge
    if groups != min(pages.count, 1):
        raise INCONSISTENT


class _Batches:
    """The next sites are sought in a square of side 2^`_bits`, which is a stretch of Z-order."""

    def __init__(self, points: "Dataset") -> None:
        self.pages = points._pages
        self.trail = array("I", bytes(4 * TRAIL_WORDS))
        self.batch = self.queue = self.trail
        self._bits = INT_BITS
        self._most = self.leaves = 0

    def allocate(self, sites: int, bounds: "tuple[int, ...]") -> None:
        self.batch = zeros("I", SITES + sites * SITE_WORDS)
        self.queue = zeros("I", QUEUE + sites * NAMED_WORDS)
        for axis in range(POINT_WORDS):
            self.queue[CORNER + axis] = bounds[X0 + axis]
            self.batch[DATA_BOX + X1 + axis] = max(0, bounds[X1 + axis] - bounds[X0 + axis])
        self._most = sites
        self.queue[QUEUE_LIMIT] = min(sites, _USUAL_SITES)

    def advance(self) -> bool:
        """Find the neighbours of the next batch, which may be empty. False if no site is left."""
        queue = self.queue
        queued = queue[QUEUED]
        start_batch(self.batch, queue)
        if queued:
            last = QUEUE + NAMED_WORDS * (queued - 1)
            queue[AFTER + X], queue[AFTER + Y] = queue[last + X], queue[last + Y]
            queue[STRICTLY] = 1
        if queued == queue[QUEUE_LIMIT]:
            dx, dy = queue[last + X] - queue[QUEUE + X], queue[last + Y] - queue[QUEUE + Y]
            span = absolute(dx) | absolute(dy)
            self._bits = bits_over(span, 0)
        self._bits = min(self._bits + 3, INT_BITS)
        within = MAX_INT >> INT_BITS - self._bits
        is_everywhere = True
        for axis in range(POINT_WORDS):
            high = queue[X1 + axis] = queue[AFTER + axis] | within
            queue[X0 + axis] = high - within
            if high > within or high < self.batch[DATA_BOX + X1 + axis]:
                is_everywhere = False
        queue[QUEUED] = 0
        # The more leaves a walk has to read, the more sites should share the next.
        queue[QUEUE_LIMIT] = min(max(self.leaves, _USUAL_SITES), self._most)
        self.leaves = _serve_batch(self.pages.words, self.batch, self.queue, self.trail, self)
        return bool(queued or queue[QUEUED]) or not is_everywhere


@inline
def _gap(cache: ptr32, box: int, queue: ptr32) -> int:
    """How far a box is from the batch's last site, on the axis where that is most."""
    gap = 0
    for axis in range(POINT_WORDS):
        place = queue[CORNER + axis] + queue[AFTER + axis]
        way = cache[box + X0 + axis] - place
        if way < 0:
            way = place - cache[box + X1 + axis]
        if way > gap:
            gap = way
    return gap


@micropython.viper
def _serve_batch(cache: ptr32, batch: ptr32, queue: ptr32, trail: ptr32, batches: object) -> int:
    """Offer the batch and the queue every leaf that either may want, and count those leaves.

    The box nearest to the batch's last site is taken first, and is judged only then.
    """
    pages = batches.pages
    top = cache[TOP]
    count = cache[COUNT]
    sites = queue[QUEUE_LIMIT]
    leaves = 0
    level, page, bookmark = first_page(top, count)
    while bookmark:
        slot = open_page(cache, pages, level, page)
        child = NO_CHILD
        cost = 4
        if level:
            bookmark = entries_due(count, level, page, bookmark)
            while bookmark and child < 0:
                least = box = -1
                for at in each_due(slot, BOX_WORDS, bookmark):
                    gap = _gap(cache, at, queue)
                    if box < 0 or gap < least:
                        box, least = at, gap
                        if not gap:
                            break
                child = box_number(slot, box)
                bookmark ^= 1 << child
                left, low = queue[CORNER + X], queue[CORNER + Y]
                x0, y0 = cache[box + X0] - left, cache[box + Y0] - low
                x0, y0 = at_least_zero(x0), at_least_zero(y0)  # a selection's box may be too large
                x1, y1 = cache[box + X1] - left, cache[box + Y1] - low
                wanted = may_enter(queue, x0, y0, x1, y1)
                if wanted:
                    break
                if x1 < batch[X0] or x0 > batch[X1] or y1 < batch[Y0] or y0 > batch[Y1]:
                    child = NO_CHILD
                    continue
                cost += sites >> 1
                if not wants_box(batches.batch, x0, y0, x1, y1):
                    child = NO_CHILD
        else:
            last = last_entry(count, 0, page)
            last = point_at(slot, last)
            enqueue(batches.queue, pages.words, slot, last, page << LEAF_BITS)
            shown = int(offer(batches.batch, slot, last, page << LEAF_BITS, pages.words))
            cost += sites * shown >> 2
            leaves += 1
        spend(cache, pages, cost)
        level, page, bookmark = next_page(trail, 0, top, count, level, page, child, bookmark)
    return leaves
