"""The edges of the relative neighbourhood graph in sorted order, s at a time.

This is Lemma 3.2 of Banyassady, Barba and Mulzer: Lemma 3.1 for all the sites in turn, keeping the
first s edges that follow the last batch. A heap stands for their selection.
"""

from array import array

from .._runtime.budget import zeros
from .._runtime.compiler import TYPE_CHECKING, const, inline
from .._runtime.word import MAX_INT, every
from .._store.layout import INDEX, X, Y
from .candidates import CANDIDATE_WORDS, CANDIDATES, LAST_CANDIDATE, NO_POINT
from .edge_order import compare_edges
from .sites import site_at

if TYPE_CHECKING:
    from .._store.pages import Pages
    from .sites import Sites

END_WORDS = const(INDEX + 1)  # a point's x, y and index
_EDGE_WORDS = const(2 * END_WORDS)  # the end with the lower index comes first
BATCH_EDGE_BYTES = const(4 * _EDGE_WORDS)

_COMPARE_COST = const(8)


class Heap:
    """Sorts up to `size` entries of `width` words by `_is_later`. Entry n starts at n * `width`.

    They count from 1, with the latest at the root. A new one is first put in the `spare` place.
    """

    if TYPE_CHECKING:

        def _is_later(self, a: int, b: int) -> bool: ...

    def __init__(self, pages: "Pages", width: int) -> None:
        self.pages = pages
        self.words = array("I")
        self.size = self.count = self._spare = 0
        self._width = width

    def allocate(self, size: int) -> None:
        self.size = size
        self._spare = self._width * (size + 1)
        self.words = zeros("I", self._spare + self._width)

    def _push(self) -> None:
        """Take in the spare entry. A full heap drops its latest."""
        width = self._width
        if self.count == self.size:
            if self._is_later(width, self._spare):
                self._swap(width, self._spare)
                self._sink(self.count)
            return
        at = self.count = self.count + 1
        self._swap(width * at, self._spare)
        while at > 1 and self._is_later(width * at, width * (at >> 1)):
            self._swap(width * at, width * (at >> 1))
            at >>= 1

    def _sort(self) -> None:
        for count in range(self.count, 1, -1):
            self._swap(self._width, self._width * count)
            self._sink(count - 1)

    def _sink(self, count: int) -> None:
        width, at = self._width, 2
        while at <= count:
            if at < count and self._is_later(width * (at + 1), width * at):
                at += 1
            if not self._is_later(width * at, width * (at >> 1)):
                return
            self._swap(width * at, width * (at >> 1))
            at *= 2

    def _swap(self, a: int, b: int) -> None:
        words = self.words
        for word in range(self._width):
            words[a + word], words[b + word] = words[b + word], words[a + word]


@inline
def end_at(number: int) -> int:
    """Where a batch has the ends of its edges, which count from 0."""
    return _EDGE_WORDS + END_WORDS * number


class Batch(Heap):
    """Entry 0 is the last edge of the batch before, and at first an edge of length zero."""

    def __init__(self, pages: "Pages") -> None:
        Heap.__init__(self, pages, _EDGE_WORDS)

    def fill(self, sites: "Sites") -> None:
        """Replace the batch by the edges that follow it, in order."""
        pages, found = self.pages, sites.words
        self._swap(0, _EDGE_WORDS * self.count)
        self.count = first = 0
        while first < pages.count:
            count = min(sites.size, pages.count - first)
            for number in range(count):
                sites.read(number, first + number)
            sites.find(count, self.reach(_EDGE_WORDS) if self.count == self.size else MAX_INT)
            for number in range(count):
                site = site_at(number)
                pages.work(_COMPARE_COST)
                for kept in every(site + CANDIDATES, site + LAST_CANDIDATE, CANDIDATE_WORDS):
                    if found[site + INDEX] < found[kept + INDEX] < NO_POINT and not self.is_past(
                        found, site, kept
                    ):
                        for word in range(END_WORDS):
                            self.words[self._spare + word] = found[site + word]
                            self.words[self._spare + END_WORDS + word] = found[kept + word]
                        self._push()
            first += count
        self._sort()

    def reach(self, at: int) -> int:
        """At least the length of the edge at that position, or else MAX_INT."""
        words = self.words
        dx = abs(words[at + END_WORDS + X] - words[at + X])
        dy = abs(words[at + END_WORDS + Y] - words[at + Y])
        longer = max(dx, dy)
        return longer + min((min(dx, dy) >> 1) + 1, MAX_INT - longer)

    def is_past(self, words: "array[int]", p: int, q: int) -> bool:
        """Whether the edge between two points in `words` comes before this batch."""
        return self._compare(words, p, q, 0) <= 0

    def _is_later(self, a: int, b: int) -> bool:
        return self._compare(self.words, a, a + END_WORDS, b) > 0

    def _compare(self, words: "array[int]", p: int, q: int, at: int) -> int:
        self.pages.work(_COMPARE_COST)
        own = self.words
        return compare_edges(
            words[p + X], words[p + Y], words[q + X], words[q + Y],
            own[at + X], own[at + Y], own[at + END_WORDS + X], own[at + END_WORDS + Y],
        )  # fmt: skip
