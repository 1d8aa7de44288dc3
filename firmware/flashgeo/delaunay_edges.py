"""The five operations on Delaunay edges, from Lemma 4.4 of Asano, Mulzer, Rote and Wang.

They step through the triangles that `flashgeo.delaunay` yields. An edge pq is given by the indices
of its ends. The first call on a dataset allocates the workspace that they share.
"""

from ._delaunay.neighbours import Neighbours, check_edge
from ._delaunay.step import LEFT, RIGHT
from ._runtime.compiler import TYPE_CHECKING
from ._search.nearest import NearestSearch

if TYPE_CHECKING:
    from ._store.records import Dataset

__all__ = (
    "associated_triangle",
    "clockwise_next",
    "counterclockwise_next",
    "first_edge",
    "next_on_boundary",
)


def first_edge(points: "Dataset", p: int) -> "int | None":
    """The far end q of a first Delaunay edge at p: its nearest neighbour. None if p is alone."""
    points._shared(Neighbours)
    q: int = points._shared(NearestSearch).nearest(points.x(p), points.y(p), True)
    return None if q < 0 else q


def clockwise_next(points: "Dataset", p: int, q: int) -> int:
    """The far end of the edge that follows the Delaunay edge pq clockwise around p."""
    return _steps(points, p, q).turn(p, q, RIGHT)


def counterclockwise_next(points: "Dataset", p: int, q: int) -> int:
    """The far end of the edge that follows the Delaunay edge pq counter-clockwise around p."""
    return _steps(points, p, q).turn(p, q, LEFT)


def associated_triangle(points: "Dataset", p: int, q: int) -> "int | None":
    """The third corner of the triangle to the right of pq. None if that is outside the hull."""
    r = _steps(points, p, q).apex(p, q, RIGHT)
    return None if r < 0 else r


def next_on_boundary(points: "Dataset", p: int, q: int) -> int:
    """The r for which qr follows pq around the face to its right, which may be the outside."""
    return counterclockwise_next(points, q, p)


def _steps(points: "Dataset", p: int, q: int) -> "Neighbours":
    check_edge(points, p, q)
    points._shared(NearestSearch)
    return points._shared(Neighbours)
