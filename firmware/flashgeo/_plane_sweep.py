"""The plane sweep of section 3.1 of Asano, Mulzer, Rote and Wang.

Each point is joined to the edges that it sees on the hull of the points before it, by x and then y.
Those edges are found by gift wrapping, up and down from its predecessor. No point's work depends on
another's, so they are taken in stored order, which keeps the page cache warm.
"""

from ._exact import orient
from ._port import TYPE_CHECKING, const
from ._scan import Scan

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .dataset import Dataset

_MAX = const(0x3FFFFFFF)


def triangles(points: "Dataset") -> "Iterator[list[int]]":
    return _triangles(points, Scan(points), [0, 0, 0])


def _triangles(points: "Dataset", scan: Scan, triangle: "list[int]") -> "Iterator[list[int]]":
    for p in range(len(points)):
        x, y = points.x(p), points.y(p)
        first = _predecessor(scan, p, x, y)
        if first < 0:
            continue
        for side in (-1, 1):
            u = first
            while True:
                ux, uy = points.x(u), points.y(u)
                w = _next_on_hull(scan, ux, uy, ux - x, uy - y, side)
                if w < 0:
                    break
                triangle[0], triangle[1], triangle[2] = p, u, u
                triangle[2 if side > 0 else 1] = w
                yield triangle
                u = w


def _predecessor(scan: Scan, p: int, x: int, y: int) -> int:
    """The last point before p; or -1 if there is none, or if p repeats a lower index."""
    hit = scan.hit
    best = best_x = best_y = -1
    scan.start(x, y)
    scan.clip(0, 0, x, _MAX)
    while scan.next() >= 0:
        order = hit[0] - x or hit[1] - y
        if not order and hit[2] < p:
            return -1
        if order < 0 and (hit[0] - best_x or hit[1] - best_y or best - hit[2]) > 0:
            best, best_x, best_y = hit[2], hit[0], hit[1]
            scan.clip(best_x, best_y if best_x == x else 0, x, _MAX)
    return best


def _next_on_hull(scan: Scan, x: int, y: int, dx: int, dy: int, side: int) -> int:
    """Turn the ray from x, y in the direction dx, dy to its left (`side` 1) or right (-1).

    Only points before x, y count. Returns the nearest on the last ray, or -1 if it cannot turn.
    """
    hit = scan.hit
    scan.start(x, y)
    scan.clip(0, 0, x, _MAX)
    scan.left_of(0, x, y, side * dx, side * dy)
    best = -1
    while scan.next() >= 0:
        ux, uy = hit[0] - x, hit[1] - y
        if (ux or uy) >= 0:
            continue
        turn = side * orient(0, 0, dx, dy, ux, uy)
        if turn > 0:
            scan.left_of(0, x, y, side * ux, side * uy)
        elif turn or best < 0 or (abs(ux or uy) - abs(dx or dy) or hit[2] - best) > 0:
            continue
        best, dx, dy = hit[2], ux, uy
    return best
