"""The face walk for one pair of points, either of which may be a repeat."""

from .._runtime.compiler import TYPE_CHECKING
from .._search.nearest import NearestSearch
from .face_walk import is_in_tree
from .faces import Faces

if TYPE_CHECKING:
    from .._store.records import Dataset


class Tester:
    def __init__(self, points: "Dataset") -> None:
        self._faces = Faces(points, False)
        self._search = NearestSearch(points)

    def test(self, p: int, q: int) -> bool:
        points = self._faces.points
        p = self._search.nearest(points.x(p), points.y(p), False)
        q = self._search.nearest(points.x(q), points.y(q), False)
        return p != q and is_in_tree(self._faces, p, q)
