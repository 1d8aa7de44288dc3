"""The default spanning tree in 16 KiB: in logged order, and as the input grows."""

from collections.abc import Iterator, Sequence

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.dataset import Dataset
from flashgeo_host._model.operation import Request

from ._harness import COST_HEADINGS, CYCLES_PER_SECOND, Bench
from ._inputs import grid, track, uniform

_BUDGET = 16 * 1024


def report(bench: Bench) -> None:
    headings = ("Input", "Points", "Seconds", "Cycles a point", *COST_HEADINGS)
    bench.table("`emst` in 16 KiB", headings, _rows(bench))


def _rows(bench: Bench) -> Iterator[Sequence[object]]:
    for label, dataset in _datasets(bench):
        if dataset:
            cost, count = bench.measure("emst", dataset, Request(workspace=_BUDGET)), len(dataset)
            yield label, count, cost.cycles / CYCLES_PER_SECOND, cost.cycles // count, *cost.cells


def _datasets(bench: Bench) -> Iterator[tuple[str, Dataset | None]]:
    scattered = uniform(3000, 20)
    yield "scattered, packed", from_grid_points(scattered)
    yield "scattered, in logged order", from_grid_points(scattered, keep_order=True)
    yield "pcb3038", bench.load("points/pcb3038.csv")
    for count in (2000, 20_000) if bench.full else (2000,):
        yield "uniform", from_grid_points(uniform(count, 20))
        yield "grid", from_grid_points(grid(count, 20))
        yield "track, in logged order", from_grid_points(track(count, 20), keep_order=True)
    for name in ("d15112", "usa13509") if bench.full else ():
        yield name, bench.load(f"points/{name}.csv")
