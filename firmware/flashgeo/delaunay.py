"""The Delaunay triangulation, in constant workspace.

This follows section 4.1 of Asano, Mulzer, Rote and Wang, "Constant-work-space algorithms for
geometric problems". Points are named by their index, and y points up. Of repeated points the
lowest index stands for all. Points on one empty circle are joined in a fan from the first of them
by x and then y, so the triangles do not depend on the order of the records.

The first call on a dataset allocates the workspace that all these functions share.
"""

from ._errors import INCONSISTENT
from ._nearest import nearest
from ._port import TYPE_CHECKING, const
from ._star import star_of
from ._wrap import first_point, wrap

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._star import Star
    from .dataset import Dataset

__all__ = (
    "associated_triangle",
    "clockwise_next",
    "counterclockwise_next",
    "delaunay",
    "first_edge",
    "next_on_boundary",
)

_LEFT = const(1)
_RIGHT = const(-1)


def first_edge(points: "Dataset", p: int) -> "int | None":
    """The far end q of a first Delaunay edge at p: its nearest neighbour. None if p is alone."""
    q = nearest(star_of(points).scan, points.x(p), points.y(p), True)
    return None if q < 0 else q


def clockwise_next(points: "Dataset", p: int, q: int) -> int:
    """The far end of the edge that follows the Delaunay edge pq clockwise around p."""
    return _turn(points, p, q, _RIGHT)


def counterclockwise_next(points: "Dataset", p: int, q: int) -> int:
    """The far end of the edge that follows the Delaunay edge pq counter-clockwise around p."""
    return _turn(points, p, q, _LEFT)


def associated_triangle(points: "Dataset", p: int, q: int) -> "int | None":
    """The third corner of the triangle to the right of pq. None if that is outside the hull."""
    r = _apex(points, p, q, _RIGHT)
    return None if r < 0 else r


def next_on_boundary(points: "Dataset", p: int, q: int) -> int:
    """The r for which qr follows pq around the face to its right, which may be the outside."""
    return _turn(points, q, p, _LEFT)


def _apex(points: "Dataset", p: int, q: int, side: int) -> int:
    if points.x(p) == points.x(q) and points.y(p) == points.y(q):
        raise ValueError("an edge needs two points at different places")
    return star_of(points).apex(p, q, side)


def _turn(points: "Dataset", p: int, q: int, side: int) -> int:
    r = _apex(points, p, q, side)
    # Across the outside comes the other hull edge at p, which is the last one in the other sense.
    return r if r >= 0 else wrap(points, star_of(points).scan, p, q, -side, False)


def delaunay(points: "Dataset") -> "Iterator[list[int]]":
    """Yield each triangle once, as three indices in counter-clockwise order.

    **The same list is yielded every time.** Unpack it, as in `for a, b, c in delaunay(points)`, or
    copy it. Fewer than three distinct points, or points on one line, give no triangles.
    """
    return _triangles(points, star_of(points), [0, 0, 0])


def _triangles(points: "Dataset", star: "Star", triangle: "list[int]") -> "Iterator[list[int]]":
    """Algorithm 3, with each triangle left to its first corner by x and then y.

    The neighbours that come after a site are consecutive around it, so only they are walked.
    """
    count = len(points)
    if _on_one_line(points, star):
        return
    for p in range(count):
        first = star.visit(p)
        if first < 0:
            continue
        starts_ahead = star.ahead
        side = _RIGHT if points.y(first) > points.y(p) else _LEFT
        for _ in range(2):
            q, ahead = first, starts_ahead
            for _ in range(count):
                r = star.apex(p, q, side)
                if r < 0 or (ahead and not star.ahead):
                    break
                if ahead:
                    triangle[0] = p
                    triangle[1] = q if side == _LEFT else r
                    triangle[2] = r if side == _LEFT else q
                    yield triangle
                q, ahead = r, ahead or star.ahead
            else:
                raise INCONSISTENT
            if ahead and not starts_ahead:
                break
            side = -side


def _on_one_line(points: "Dataset", star: "Star") -> bool:
    p = first_point(points, star.scan)
    q = nearest(star.scan, points.x(p), points.y(p), True) if p >= 0 else -1
    return q < 0 or (star.apex(p, q, _LEFT) < 0 and star.apex(p, q, _RIGHT) < 0)
