"""The relative neighbourhood graph: pq is an edge if no point is nearer to both than they are.

Equal distances remove no edge. Of repeated points the lowest index is the site.
"""

from ._delaunay.neighbours import Edges, Neighbours
from ._emst.relative import relative_edges, relative_neighbours
from ._runtime.compiler import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._store.records import Dataset

__all__ = ("neighbours", "rng")


def rng(points: "Dataset") -> "Iterator[list[int]]":
    """Yield each edge once, as [p, q] with p < q. **The list is reused.**"""
    return relative_edges(points, Edges(Neighbours(points, True)), [0, 0])


def neighbours(points: "Dataset", p: int) -> "Iterator[int]":
    """Yield the sites that p is joined to, counter-clockwise."""
    points._check_index(p)
    return relative_neighbours(points, Neighbours(points, True), p)
