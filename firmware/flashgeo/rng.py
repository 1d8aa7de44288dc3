"""The relative neighbourhood graph: pq is an edge if no point is nearer to both than they are.

Equal distances remove no edge. Of repeated points the lowest index is the site.
"""

from ._delaunay.neighbours import Edges, Neighbours
from ._emst.edge_order import lens_is_empty
from ._emst.relative import relative_edges, relative_neighbours
from ._runtime.compiler import TYPE_CHECKING
from ._store.pages import TURN
from ._tiles.choice import tiles_pay

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._store.records import Dataset

__all__ = ("neighbours", "rng")


def rng(points: "Dataset", workspace: "int | None" = None) -> "Iterator[list[int]]":
    """Yield each edge once, as [p, q] with p < q. **The list is reused.**

    `workspace` is as for `delaunay`.
    """
    if tiles_pay(points._pages, workspace):
        from ._tiles.operations import tiled_graph

        points._pages.work(TURN)
        tiled = tiled_graph(points, workspace, lens_is_empty)
        if tiled:
            return tiled
    return relative_edges(points, Edges(Neighbours(points, True)), [0, 0])


def neighbours(points: "Dataset", p: int) -> "Iterator[int]":
    """Yield the sites that p is joined to, counter-clockwise."""
    points._check_index(p)
    return relative_neighbours(points, Neighbours(points, True), p)
