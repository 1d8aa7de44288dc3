"""The edges of the relative neighbourhood graph in sorted order, a batch for each pass.

This is Lemma 3.2 of Banyassady, Barba and Mulzer. Each neighbour is found by a step of its own,
where their Lemma 3.1 finds those of s sites in one pass.
"""

from array import array

from .._delaunay.neighbours import Edges
from .._exact.lengths import compare_lengths
from .._runtime.budget import zeros
from .._runtime.compiler import TYPE_CHECKING, const
from .edge_order import EDGE_DX, EDGE_DY, EDGE_P, EDGE_Q, EDGE_WORDS, compare_edges

if TYPE_CHECKING:
    from .faces import Faces

EDGE_BYTES = const(4 * EDGE_WORDS)
# Entries. The heap, with its latest edge at the root, counts from 1.
_LAST = const(0)
_ROOT = const(1)

_LEVEL_COST = const(25)  # two comparisons and a swap


class Batch:
    """A heap of edges, laid out as in `edge_order`."""

    def __init__(self, faces: "Faces") -> None:
        self._faces = faces
        self._walk = Edges(faces.steps)
        self.words = array("I")
        self.size = self.count = 0

    def allocate(self, size: int) -> None:
        self.size = size
        self.words = zeros("I", EDGE_WORDS * (size + 2))

    def fill(self) -> None:
        """Put the edges that follow the last batch into the entries from 1 to `count`, in order."""
        walk, words, points = self._walk, self.words, self._faces.points
        spare = self.size + 1
        new = EDGE_WORDS * spare
        started = self.count > 0
        self._swap(_LAST, self.count)
        count = 0
        walk.restart()
        while walk.advance():
            p, q = walk.p, walk.q
            words[new + EDGE_P], words[new + EDGE_Q] = p, q
            words[new + EDGE_DX] = abs(points.x(q) - points.x(p))
            words[new + EDGE_DY] = abs(points.y(q) - points.y(p))
            if (
                (started and not self._is_later(spare, _LAST))
                or (count == self.size and self._is_later(spare, _ROOT))
                or not self._faces.is_relative(p, q)
            ):
                continue
            if count == self.size:
                self._swap(spare, _ROOT)
                self._sink(count)
                continue
            at = count = count + 1
            self._swap(spare, at)
            while at > _ROOT and self._is_later(at, at >> 1):
                self._swap(at, at >> 1)
                at >>= 1
        self.count = count
        while count > _ROOT:
            self._swap(_ROOT, count)
            count -= 1
            self._sink(count)

    def _sink(self, count: int) -> None:
        at = 2 * _ROOT
        while at <= count:
            self._faces.steps.pages.work(_LEVEL_COST)
            if at < count and self._is_later(at + 1, at):
                at += 1
            if not self._is_later(at, at >> 1):
                return
            self._swap(at, at >> 1)
            at *= 2

    def _swap(self, a: int, b: int) -> None:
        words = self.words
        a, b = EDGE_WORDS * a, EDGE_WORDS * b
        for word in range(EDGE_WORDS):
            words[a + word], words[b + word] = words[b + word], words[a + word]

    def _is_later(self, a: int, b: int) -> bool:
        words = self.words
        a, b = EDGE_WORDS * a, EDGE_WORDS * b
        order = compare_lengths(
            words[a + EDGE_DX], words[a + EDGE_DY], words[b + EDGE_DX], words[b + EDGE_DY]
        )
        if not order:
            points = self._faces.points
            p, q = words[a + EDGE_P], words[a + EDGE_Q]
            r, s = words[b + EDGE_P], words[b + EDGE_Q]
            order = compare_edges(
                points.x(p), points.y(p), points.x(q), points.y(q),
                points.x(r), points.y(r), points.x(s), points.y(s),
            )  # fmt: skip
        return order > 0
