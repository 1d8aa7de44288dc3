"""The Voronoi diagram as the dual of the Delaunay steps.

These are the operations of Lemma 4.6 in Asano, Mulzer, Rote and Wang, and the walks made of them.
"""

from .._delaunay.neighbours import Neighbours
from .._delaunay.step import LEFT, RIGHT
from .._runtime.compiler import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._delaunay.neighbours import Edges
    from .._store.records import Dataset
    from .._tiles.edges import TiledEdges


class Diagram:
    """The steps of the single operations, and the lists in which they answer."""

    def __init__(self, points: "Dataset") -> None:
        self.steps = Neighbours(points, True)
        self.pair = [0, 0]
        self.triple = [0, 0, 0]

    def edge(self, p: int, q: int) -> "list[int] | None":
        self.pair[0], self.pair[1] = p, q
        return None if p < 0 or q < 0 else self.pair

    def first_vertex(self, p: int) -> "list[int] | None":
        steps, triple = self.steps, self.triple
        q = steps.first(p)
        if q < 0:
            return None
        r = steps.apex(p, q, LEFT)
        if r < 0:
            q, r = steps.apex(p, q, RIGHT), q
        triple[0], triple[1], triple[2] = p, q, r
        return None if q < 0 else triple


def voronoi_edges(walk: "Edges | TiledEdges", edge: "list[int]") -> "Iterator[list[int]]":
    while walk.advance():
        edge[0], edge[1] = walk.p, walk.q
        edge[2], edge[3] = walk.steps.apex(walk.p, walk.q, RIGHT), walk.left
        yield edge


def cell_sides(steps: Neighbours, p: int) -> "Iterator[int]":
    q = start = steps.first(p)
    if q < 0:
        return
    for _ in range(len(steps.points)):
        r = steps.apex(p, q, RIGHT)
        if r < 0 or r == start:
            break
        q = r
    start = q
    for _ in range(len(steps.points)):
        yield q
        q = steps.turn(p, q, LEFT)
        if q == start:
            return
