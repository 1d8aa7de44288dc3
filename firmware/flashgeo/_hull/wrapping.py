"""The scans of gift wrapping: where to start, and the next point along the hull."""

from .._exact.signs import orient
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.word import MAX_INT
from .._store.layout import INDEX, X0, X, Y

if TYPE_CHECKING:
    from .._search.scan import Scan
    from .._store.records import Dataset


def first_point(data: "Dataset", scan: "Scan") -> int:
    """The first point by x and then y, or -1 if there is none."""
    hit = scan.hit
    left = data.bounds[X0]
    best = -1
    scan.start_in_order()
    scan.clip(left, 0, left, MAX_INT)
    while scan.next() >= 0:
        best = hit[INDEX]
        scan.clip(left, 0, left, hit[Y] - 1)
    return best


def wrap(data: "Dataset", scan: "Scan", p: int, q: int, side: int, corners: bool) -> int:
    """Turn a ray around the hull point p as far as points go: left if `side` is 1, right if -1.

    The ray starts through q, and no point may lie on its other side; if p is a corner, q may be
    any other point or -1. Of the points on the last ray, this returns the farthest if `corners` is
    set and else the nearest. It returns -1 if all points are at p.
    """
    hit = scan.hit
    px, py = data.x(p), data.y(p)
    qx = qy = 0
    turned = False
    scan.start(px, py)
    if q >= 0:
        qx, qy = data.x(q) - px, data.y(q) - py
        scan.left_of(0, px, py, side * qx, side * qy)
    while scan.next() >= 0:
        x, y = hit[X] - px, hit[Y] - py
        turn = side * orient(0, 0, qx, qy, x, y)
        if turn < 0 or not (x or y):
            continue
        if turn or q < 0:
            scan.left_of(0, px, py, side * x, side * y)
            turned = True
        else:
            new, old = (x if qx else y), qx or qy
            if new == old:
                better = hit[INDEX] < q
            elif (new < 0) != (old < 0):
                # Straight back: half a turn from the starting ray, or the starting ray itself.
                better = not turned
                turned = True
            else:
                better = (abs(new) > abs(old)) == corners
            if not better:
                continue
        q, qx, qy = hit[INDEX], x, y
    return q
