"""Read one piece, for the rays and sweeps of section 5.2 of Asano, Buchin, Buchin and others.

Each reads a stretch of the piece's boundary, in which a cut is an edge like any other, and so takes
O(n / s). Vertices are counted on past the end of the ring: a stretch leads to a higher number.
"""

from .._polygon.ray import Ray
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.word import MAX_INT
from .._store.layout import END_X, END_Y, X, Y
from .cuts import CUT_FROM, CUT_TO, EARLIER_CHILD, LATER_CHILD, PARENT, PIECE_COST

if TYPE_CHECKING:
    from array import array
    from typing import Any

    from .._store.records import Dataset

UNCUT = const(0)  # in the place of a piece: the whole polygon


class Pieces(Ray):
    """After `read`, the next shot keeps to that stretch. Other shots see the whole ring.

    To that end it stands in for the scan of `Ray.shoot`. `words` are those of `cut_into_pieces`.
    """

    if TYPE_CHECKING:
        words: array[int]

    def __init__(self, polygon: "Dataset") -> None:
        Ray.__init__(self, polygon)
        self.hit = self.scan.hit
        self.count = len(polygon) - 1
        self.cut_from = self.cut_to = self._piece = self._at = self._stop = 0

    def x(self, vertex: int) -> int:
        pages = self.scan._pages
        return pages.words[pages.locate(vertex % self.count)]

    def y(self, vertex: int) -> int:
        pages = self.scan._pages
        return pages.words[pages.locate(vertex % self.count) + Y]

    def piece_of(self, edge: int) -> int:
        words = self.words
        piece, side = words[0], EARLIER_CHILD
        while side <= LATER_CHILD:
            self.scan._pages.work(PIECE_COST)
            child = words[piece + side]
            side += 1
            if child and words[child + CUT_FROM] <= edge < words[child + CUT_TO]:
                piece, side = child, EARLIER_CHILD
        return piece

    def next_cut(self, piece: int, vertex: int) -> int:
        """The piece behind this one's first cut from a vertex on. Sets `cut_from` and `cut_to`."""
        words, behind = self.words, UNCUT
        self.cut_from = MAX_INT
        for side in range(EARLIER_CHILD, PARENT + 1):
            other = words[piece + side]
            if other:
                if side == PARENT:
                    first, last = words[piece + CUT_TO], words[piece + CUT_FROM] + self.count
                else:
                    first, last = words[other + CUT_FROM], words[other + CUT_TO]
                start = vertex + (first - vertex) % self.count
                if start < self.cut_from:
                    self.cut_from, self.cut_to, behind = start, start + last - first, other
        return behind

    def read(self, piece: int, first: int, stop: int) -> None:
        """Turn to a piece's boundary from one of its vertices to a later one."""
        self._piece, self._at, self._stop = piece, first, stop

    def aim(self, x: int, y: int, dx: int, dy: int) -> "Any":
        scan = Ray.aim(self, x, y, dx, dy)
        if self._at >= self._stop:
            return scan
        scan.only(0, 0)
        return self

    def next(self) -> int:
        """As `Scan.next`, among the edges and cuts of the stretch."""
        while True:
            edge, at = self.scan.next(), self._at
            if edge >= 0 or at >= self._stop:
                return edge
            edge = at % self.count
            self.next_cut(self._piece, at)
            if self.cut_from == at:
                self._at = self.cut_to
                self.hit[X], self.hit[Y] = self.x(at), self.y(at)
                self.hit[END_X], self.hit[END_Y] = self.x(self._at), self.y(self._at)
                return edge
            self._at = min(self.cut_from, self._stop, at - edge + self.count)
            self.scan.only(edge, edge + self._at - at)

    def start_sweep(self, piece: int, first: int, stop: int) -> int:
        """`read`, for a scan that the caller has aimed. Returns a first candidate, as `next` does.

        On a smooth wall a sweep's answer is at an end of the stretch, so this is the far end.
        """
        self.read(piece, first, stop)
        self.scan.only(0, 0)
        self.hit[X], self.hit[Y] = self.x(stop - 1), self.y(stop - 1)
        return (stop - 1) % self.count
