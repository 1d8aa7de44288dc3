"""What a budget buys the s-net where boxes prune nothing: passes over the input, and time."""

from collections.abc import Iterator, Sequence

from flashgeo._store.format import LEAF_RECORDS
from flashgeo._store.source import FILE_SPAN
from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.operation import Request

from ._harness import Bench
from ._inputs import uniform

_KIB = 1024


def report(bench: Bench) -> None:
    count = 1000 if bench.full else 500
    headings = ("Budget", "Boxes", "Workspace, B", "Passes", "Cycles a point")
    title = f"`emst` by the s-net, of {count:,} scattered points in logged order"
    bench.table(title, headings, _rows(bench, count))


def _rows(bench: Bench, count: int) -> Iterator[Sequence[object]]:
    dataset = from_grid_points(uniform(count, 15), keep_order=True)
    one_pass = FILE_SPAN * count / LEAF_RECORDS  # a read for each leaf
    for size, boxes in (16, False), (32, False), (64, False), (64, True):
        cost = bench.measure("emst", dataset, Request("s-net", size * _KIB), boxes=boxes)
        passes = round(cost.read / one_pass)
        yield f"{size} KiB", "yes" if boxes else "no", cost.workspace, passes, cost.cycles // count
