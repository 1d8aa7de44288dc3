"""Join the visible edges into a polygon, so that every method gives the same corners."""

from .._exact.signs import orient
from .._runtime.compiler import TYPE_CHECKING
from .view import View, pace

if TYPE_CHECKING:
    from collections.abc import Iterator


def view_corners(view: View, edges: "Iterator[int]", corner: "list[int]") -> "Iterator[list[int]]":
    count = view.count
    first = previous = next(edges)
    if view.ahead >= 0:
        if view.vertex >= 0:
            corner[0], corner[1] = view.vertex, -1
            yield corner
        yield _meet(view, view.ahead, first, 0, corner)
    for edge in edges:
        if edge < 0:  # the end of the view
            if view.ahead >= 0:
                yield _meet(view, view.behind, previous, 1, corner)
                continue
            edge = first
        end = (previous + 1) % count
        if edge == end:
            pace(view, edge)
            corner[0], corner[1] = end, -1
            yield corner
        elif edge != previous:
            # A window. Its near end is an end of the nearer edge, and casts its far end.
            near = end if view.hides(previous, edge) else edge
            yield _meet(view, near, previous, 1, corner)
            yield _meet(view, near, edge, 0, corner)
        previous = edge


def _meet(view: View, vertex: int, edge: int, end: int, corner: "list[int]") -> "list[int]":
    """Where the line of sight through a vertex meets an edge: at its `end` (0 or 1), or inside."""
    own = (edge + end) % view.count
    if own != vertex:
        view.load(vertex)
        x, y = view.ax, view.ay
        view.load(own)
        if orient(0, 0, x, y, view.ax, view.ay):
            corner[0], corner[1] = vertex, edge
            return corner
    corner[0], corner[1] = own, -1
    return corner
