"""The edges of the relative neighbourhood graph in sorted order, a batch for each pass."""

from array import array

from ._exact import compare_lengths
from ._lens import compare_edges
from ._neighbours import Edges
from ._port import TYPE_CHECKING, const

if TYPE_CHECKING:
    from ._faces import Faces

EDGE_BYTES = const(16)
# Entries. The heap, with its latest edge on top, counts from 1.
_LAST = const(0)
_TOP = const(1)


class Batch:
    """An entry is four words: the ends p and q, and how far apart they are on each axis."""

    def __init__(self, faces: "Faces") -> None:
        self._faces = faces
        self._walk = Edges(faces.steps)
        self.words = array("I")
        self.size = self.count = 0

    def allocate(self, size: int) -> None:
        self.size = size
        self.words = array("I", range(4 * (size + 2)))

    def fill(self) -> None:
        """Put the edges that follow the last batch into the entries from 1 to `count`, in order."""
        walk, words, points = self._walk, self.words, self._faces.points
        spare = self.size + 1
        started = self.count > 0
        self._swap(_LAST, self.count)
        count = 0
        walk.restart()
        while walk.advance():
            p, q = walk.p, walk.q
            words[4 * spare], words[4 * spare + 1] = p, q
            words[4 * spare + 2] = abs(points.x(q) - points.x(p))
            words[4 * spare + 3] = abs(points.y(q) - points.y(p))
            if (
                (started and not self._is_later(spare, _LAST))
                or (count == self.size and self._is_later(spare, _TOP))
                or not self._faces.is_relative(p, q)
            ):
                continue
            if count == self.size:
                self._swap(spare, _TOP)
                self._sink(count)
                continue
            at = count = count + 1
            self._swap(spare, at)
            while at > _TOP and self._is_later(at, at >> 1):
                self._swap(at, at >> 1)
                at >>= 1
        self.count = count
        while count > _TOP:
            self._swap(_TOP, count)
            count -= 1
            self._sink(count)

    def _sink(self, count: int) -> None:
        at = 2 * _TOP
        while at <= count:
            if at < count and self._is_later(at + 1, at):
                at += 1
            if not self._is_later(at, at >> 1):
                return
            self._swap(at, at >> 1)
            at *= 2

    def _swap(self, a: int, b: int) -> None:
        words = self.words
        for word in range(4):
            words[4 * a + word], words[4 * b + word] = words[4 * b + word], words[4 * a + word]

    def _is_later(self, a: int, b: int) -> bool:
        words = self.words
        a, b = 4 * a, 4 * b
        order = compare_lengths(words[a + 2], words[a + 3], words[b + 2], words[b + 3])
        if not order:
            points = self._faces.points
            p, q = words[a], words[a + 1]
            r, s = words[b], words[b + 1]
            order = compare_edges(
                points.x(p), points.y(p), points.x(q), points.y(q),
                points.x(r), points.y(r), points.x(s), points.y(s),
            )  # fmt: skip
        return order > 0
