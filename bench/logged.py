"""Every point operation on the data that a node really has: scattered logs, and tracks."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.dataset import Dataset
from flashgeo_host._model.operation import Request
from flashgeo_host._operations import TABLE

from ._harness import Bench
from ._inputs import clustered, grid, uniform

Row = Sequence[object]
_WORKSPACE = 16 * 1024
_OPERATIONS = [name for name, entry in TABLE.items() if "points" in entry.kinds]
_TILED = "delaunay", "voronoi", "rng", "empty-circle"
_TRACKS = "cerknicko-jezero.gpx", "bg_zeus_ijsselmeer.nmea"


def report(bench: Bench) -> None:
    count = 3000 if bench.full else 500
    headings = ("Operation", "Logged", "Packed", "Logged / packed")
    bench.table(
        f"{count:,} scattered points in 16 KiB, cycles a point",
        headings,
        _pairs(bench, uniform(count, 15), _OPERATIONS),
    )
    for name in _TRACKS if bench.full else _TRACKS[:1]:
        if track := bench.load(f"tracks/{name}"):
            title = f"The {len(track):,} fixes of {name}, cycles a point"
            in_order = track.xy if track.rows is None else track.xy[track.rows.argsort()]
            bench.table(title, headings, _pairs(bench, in_order.tolist(), _OPERATIONS))
    for shape in (clustered, grid) if bench.full else ():
        points = shape(count, 15)
        random.Random(count).shuffle(points)
        title = f"The same for a shuffled set: {shape.__name__}"
        bench.table(title, headings, _pairs(bench, points, _TILED))


def _pairs(bench: Bench, points: Sequence[tuple[int, int]], names: Sequence[str]) -> Iterator[Row]:
    """Each record has one reading. With its checksum or its row, that makes 16 bytes."""
    values = {"reading": list(range(len(points)))}
    log = replace(from_grid_points(points, values=values, keep_order=True), is_log=True)
    packed = from_grid_points(points, values=values)
    for name in names:
        slow, fast = (_cycles(bench, name, dataset) for dataset in (log, packed))
        yield f"`{name}`", slow // len(points), fast // len(points), slow / fast


def _cycles(bench: Bench, name: str, dataset: Dataset) -> int:
    x, y = dataset.xy.sum(axis=0).tolist()
    middle = x // len(dataset), y // len(dataset)
    return bench.measure(name, dataset, Request(None, _WORKSPACE, middle, column=0)).cycles
