"""The operations, tile by tile. Each gives None if its workspace is too small for tiles.

What they need from the layers above is passed in.
"""

from .._delaunay.step import CELLS, FORWARD
from .._delaunay.triangles import triangles_at
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.word import length_above
from .._store.layout import INDEX
from .edges import TiledEdges
from .sites import Tiles
from .star import replay_apex, room_at

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from .._store.records import Dataset

    Records = Iterator[list[int]]


def tiled_triangles(points: "Dataset", workspace: "int | None") -> "Records | None":
    tiles = Tiles(points, FORWARD, workspace)
    tiles.step.tiles = tiles  # type: ignore[attr-defined]
    sites = (tiles.name(p) for p in tiles.sites())
    records = triangles_at(tiles.step, sites, replay_apex, [0, 0, 0])
    return records if tiles.allocate() else None


def tiled_edges(
    points: "Dataset", workspace: "int | None", voronoi_edges: "Callable[..., Records]"
) -> "Records | None":
    tiles = Tiles(points, CELLS, workspace)
    records = _renamed(tiles, voronoi_edges(TiledEdges(tiles), [0, 0, 0, 0]), [0, 0, 0, 0])
    return records if tiles.allocate() else None


def tiled_cells(
    points: "Dataset", workspace: "int | None", clipper: "Any", box: "tuple[int, ...]"
) -> "Records | None":
    tiles = Tiles(points, CELLS, workspace)
    records = _renamed(tiles, clipper(tiles, box).cells(tiles.sites(), True, [0, 0]), [0, 0])
    return records if tiles.allocate() else None


def _renamed(tiles: Tiles, records: "Records", named: "list[int]") -> "Records":
    for record in records:
        for field in range(len(named)):
            named[field] = tiles.name(record[field])
        yield named


def tiled_graph(
    points: "Dataset", workspace: "int | None", lens_is_empty: "Callable[..., bool]"
) -> "Records | None":
    tiles = _LensTiles(points, CELLS, workspace)
    tiles.lens_is_empty = lens_is_empty
    records = tiles.relative_edges(TiledEdges(tiles), [0, 0])
    return records if tiles.allocate() else None


class _LensTiles(Tiles):
    lens_is_empty: "Callable[..., bool]"

    def keep(self, p: int, q: int) -> None:
        """Keep a point of the edge's lens too, so that it is not taken for empty."""
        Tiles.keep(self, p, q)
        if not self.lens_is_empty(self.points, self.scan, p, q, False):
            Tiles.keep(self, p, self.scan.hit[INDEX])

    def relative_edges(self, walk: TiledEdges, edge: "list[int]") -> "Records":
        """A lens that is empty in the copy, but may leave its area, takes a pass of its own."""
        is_empty = self.lens_is_empty
        while walk.advance():
            points, p, q = self.points, walk.p, walk.q
            if is_empty(points, self.scan, p, q, False):
                half_x = (abs(points.x(q) - points.x(p)) >> 1) + 1
                half_y = (abs(points.y(q) - points.y(p)) >> 1) + 1
                is_near = length_above(half_x, half_y) <= room_at(self.words, self.plan.boxes) >> 1
                edge[0], edge[1] = self.name(p), self.name(q)
                if is_near or is_empty(self.whole, self.whole_scan, edge[0], edge[1], False):
                    yield edge
