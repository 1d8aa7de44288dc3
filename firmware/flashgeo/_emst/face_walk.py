"""The spanning tree in constant workspace.

This is section 4.3 of Asano, Mulzer, Rote and Wang: Algorithm 4 and Theorem 4.8. An edge is in the
tree unless earlier edges connect its ends, and if they do, they do so along the face that holds it.
"""

from .._delaunay.neighbours import Edges
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import INCONSISTENT
from .faces import Faces

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._search.nearest import NearestSearch
    from .._store.records import Dataset


def face_walk_tree(points: "Dataset") -> "Iterator[list[int]]":
    faces = Faces(points)
    return _tree_edges(faces, Edges(faces.steps), [0, 0])


def _tree_edges(faces: Faces, walk: Edges, edge: "list[int]") -> "Iterator[list[int]]":
    while walk.advance():
        if is_in_tree(faces, walk.p, walk.q):
            edge[0], edge[1] = walk.p, walk.q
            yield edge


def is_in_tree(faces: Faces, p: int, q: int) -> bool:
    """CheckMSTEdge, of Lemma 4.7. A walker starts from each end, so the smaller side sets the cost.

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
    """The walk for one pair of points, either of which may be a repeat."""

    def __init__(self, points: "Dataset", search: "NearestSearch") -> None:
        self._faces = Faces(points)
        self._search = search

    def test(self, p: int, q: int) -> bool:
        points = self._faces.points
        p = self._search.nearest(points.x(p), points.y(p), False)
        q = self._search.nearest(points.x(q), points.y(q), False)
        return p != q and is_in_tree(self._faces, p, q)
