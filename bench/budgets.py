"""What RAM buys a spanning tree, by each named method."""

from collections.abc import Iterator, Sequence

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.operation import Request

from ._harness import Bench
from ._inputs import uniform

Row = Sequence[object]
_KIB = 1024


def report(bench: Bench) -> None:
    headings = ("Method", "Workspace, B", "Cycles a point")
    bench.table("`emst` of 300 uniform points", headings, _trees(bench))


def _trees(bench: Bench) -> Iterator[Row]:
    dataset = from_grid_points(uniform(300, 15))
    walk = bench.measure("emst", dataset, Request("face-walk"))
    yield "face-walk", walk.workspace, walk.cycles // 300
    # The open file, the cache and the link need as much under any method, so these come on top.
    for size in (2, 8, 32):
        cost = bench.measure("emst", dataset, Request("s-net", walk.workspace + size * _KIB))
        yield f"s-net, {size} KiB more", cost.workspace, cost.cycles // 300
    cost = bench.measure("emst", dataset, Request("boruvka"))
    yield "boruvka", cost.workspace, cost.cycles // 300
