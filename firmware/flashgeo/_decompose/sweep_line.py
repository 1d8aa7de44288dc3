"""Sweep a line over a polygon, and keep the edges that it crosses in order.

This finds the same walls as `walls`, under the same shear and half turn, but for all floors at once
and with no scan. So it does not matter how far apart in the file neighbouring rings lie. From the
bottom up, the edges on the line are a floor and a ceiling in turn, and each such pair is a span.
"""

from .._exact.signs import orient
from .._runtime.budget import Budget, zeros
from .._runtime.compiler import TYPE_CHECKING, const, micropython, ptr32
from .._runtime.errors import INCONSISTENT, WorkspaceError
from .._store.layout import NEXT_X, NEXT_Y, Y
from .sweep_order import KEY_WORDS, SweepOrder

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._store.records import Dataset

SPAN_WORDS = const(2)  # in `edges` and in `notes` alike
_BATCH_A_SPAN = const(2)  # records
_BYTES_A_SPAN = const(4 * (2 * SPAN_WORDS + _BATCH_A_SPAN * KEY_WORDS))
_FEWEST_SPANS = const(4)
_MOST_SPANS = const(1024)  # a search of more would delay `on_work`
_DEFAULT_WORKSPACE = const(8192)
_SIDE_COST = const(5)


class SweepLine:
    """The line stands at `x`, `y`, where `vertex` is the lowest index.

    A span is named by its floor's position in `edges`. At the same position in `notes` it has two
    words for the caller, which start as the floor's first vertex and 0. Of both arrays, the
    first `size` words are in use.
    """

    def __init__(self, polygon: "Dataset", workspace: "int | None") -> None:
        pages = self._pages = polygon._pages
        self._budget = Budget(pages, _DEFAULT_WORKSPACE if workspace is None else workspace)
        self._order = SweepOrder(pages)
        self.edges = self.notes = zeros("I", 0)
        self.x = self.y = self.vertex = self.size = self.sense = 0
        self.is_full = False
        # Of the edges at x, y: where the lowest is or belongs, and how many end and start there.
        self._low = self._ending = self._starting = 0

    def reserve(self, more_bytes: int, more_arrays: int) -> int:
        """Take as many spans as fit, or none, and say how many. The caller needs more for each."""
        most = min(self._pages.count // 4, _MOST_SPANS)
        try:
            spans = self._budget.items(
                _BYTES_A_SPAN + more_bytes, _FEWEST_SPANS, most, 4 + more_arrays
            )
        except WorkspaceError:
            return 0
        self._order.reserve(_BATCH_A_SPAN * spans)
        self.edges, self.notes = zeros("I", SPAN_WORDS * spans), zeros("I", SPAN_WORDS * spans)
        return spans

    def walls(self, sense: int) -> "Iterator[int]":
        """For each vertex in turn, yield the spans that it lies in or on.

        If the edges do not fit, this sets `is_full` and stops at a vertex that has yielded none.
        """
        order, pages = self._order, self._pages
        order.start(sense)
        self.sense, self.size = sense, 0
        record = order.next()
        while record >= 0:
            self.x, self.y, self.vertex = order.x, order.y, record
            self._low = self.size
            self._ending = self._starting = 0
            while record >= 0 and order.x == self.x and order.y == self.y:
                self.is_full = self.size + 2 * (self._starting + 2) > len(self.edges)
                if self.is_full:
                    return
                if record and not pages.ends_chain(record - 1):
                    self._meet(record - 1, record - 1)
                if not pages.ends_chain(record):
                    self._meet(record, record + 1)
                record = order.next()
            if self._ending + self._starting & 1:
                raise INCONSISTENT
            if not self._ending:
                self._low = self._edges_below()
            for span in range(self._low & ~1, self._low + self._ending, SPAN_WORDS):
                yield span
            self._replace_edges()

    def ends(self, span: int) -> bool:
        """Whether the floor of a span that was just yielded ends at the line."""
        return span >= self._low

    def _meet(self, edge: int, far_end: int) -> None:
        """Count an edge at x, y. Those that start wait at the back of `edges`, the lowest last."""
        pages, edges = self._pages, self.edges
        if far_end == pages.count:
            raise INCONSISTENT
        at = pages.locate(far_end)
        x, y = pages.words[at], pages.words[at + Y]
        if (x - self.x or y - self.y) * self.sense <= 0:
            at = _find_word(edges, self.size, edge)
            if at == self.size:
                raise INCONSISTENT
            self._low = min(self._low, at)
            self._ending += 1
            return
        self._starting += 1
        at = len(edges) - self._starting
        while at + 1 < len(edges) and not self._is_below(edges[at + 1], x, y):
            edges[at] = edges[at + 1]
            at += 1
        edges[at] = edge

    def _is_below(self, edge: int, x: int, y: int) -> bool:
        """Whether the line through an edge passes below x, y."""
        self._pages.work(_SIDE_COST)
        words, at = self._pages.words, self._pages.locate(edge)
        ax, ay = words[at], words[at + Y]
        bx, by = words[at + NEXT_X], words[at + NEXT_Y]
        return orient(ax, ay, bx, by, x, y) * self.sense * (bx - ax or by - ay) > 0

    def _edges_below(self) -> int:
        low, high = 0, self.size
        while low < high:
            middle = low + high >> 1
            if self._is_below(self.edges[middle], self.x, self.y):
                low = middle + 1
            else:
                high = middle
        return low

    def _replace_edges(self) -> None:
        edges, notes, low = self.edges, self.notes, self._low
        above, change = low + self._ending, self._starting - self._ending
        if change:
            _move_words(edges, above, self.size, change)
            _move_words(notes, above + 1 & ~1, self.size, change)
            self.size += change
        for at in range(low, low + self._starting):
            edges[at] = edges[low - at - 1]
            if not at & 1:
                notes[at], notes[at + 1] = self.vertex, 0


@micropython.viper
def _find_word(words: ptr32, stop: int, word: int) -> int:
    """Where a word first is, or `stop`."""
    at = 0
    while at < stop and words[at] != word:
        at += 1
    return at


@micropython.viper
def _move_words(words: ptr32, first: int, stop: int, by: int) -> int:
    """Move the words from `first` up to `stop`."""
    step = -1 if by > 0 else 1
    at = stop - 1 if by > 0 else first
    while first <= at < stop:
        words[at + by] = words[at]
        at += step
    return 0
