"""The Voronoi diagram, from section 4.2 of Asano, Mulzer, Rote and Wang.

An edge is named by two sites p, q. It lies between their cells, and runs with p's on its left. A
vertex is named by three of the sites nearest to it. Sites on one empty circle have a single vertex,
with no edge of length zero inside. Of repeated points the lowest index is the site.

The functions that return no iterator share a workspace, which the first call on a dataset
allocates. **They return the same list every time.**
"""

from ._neighbours import Edges, Neighbours, check_edge
from ._port import TYPE_CHECKING, const

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .dataset import Dataset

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

_LEFT = const(1)
_RIGHT = const(-1)


class _Shared:
    def __init__(self, points: "Dataset") -> None:
        self.steps = Neighbours(points, True)
        self.pair = [0, 0]
        self.triple = [0, 0, 0]

    def edge(self, p: int, q: int) -> "list[int] | None":
        self.pair[0], self.pair[1] = p, q
        return None if p < 0 or q < 0 else self.pair


def _at_edge(points: "Dataset", p: int, q: int) -> _Shared:
    check_edge(points, p, q)
    shared: _Shared = points._shared(_Shared)
    return shared


def first_vertex(points: "Dataset", p: int) -> "list[int] | None":
    """A vertex [p, q, r] of p's cell, at which the edge p, q ends. None if the cell has none."""
    shared: _Shared = points._shared(_Shared)
    steps, triple = shared.steps, shared.triple
    q = steps.first(p)
    if q < 0:
        return None
    r = steps.apex(p, q, _LEFT)
    if r < 0:
        q, r = steps.apex(p, q, _RIGHT), q
    triple[0], triple[1], triple[2] = p, q, r
    return None if q < 0 else triple


def clockwise_next(points: "Dataset", p: int, q: int) -> "list[int] | None":
    """The next edge clockwise that leaves the start of p, q. None if that lies at infinity."""
    shared = _at_edge(points, p, q)
    return shared.edge(q, shared.steps.apex(q, p, _LEFT))


def counterclockwise_next(points: "Dataset", p: int, q: int) -> "list[int] | None":
    """The next edge counter-clockwise that leaves the start of p, q, or None."""
    shared = _at_edge(points, p, q)
    return shared.edge(shared.steps.apex(p, q, _RIGHT), p)


def next_on_boundary(points: "Dataset", p: int, q: int) -> "list[int] | None":
    """The edge that follows p, q around p's cell. None if p, q ends at infinity."""
    shared = _at_edge(points, p, q)
    return shared.edge(p, shared.steps.apex(p, q, _LEFT))


def edges(points: "Dataset") -> "Iterator[list[int]]":
    """Yield each edge once, as [p, q, s, e]: it runs from the vertex p, q, s to the vertex p, q, e.

    An s or e of -1 lies at infinity, so one of them makes a ray and both a line. **The list is
    reused.**
    """
    return _edges(Edges(Neighbours(points, True)), [0, 0, 0, 0])


def _edges(walk: Edges, edge: "list[int]") -> "Iterator[list[int]]":
    while walk.advance():
        edge[0], edge[1] = walk.p, walk.q
        edge[2], edge[3] = walk.steps.apex(walk.p, walk.q, _RIGHT), walk.left
        yield edge


def cell(points: "Dataset", p: int, box: "tuple[int, ...] | None" = None) -> "Iterator[int]":
    """Yield the sides of one site's cell, counter-clockwise, each as the site beyond it.

    An unbounded cell starts and ends with the sides that reach infinity. With a `box` x0, y0, x1,
    y1 the cell is clipped to it, and -1 to -4 are its right, upper, left and lower side.
    """
    points._check_index(p)
    if box is None:
        return _sides(Neighbours(points, True), p)
    from ._clip import Clipper

    return (side[1] for side in Clipper(points, box).cells(p, p + 1, False, [0, 0]))


def _sides(steps: Neighbours, p: int) -> "Iterator[int]":
    q = start = steps.first(p)
    if q < 0:
        return
    for _ in range(len(steps.points)):
        r = steps.apex(p, q, _RIGHT)
        if r < 0 or r == start:
            break
        q = r
    start = q
    for _ in range(len(steps.points)):
        yield q
        q = steps.turn(p, q, _LEFT)
        if q == start:
            return


def clipped_cells(points: "Dataset", box: "tuple[int, ...]") -> "Iterator[list[int]]":
    """Yield [p, side] for each side of each cell that shares some area with a box.

    The sides are those of `cell(points, p, box)`. **The list is reused.**
    """
    from ._clip import Clipper

    return Clipper(points, box).cells(0, len(points), True, [0, 0])


def corner(
    points: "Dataset", p: int, side: int, other: int, box: "tuple[int, ...]" = ()
) -> "list[int]":
    """Where two sides of p's cell meet, as [x, y] rounded to the grid and kept to small ints."""
    return points._shared(_corners).find(p, side, other, box)


def _corners(points: "Dataset") -> object:
    from ._corners import Corners

    return Corners(points)
