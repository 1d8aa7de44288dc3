"""Triangulate points: Algorithm 1 and Theorem 3.1 of Asano, Mulzer, Rote and Wang.

Each point is joined to the edges that it sees on the hull of the points before it, by x and then y.
Those edges are found by gift wrapping, up and down from its predecessor. No point's work depends on
another's, so they are taken in stored order, which keeps the page cache warm.
"""

from .._exact.signs import orient
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.word import MAX_INT
from .._search.scan import Scan
from .._store.layout import INDEX, X, Y

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._store.records import Dataset


def swept_triangles(points: "Dataset") -> "Iterator[list[int]]":
    return _swept_triangles(points, Scan(points), [0, 0, 0])


def _swept_triangles(points: "Dataset", scan: Scan, triangle: "list[int]") -> "Iterator[list[int]]":
    for p in range(len(points)):
        x, y = points.x(p), points.y(p)
        first = _predecessor(scan, p, x, y)
        if first < 0:
            continue
        first_x, first_y = points.x(first), points.y(first)
        for side in (-1, 1):
            u, ux, uy = first, first_x, first_y
            while True:
                w = next_on_hull(scan, ux, uy, ux - x, uy - y, side, -1)
                if w < 0:
                    break
                triangle[0], triangle[1], triangle[2] = p, u, u
                triangle[2 if side > 0 else 1] = w
                yield triangle
                u, ux, uy = w, points.x(w), points.y(w)


def _predecessor(scan: Scan, p: int, x: int, y: int) -> int:
    """The last point before p; or -1 if there is none, or if p repeats a lower index."""
    hit = scan.hit
    best = best_x = best_y = -1
    scan.start(x, y)
    scan.clip(0, 0, x, MAX_INT)
    while scan.next() >= 0:
        order = hit[X] - x or hit[Y] - y
        if not order and hit[INDEX] < p:
            return -1
        if order < 0 and (hit[X] - best_x or hit[Y] - best_y or best - hit[INDEX]) > 0:
            best, best_x, best_y = hit[INDEX], hit[X], hit[Y]
            scan.clip(best_x, best_y if best_x == x else 0, x, MAX_INT)
    return best


def next_on_hull(scan: Scan, x: int, y: int, dx: int, dy: int, side: int, best: int) -> int:
    """Turn the ray from x, y in the direction dx, dy to its left (`side` 1) or right (-1).

    Only points before x, y count. Returns the nearest on the last ray. `best` is the point at
    dx, dy from x, y; or -1, which is then the answer if the ray cannot turn.
    """
    hit = scan.hit
    scan.start(x, y)
    scan.clip(0, 0, x, MAX_INT)
    scan.left_of(0, x, y, side * dx, side * dy)
    while scan.next() >= 0:
        ux, uy = hit[X] - x, hit[Y] - y
        if (ux or uy) >= 0:
            continue
        turn = side * orient(0, 0, dx, dy, ux, uy)
        if turn > 0:
            scan.left_of(0, x, y, side * ux, side * uy)
        elif turn or best < 0 or (abs(ux or uy) - abs(dx or dy) or hit[INDEX] - best) > 0:
            continue
        best, dx, dy = hit[INDEX], ux, uy
        if side > 0 and not ux:  # straight down, and no ray turns farther
            scan.clip(x, y + uy, x, y)
    return best
