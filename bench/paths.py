"""What a partition buys for shortest paths: in an office, and along a bent corridor."""

from collections.abc import Iterator, Sequence

from flashgeo_host._ingest.pack import from_grid_polygons
from flashgeo_host._verify.polygons.path import check_path

from ._harness import Bench
from ._timing import time_queries
from .queries import time_paths

Row = Sequence[object]
_BUDGETS = None, 2304, 4096  # None for the cone
_FLOOR = 400  # vertices


def report(bench: Bench) -> None:
    headings = ("Method", "Boxes", "Workspace, B", "Set-up, ms", "Median, ms", "Worst, ms")
    bench.table("`path` on office_604", headings, _office(bench))
    headings = ("Method", "Set-up, ms", "Query, ms", "Read by the query, B")
    bench.table("`path` along a bent corridor, with no boxes", headings, _corridor(bench))


def _method(budget: int | None) -> str:
    return "partition" if budget else "cone"


def _label(budget: int | None) -> str:
    return f"partition in {budget:,} B" if budget else "cone"


def _office(bench: Bench) -> Iterator[Row]:
    floor = bench.load("polygons/office_604.geojson")
    if not floor:
        return
    for boxes in True, False:
        for budget in _BUDGETS:
            timing = time_paths(bench, floor, 11, _method(budget), budget, boxes)
            figures = timing.workspace, timing.setup, timing.median, timing.worst
            yield _label(budget), "yes" if boxes else "no", *figures


def _corridor(bench: Bench) -> Iterator[Row]:
    """The floor is a parabola, and the path turns at each of its vertices."""
    floor = [(1000 * n, 2 * n * (_FLOOR - 1 - n)) for n in range(_FLOOR)]
    ceiling = [(x, y + _FLOOR**2 // 2) for x, y in floor]
    corridor, start, end = from_grid_polygons([[floor + ceiling[::-1]]]), floor[0], floor[-1]
    for budget in _BUDGETS:
        timing = time_queries(
            bench,
            corridor,
            [(*start, *end)],
            "from flashgeo.path import Planner",
            f"planner = Planner(data, {_method(budget)!r}, {budget}); read = data.bytes_read",
            "list(planner.path(x, y, x1, y1))",
            answer="(answer, data.bytes_read - read)",
            locked=False,
            boxes=False,
        )
        ((corners, read),) = timing.answers
        check_path(corridor, start, end, [(vertex,) for vertex in corners])
        yield _label(budget), timing.setup, timing.worst, read
