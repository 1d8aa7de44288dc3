"""Whole runs on the public datasets."""

from collections.abc import Iterator, Sequence

from flashgeo_host._model.operation import Request

from ._harness import COST_HEADINGS, CYCLES_PER_SECOND, Bench

# The operation, the file, how many of its rows, and the budget.
_RUNS = [
    ("delaunay", "points/d15112.csv", None, None),
    ("delaunay", "points/usa13509.csv", None, None),
    ("delaunay", "points/us_airports.csv", None, None),
    ("delaunay", "points/pcb3038.csv", None, None),
    ("delaunay", "tracks/cerknicko-jezero.gpx", None, None),
    ("delaunay", "tracks/Mojstrovka.gpx", None, None),
    ("voronoi", "points/us_airports.csv", None, None),
    ("emst", "points/pcb3038.csv", None, 16384),
    ("triangulate", "points/pcb3038.csv", None, None),
    ("triangulate", "polygons/arizona.wkt", None, None),
]
_LONG_RUNS = [
    ("emst", "points/d15112.csv", None, 16384),
    ("delaunay", "points/pla85900.csv", None, None),
]


def report(bench: Bench) -> None:
    headings = ("Operation", "Input", "Records", "Seconds", "Cycles a record", *COST_HEADINGS)
    bench.table("Public datasets", headings, _rows(bench))


def _rows(bench: Bench) -> Iterator[Sequence[object]]:
    for name, file, rows, budget in _RUNS + _LONG_RUNS * bench.full:
        if dataset := bench.load(file, rows):
            cost, count = bench.measure(name, dataset, Request(workspace=budget)), len(dataset)
            seconds, source = cost.cycles / CYCLES_PER_SECOND, file.split("/")[1].split(".")[0]
            yield f"`{name}`", source, count, seconds, cost.cycles // count, *cost.cells
