"""The relative neighbourhood graph: pq is an edge if no point is nearer to both than they are.

Such an edge joins sites whose Voronoi cells share a side, so only those are tested. Equal distances
remove no edge. Of repeated points the lowest index is the site.
"""

from ._lens import lens_is_empty
from ._neighbours import Edges, Neighbours
from ._port import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .dataset import Dataset

__all__ = ("neighbours", "rng")


def rng(points: "Dataset") -> "Iterator[list[int]]":
    """Yield each edge once, as [p, q] with p < q. **The list is reused.**"""
    return _edges(points, Edges(Neighbours(points, True)), [0, 0])


def _edges(points: "Dataset", walk: Edges, edge: "list[int]") -> "Iterator[list[int]]":
    while walk.advance():
        if lens_is_empty(points, walk.steps.scan, walk.p, walk.q, False):
            edge[0], edge[1] = walk.p, walk.q
            yield edge


def neighbours(points: "Dataset", p: int) -> "Iterator[int]":
    """Yield the sites that p is joined to, counter-clockwise."""
    points._check_index(p)
    return _around(points, Neighbours(points, True), p)


def _around(points: "Dataset", steps: Neighbours, p: int) -> "Iterator[int]":
    first = q = steps.first(p)
    for _ in range(len(points) if first >= 0 else 0):
        if lens_is_empty(points, steps.scan, p, q, False):
            yield q
        q = steps.turn(p, q, 1)
        if q == first:
            return
