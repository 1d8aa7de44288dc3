"""The visibility polygon of a point in a simple polygon, after Barba, Korman, Langerman, Silveira.

A method finds the visible edges in order. This module joins them into the polygon, so that every
method gives the same corners.
"""

from ._exact import orient
from ._port import TYPE_CHECKING
from ._view import View

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .dataset import Dataset

__all__ = ("outline", "visibility")


def visibility(polygon: "Dataset", x: int, y: int, method: str = "walk") -> "Iterator[list[int]]":
    """Yield the corners of what is seen from x, y, counter-clockwise, each as [vertex, edge].

    With an edge of -1 the corner is the vertex itself. Otherwise it is the vertex's shadow, where
    the line of sight through the vertex meets that edge. **The same list is yielded each time.**

    The viewpoint may lie on the boundary. Lines of sight of no width are left out. `method` is
    "walk", "random-split" or "median-split".
    """
    view = View(polygon, x, y)
    return _corners(view, _visible_edges(view, method), [0, 0])


def outline(polygon: "Dataset", x: int, y: int, method: str = "walk") -> "Iterator[list[int]]":
    """Yield the same corners as [x, y], rounded to the grid. **The list is reused.**"""
    from ._shadow import positions
    from ._wide import Wide

    view = View(polygon, x, y)
    return positions(view, _corners(view, _visible_edges(view, method), [0, 0]), Wide(5, 94))


def _visible_edges(view: View, method: str) -> "Iterator[int]":
    if method == "walk":
        from . import _sight_walk

        return _sight_walk.visible_edges(view)
    if method not in ("random-split", "median-split"):
        raise ValueError("the method must be 'walk', 'random-split' or 'median-split'")
    from ._sight_split import levels, visible_edges

    depth = 2 * levels(view.count) + 2
    if method == "random-split":
        from ._sight_random import RandomPivots

        return visible_edges(view, RandomPivots(), depth)
    from ._sight_median import MedianPivots

    return visible_edges(view, MedianPivots(levels(view.count // 16 + 2)), depth)


def _corners(view: View, edges: "Iterator[int]", corner: "list[int]") -> "Iterator[list[int]]":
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
