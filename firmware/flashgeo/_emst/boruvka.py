"""Boruvka's algorithm on the pruned scan, with a 16-bit label for each point.

A component is labelled with its lowest index. A round takes the labels in ranges as wide as the
workspace allows, finds the first edge out of each component in the range, and merges along those.
The search skips every box whose points all carry the searcher's label.
"""

from array import array

from .._exact.lengths import compare_lengths
from .._runtime.budget import Budget, zeros
from .._runtime.compiler import TYPE_CHECKING, const, micropython, object, ptr8, ptr16, ptr32
from .._runtime.errors import INCONSISTENT, DatasetError
from .._runtime.word import MAX_INT
from .._search.nearest import MOST_LABELS, NearestSearch
from .._store.format import LEAF_BITS, LEAF_RECORDS, MAX_LEVEL
from .._store.layout import COUNT, Y, page_bits
from .._store.pages import spend
from .edge_order import EDGE_DX, EDGE_DY, EDGE_P, EDGE_Q, EDGE_WORDS, compare_edges

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._store.records import Dataset

_STRETCH = const(256)  # of labels, after which a kernel counts its work
_STRETCH_COST = const(10)


def boruvka_tree(points: "Dataset", workspace: "int | None") -> "Iterator[list[int]]":
    count = len(points)
    if count > MOST_LABELS:
        raise DatasetError("boruvka takes at most 65,535 points; choose another method")
    budget = Budget(points._pages, workspace)
    forest = _Forest(points)
    result = forest.edges([0, 0])
    leaves = (count >> LEAF_BITS) + 1
    width = budget.items(
        4 * EDGE_WORDS, 8 + (count >> 9), 64 + (count >> 4), 4, 2 * count + 3 * leaves
    )
    forest.search.labels = zeros("H", count)
    forest.search.runs = bytearray(leaves)
    forest.repeats = bytearray(2 * leaves)
    forest.best = zeros("I", EDGE_WORDS * width)
    return result


class _Forest:
    """`best` has a slot for each component of the range, with the first edge out of it so far.

    `repeats` has a bit for each point that lies where one with a lower index does.
    """

    def __init__(self, points: "Dataset") -> None:
        self.points = points
        self.search = NearestSearch(points)
        self.repeats = bytearray(0)
        self.best = array("I")

    def edges(self, edge: "list[int]") -> "Iterator[list[int]]":
        labels, best, count = self.search.labels, self.best, len(self.points)
        width = len(best) // EDGE_WORDS
        components = self._join_repeats()
        while components > 1:
            before, low = components, 0
            while low < count and components > 1:
                self._find_edges(low, width)
                merged = components
                for slot in range(width):
                    if not slot + 1 & 15:
                        self.search.pages.work()
                    p, q = best[EDGE_WORDS * slot + EDGE_P], best[EDGE_WORDS * slot + EDGE_Q]
                    if p != MAX_INT and _merge(labels, p, q):
                        components -= 1
                        edge[0], edge[1] = min(p, q), max(p, q)
                        yield edge
                if components < merged:
                    _relabel(labels, self.search.runs, count, self.search.pages)
                low += width
            if components == before:
                raise INCONSISTENT

    def _join_repeats(self) -> int:
        """Give each repeat its site's label, and count the sites."""
        search, pages = self.search, self.search.pages
        sites = pages.count
        for p in range(pages.count):
            at = pages.locate(p)
            site = search.nearest(pages.words[at], pages.words[at + Y], False)
            search.labels[p] = p
            if 0 <= site < p:
                search.labels[p] = site
                self.repeats[p >> 3] |= 1 << (p & 7)
                sites -= 1
        _relabel(search.labels, search.runs, pages.count, pages)
        return sites

    def _find_edges(self, low: int, width: int) -> None:
        points, search, best = self.points, self.search, self.best
        labels, pages = search.labels, search.pages
        words, count = pages.words, pages.count
        for slot in range(0, len(best), EDGE_WORDS):
            if not slot & 511:
                pages.work()
            best[slot + EDGE_P] = best[slot + EDGE_DX] = best[slot + EDGE_DY] = MAX_INT
        p = low - 1
        while True:
            p = _next_site(labels, self.repeats, p + 1, low, width, pages)
            if p == count:
                return
            slot = (labels[p] - low) * EDGE_WORDS
            dx, dy = best[slot + EDGE_DX], best[slot + EDGE_DY]
            longer = max(dx, dy)
            q = search.foreign(p, longer + min((min(dx, dy) >> 1) + 1, MAX_INT - longer))
            if q < 0:
                continue
            at = pages.locate(p)
            px, py = words[at], words[at + Y]
            at = pages.locate(q)
            qx, qy = words[at], words[at + Y]
            if best[slot + EDGE_P] != MAX_INT:
                r, s = best[slot + EDGE_P], best[slot + EDGE_Q]
                order = compare_lengths(qx - px, qy - py, dx, dy) or compare_edges(
                    px, py, qx, qy, points.x(r), points.y(r), points.x(s), points.y(s)
                )
                if order >= 0:
                    continue
            best[slot + EDGE_P], best[slot + EDGE_Q] = p, q
            best[slot + EDGE_DX], best[slot + EDGE_DY] = abs(qx - px), abs(qy - py)


@micropython.viper
def _next_site(labels: ptr16, repeats: ptr8, p: int, low: int, width: int, pages: object) -> int:
    """The first site from p on whose label is in the range, or the count of all points."""
    cache = ptr32(pages.words)
    count = cache[COUNT]
    while p < count and (not 0 <= labels[p] - low < width or repeats[p >> 3] >> (p & 7) & 1):
        p += 1
        if not p & _STRETCH - 1:
            spend(cache, pages, _STRETCH_COST)
    return p


def _merge(labels: "array[int]", p: int, q: int) -> bool:
    """Hang the higher root under the lower, which no later range of this round takes up again."""
    while labels[p] != p:
        labels[p] = labels[labels[p]]
        p = labels[p]
    while labels[q] != q:
        labels[q] = labels[labels[q]]
        q = labels[q]
    labels[max(p, q)] = min(p, q)
    return p != q


@micropython.viper
def _relabel(labels: ptr16, runs: ptr8, count: int, pages: object) -> int:
    """Give each point its root's label, and each leaf the highest level that is all one label."""
    cache = ptr32(pages.words)
    for p in range(count):
        labels[p] = labels[labels[p]]
        if not p & _STRETCH - 1:
            spend(cache, pages, _STRETCH_COST)
    stop = p = count  # the run of equal labels from p on ends at `stop`, or never
    while p:
        p -= 1
        if p + 1 == count:
            stop = MAX_INT
        elif labels[p] != labels[p + 1]:
            stop = p + 1
        if not p & LEAF_RECORDS - 1:
            level = 0
            while level < MAX_LEVEL - 1 and p + (1 << page_bits(level)) <= stop:
                level += 1
            runs[p >> LEAF_BITS] = level
            spend(cache, pages, 1)
    return 0
