"""The five operations on Delaunay edges, from section 4.1 of Asano, Mulzer, Rote and Wang.

They step through the triangles that `flashgeo.delaunay` yields. An edge pq is given by the indices
of its ends. The first call on a dataset allocates the workspace that they share.
"""

from ._nearest import Search
from ._neighbours import Neighbours, check_edge
from ._port import TYPE_CHECKING, const

if TYPE_CHECKING:
    from .dataset import Dataset

__all__ = (
    "associated_triangle",
    "clockwise_next",
    "counterclockwise_next",
    "first_edge",
    "next_on_boundary",
)

_LEFT = const(1)
_RIGHT = const(-1)


def first_edge(points: "Dataset", p: int) -> "int | None":
    """The far end q of a first Delaunay edge at p: its nearest neighbour. None if p is alone."""
    points._shared(Neighbours)
    q: int = points._shared(Search).nearest(points.x(p), points.y(p), True)
    return None if q < 0 else q


def clockwise_next(points: "Dataset", p: int, q: int) -> int:
    """The far end of the edge that follows the Delaunay edge pq clockwise around p."""
    return _steps(points, p, q).turn(p, q, _RIGHT)


def counterclockwise_next(points: "Dataset", p: int, q: int) -> int:
    """The far end of the edge that follows the Delaunay edge pq counter-clockwise around p."""
    return _steps(points, p, q).turn(p, q, _LEFT)


def associated_triangle(points: "Dataset", p: int, q: int) -> "int | None":
    """The third corner of the triangle to the right of pq. None if that is outside the hull."""
    r = _steps(points, p, q).apex(p, q, _RIGHT)
    return None if r < 0 else r


def next_on_boundary(points: "Dataset", p: int, q: int) -> int:
    """The r for which qr follows pq around the face to its right, which may be the outside."""
    return counterclockwise_next(points, q, p)


def _steps(points: "Dataset", p: int, q: int) -> "Neighbours":
    check_edge(points, p, q)
    points._shared(Search)
    return points._shared(Neighbours)
