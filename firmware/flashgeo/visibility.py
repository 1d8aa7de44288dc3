"""The visibility polygon of a point in a simple polygon, in three ways that give one result."""

from ._runtime.compiler import TYPE_CHECKING
from ._store.pages import TURN
from ._visibility.corners import view_corners
from ._visibility.view import View
from ._visibility.walk import walked_edges

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._store.records import Dataset

__all__ = ("outline", "visibility")


def visibility(polygon: "Dataset", x: int, y: int, method: str = "walk") -> "Iterator[list[int]]":
    """Yield the corners of what is seen from x, y, counter-clockwise, each as [vertex, edge].

    With an edge of -1 the corner is the vertex itself. Otherwise it is the vertex's shadow, where
    the line of sight through the vertex meets that edge. **The same list is yielded each time.**

    The viewpoint may lie on the boundary. Lines of sight of no width are left out. `method` is
    "walk", "random-split" or "median-split".
    """
    view = View(polygon, x, y)
    return view_corners(view, _visible_edges(view, method), [0, 0])


def outline(polygon: "Dataset", x: int, y: int, method: str = "walk") -> "Iterator[list[int]]":
    """Yield the same corners as [x, y], rounded to the grid. **The list is reused.**"""
    from ._visibility.shadows import positions

    polygon._pages.work(TURN)
    view = View(polygon, x, y)
    return positions(view, view_corners(view, _visible_edges(view, method), [0, 0]))


def _visible_edges(view: View, method: str) -> "Iterator[int]":
    if method == "walk":
        return walked_edges(view)
    if method in ("random-split", "median-split"):
        view.pages.work(TURN)
        from ._visibility.split import split_edges

        view.pages.work(TURN)
        return split_edges(view, method == "random-split")
    raise ValueError("the method must be 'walk', 'random-split' or 'median-split'")
