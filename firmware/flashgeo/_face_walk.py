"""The spanning tree in constant workspace: section 4.3 of Asano, Mulzer, Rote and Wang.

An edge is in the tree unless earlier edges connect its ends, and if they do, they do so along the
face that holds the edge.
"""

from ._errors import INCONSISTENT
from ._faces import Faces
from ._nearest import Search
from ._neighbours import Edges
from ._port import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .dataset import Dataset


def edges(points: "Dataset") -> "Iterator[list[int]]":
    faces = Faces(points, False)
    return _edges(faces, Edges(faces.steps), [0, 0])


def _edges(faces: Faces, walk: Edges, edge: "list[int]") -> "Iterator[list[int]]":
    while walk.advance():
        if _check(faces, walk.p, walk.q):
            edge[0], edge[1] = walk.p, walk.q
            yield edge


def _check(faces: Faces, p: int, q: int) -> bool:
    """CheckMSTEdge. One walker starts from each end, so the smaller component sets the cost.

    A walker that reaches the other end has found a cycle. One that is sent back over pq has been
    all around its own component.
    """
    if not faces.is_relative(p, q):
        return False
    faces.stop_at(p, q)
    u, v = p, q
    other_u, other_v = q, p
    for _ in range(12 * len(faces.points)):
        w = faces.after(u, v)
        if w == p:
            return v == q
        u, other_u = other_u, v
        v, other_v = other_v, w
        p, q = q, p
    raise INCONSISTENT


class Tester:
    def __init__(self, points: "Dataset") -> None:
        self._faces = Faces(points, False)
        self._search = Search(points)

    def test(self, p: int, q: int) -> bool:
        points = self._faces.points
        p = self._search.nearest(points.x(p), points.y(p), False)
        q = self._search.nearest(points.x(q), points.y(q), False)
        return p != q and _check(self._faces, p, q)
