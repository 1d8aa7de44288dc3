"""Visibility in constant workspace: section 3 of Barba, Korman, Langerman and Silveira.

This is their Algorithm 1 and Theorem 1.

Each round starts in a direction p in which the visible edge is known. It walks on to the next
vertex r at which the boundary stops advancing around the viewpoint q. That chain and the segments
qp and qr bound the region R, and the chain is visible as far as the first vertex inside R.
"""

from .._exact.signs import orient
from .._polygon.ray import in_front
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import INCONSISTENT
from .._store.layout import END_X, END_Y, INDEX, X, Y
from .view import pace

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .view import View


def walked_edges(view: "View") -> "Iterator[int]":
    """Yield the visible edges counter-clockwise, and then -1. An edge may repeat at once."""
    count = view.count
    px, py = view.start_x, view.start_y
    end_x, end_y = view.end_x, view.end_y
    edge = view.shoot(px, py, 1)
    for _ in range(count + 1):
        # Walk to r. Stopping short of a half turn lets one orientation test compare two angles.
        end_is_near = orient(0, 0, px, py, end_x, end_y) > 0
        last = edge
        view.load(last)
        while True:
            rx, ry = view.bx, view.by
            at_end = end_is_near and orient(0, 0, end_x, end_y, rx, ry) >= 0
            if at_end:
                rx, ry = end_x, end_y
                break
            view.load((last + 1) % count)
            bx, by = view.bx, view.by
            if orient(0, 0, rx, ry, bx, by) <= 0 or orient(0, 0, px, py, bx, by) <= 0:
                break
            last = (last + 1) % count
            pace(view, last)

        blocker = _first_in_region(view, last, rx, ry)
        if blocker >= 0:
            view.load(blocker)
            rx, ry = view.ax, view.ay

        # Report the chain, up to r or to the blocker's shadow.
        yield edge
        while edge != last:
            if blocker >= 0:
                view.load(edge)
                if orient(0, 0, view.bx, view.by, rx, ry) <= 0:
                    break
            edge = (edge + 1) % count
            yield edge

        # Go on from the blocker, or from the shadow of r.
        if at_end and blocker < 0:
            yield -1
            return
        edge = blocker if blocker >= 0 else view.shoot(rx, ry, 1)
        px, py = rx, ry
    raise INCONSISTENT


def _first_in_region(view: "View", last: int, rx: int, ry: int) -> int:
    """Lemma 2: the vertex inside R with the smallest angle, and the nearest of those; or -1.

    The boundary can enter and leave R only across qr, in front of the chain's `last` edge. So scan
    that segment for the edges that enter, and follow each until the boundary leaves again.
    """
    x, y, count = view.x, view.y, view.count
    view.load(last)
    cx, cy = view.ax, view.ay
    dx, dy = view.bx, view.by
    scan = view.ray.aim(x, y, rx, ry)
    view.ray.stop_at(rx, ry, cx + x, cy + y, dx + x, dy + y)
    hit = scan.hit
    best = -1
    best_x = best_y = 0
    steps = count
    while scan.next() >= 0:
        bx, by = hit[END_X] - x, hit[END_Y] - y
        if orient(0, 0, rx, ry, bx, by) >= 0:
            continue
        ax, ay = hit[X] - x, hit[Y] - y
        if (
            orient(0, 0, rx, ry, ax, ay) < 0
            or orient(0, 0, ax, ay, bx, by) >= 0
            or not in_front(bx, by, ax, ay, cx, cy, dx, dy)
        ):
            continue
        vertex = hit[INDEX]
        while True:
            vertex = (vertex + 1) % count
            pace(view, vertex)
            order = orient(0, 0, best_x, best_y, bx, by) if best >= 0 else -1
            if (order or abs(bx or by) - abs(best_x or best_y)) < 0:
                best, best_x, best_y = vertex, bx, by
            view.load(vertex)
            bx, by = view.bx, view.by
            if orient(0, 0, rx, ry, bx, by) >= 0:
                break
            steps -= 1
            if steps < 0:
                raise INCONSISTENT
    return best
