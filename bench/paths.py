"""What a partition buys for shortest paths."""

from collections.abc import Iterator, Sequence

from ._harness import Bench
from .queries import time_paths

Row = Sequence[object]


def report(bench: Bench) -> None:
    headings = ("Method", "Boxes", "Workspace, B", "Set-up, ms", "Median, ms", "Worst, ms")
    bench.table("`path` on office_604", headings, _paths(bench))


def _paths(bench: Bench) -> Iterator[Row]:
    floor = bench.load("polygons/office_604.geojson")
    for boxes in (True, False) if floor else ():
        for size in (None, 2304, 2560, 4096):
            assert floor
            timing = time_paths(bench, floor, 11, "partition" if size else "cone", size, boxes)
            method = f"partition in {size:,} B" if size else "cone"
            yield (
                method,
                "yes" if boxes else "no",
                timing.workspace,
                timing.setup,
                timing.median,
                timing.worst,
            )
