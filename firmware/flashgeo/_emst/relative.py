"""The relative neighbourhood graph, of section 2 in Banyassady, Barba and Mulzer.

Its edges join sites whose Voronoi cells share a side, so only those have their lens tested.
"""

from .._delaunay.neighbours import Edges, Neighbours
from .._delaunay.step import LEFT
from .._runtime.compiler import TYPE_CHECKING
from .edge_order import lens_is_empty

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._store.records import Dataset


def relative_edges(points: "Dataset", walk: Edges, edge: "list[int]") -> "Iterator[list[int]]":
    while walk.advance():
        if lens_is_empty(points, walk.steps.scan, walk.p, walk.q, False):
            edge[0], edge[1] = walk.p, walk.q
            yield edge


def relative_neighbours(points: "Dataset", steps: Neighbours, p: int) -> "Iterator[int]":
    first = q = steps.first(p)
    for _ in range(len(points) if first >= 0 else 0):
        if lens_is_empty(points, steps.scan, p, q, False):
            yield q
        q = steps.turn(p, q, LEFT)
        if q == first:
            return
