"""The Voronoi diagram, from section 4.2 and Lemma 4.6 of Asano, Mulzer, Rote and Wang.

An edge is named by two sites p, q. It lies between their cells, and runs with p's on its left. A
vertex is named by three of the sites nearest to it. Sites on one empty circle have a single vertex,
with no edge of length zero inside. Of repeated points the lowest index is the site.

The functions that return no iterator share a workspace, which the first call on a dataset
allocates. **They return the same list every time.**
"""

from ._delaunay.neighbours import Edges, Neighbours, check_edge
from ._delaunay.step import LEFT, RIGHT
from ._runtime.compiler import TYPE_CHECKING
from ._store.pages import TURN
from ._tiles.choice import tiles_pay
from ._voronoi.diagram import Diagram, cell_sides, voronoi_edges

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._store.records import Dataset

__all__ = (
    "cell",
    "clipped_cells",
    "clockwise_next",
    "corner",
    "counterclockwise_next",
    "edges",
    "first_vertex",
    "next_on_boundary",
)


def _at_edge(points: "Dataset", p: int, q: int) -> Diagram:
    check_edge(points, p, q)
    shared: Diagram = points._shared(Diagram)
    return shared


def _in_tiles(points: "Dataset", workspace: "int | None") -> bool:
    return tiles_pay(points._pages, workspace)


def first_vertex(points: "Dataset", p: int) -> "list[int] | None":
    """A vertex [p, q, r] of p's cell, at which the edge p, q ends. None if the cell has none."""
    shared: Diagram = points._shared(Diagram)
    return shared.first_vertex(p)


def clockwise_next(points: "Dataset", p: int, q: int) -> "list[int] | None":
    """The next edge clockwise that leaves the start of p, q. None if that lies at infinity."""
    shared = _at_edge(points, p, q)
    return shared.edge(q, shared.steps.apex(q, p, LEFT))


def counterclockwise_next(points: "Dataset", p: int, q: int) -> "list[int] | None":
    """The next edge counter-clockwise that leaves the start of p, q, or None."""
    shared = _at_edge(points, p, q)
    return shared.edge(shared.steps.apex(p, q, RIGHT), p)


def next_on_boundary(points: "Dataset", p: int, q: int) -> "list[int] | None":
    """The edge that follows p, q around p's cell. None if p, q ends at infinity."""
    shared = _at_edge(points, p, q)
    return shared.edge(p, shared.steps.apex(p, q, LEFT))


def edges(points: "Dataset", workspace: "int | None" = None) -> "Iterator[list[int]]":
    """Yield each edge once, as [p, q, s, e]: it runs from the vertex p, q, s to the vertex p, q, e.

    An s or e of -1 lies at infinity, so one of them makes a ray and both a line. **The list is
    reused.** `workspace` is as for `delaunay`.
    """
    if _in_tiles(points, workspace):
        from ._tiles.operations import tiled_edges

        points._pages.work(TURN)
        tiled = tiled_edges(points, workspace, voronoi_edges)
        if tiled:
            return tiled
    return voronoi_edges(Edges(Neighbours(points, True)), [0, 0, 0, 0])


def cell(points: "Dataset", p: int, box: "tuple[int, ...] | None" = None) -> "Iterator[int]":
    """Yield the sides of one site's cell, counter-clockwise, each as the site beyond it.

    An unbounded cell starts and ends with the sides that reach infinity. With a `box` x0, y0, x1,
    y1 the cell is clipped to it, and -1 to -4 are its right, upper, left and lower side.
    """
    points._check_index(p)
    if box is None:
        return cell_sides(Neighbours(points, True), p)
    from ._voronoi.clip import Clipper

    points._pages.work(TURN)
    clipper = Clipper(Neighbours(points, True), box)
    return (side[1] for side in clipper.cells((p,), False, [0, 0]))


def clipped_cells(
    points: "Dataset", box: "tuple[int, ...]", workspace: "int | None" = None
) -> "Iterator[list[int]]":
    """Yield [p, side] for each side of each cell that shares some area with a box.

    The sides are those of `cell(points, p, box)`. **The list is reused.** `workspace` is as for
    `delaunay`: it may change the order of the cells, but each one's sides still come together.
    """
    from ._voronoi.clip import Clipper

    points._pages.work(TURN)
    if _in_tiles(points, workspace):
        from ._tiles.operations import tiled_cells

        points._pages.work(TURN)
        tiled = tiled_cells(points, workspace, Clipper, box)
        if tiled:
            return tiled
    return Clipper(Neighbours(points, True), box).cells(range(len(points)), True, [0, 0])


def corner(
    points: "Dataset", p: int, side: int, other: int, box: "tuple[int, ...]" = ()
) -> "list[int]":
    """Where two sides of p's cell meet, as [x, y] rounded to the grid and kept to small ints."""
    return points._shared(_corners).find(p, side, other, box)


def _corners(points: "Dataset") -> object:
    from ._voronoi.corners import Corners

    points._pages.work(TURN)
    return Corners(points)
