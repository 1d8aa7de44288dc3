"""The time of one query, with the file already open. Every answer is verified."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from flashgeo_host._model.dataset import Column, Dataset
from flashgeo_host._operations import TABLE
from flashgeo_host._verify.points.queries import check_interpolation, check_nearest
from flashgeo_host._verify.polygons.path import check_path
from flashgeo_host._verify.polygons.visibility import check_visibility
from flashgeo_host._verify.rings import location

from ._harness import Bench
from ._inputs import in_bounds, inside
from ._timing import Timing, time_queries

Row = Sequence[object]

_HEAP = {"heap locked": True, "heap unlocked": False}


def report(bench: Bench) -> None:
    headings = (
        "Query",
        "Input",
        "Queries",
        "Median, ms",
        "Worst, ms",
        "Set-up, ms",
    )
    bench.table("Single queries", headings, _rows(bench))


def _row(name: str, source: str, timing: Timing) -> Row:
    return (
        name,
        source,
        len(timing.answers),
        timing.median,
        timing.worst,
        timing.setup,
    )


def _rows(bench: Bench) -> Iterator[Row]:
    if points := bench.load("points/d15112.csv"):
        yield from _point_rows(bench, points)
    if fence := bench.load("polygons/brazil.geojson"):
        places = in_bounds(fence, 51)
        imports, call = "from flashgeo.contains import Fence", "fence.location(x, y)"
        setup = "fence = Fence(data)"
        due = [("boundary", "inside", "outside")[location(fence, place)] for place in places]
        for heap, locked in _HEAP.items():
            timing = time_queries(bench, fence, places, imports, setup, call, locked=locked)
            assert timing.answers == due
            yield _row(f"inside test, {heap}", "brazil", timing)
    if floor := bench.load("polygons/office_604.geojson"):
        places = inside(floor, 31)
        imports = "from flashgeo.visibility import visibility\n"
        for method in TABLE["visibility"].methods:
            call = f"[tuple(corner) for corner in visibility(data, x, y, method={method!r})]"
            warm = f"kept = visibility(data, *{places[0]}, method={method!r})"
            timing = time_queries(bench, floor, places, imports, warm, call, locked=False)
            for place, corners in zip(places, timing.answers, strict=True):
                check_visibility(floor, place, corners)
            yield _row(f"`visibility`, {method}", "office_604", timing)
        yield _row("`path`, cone", "office_604", time_paths(bench, floor, 31, "cone", None, True))


def _point_rows(bench: Bench, points: Dataset) -> Iterator[Row]:
    column = Column("made up", 0, 0, np.arange(len(points), dtype=np.int64) * 7919 % 1000)
    points, places = replace(points, columns=(column,)), in_bounds(points, 101)
    imports = "from flashgeo.nearest import nearest"
    setup, call = "nearest(data, 0, 0)", "nearest(data, x, y)"
    for heap, locked in _HEAP.items():
        timing = time_queries(bench, points, places, imports, setup, call, locked=locked)
        for place, index in zip(places, timing.answers, strict=True):
            check_nearest(points.points, place, [(index,)])
        yield _row(f"`nearest`, {heap}", "d15112", timing)

    imports = "from flashgeo.interpolate import interpolate, _Workspace"
    setup = "interpolate(data, 0, 0); record = data._shared(_Workspace).record"
    call, answer = "interpolate(data, x, y)", "(answer, record[2:])"
    for heap, locked in _HEAP.items():
        timing = time_queries(
            bench, points, places, imports, setup, call, answer=answer, locked=locked
        )
        for place, (value, corners) in zip(places, timing.answers, strict=True):
            record = int(value is not None), value or 0, *corners
            check_interpolation(points.points, column, place, [record])
        yield _row(f"`interpolate`, {heap}", "d15112", timing)


def time_paths(
    bench: Bench, floor: Dataset, count: int, method: str, workspace: int | None, boxes: bool
) -> Timing:
    places = inside(floor, 2 * count)
    trips = [(*start, *end) for start, end in zip(places[::2], places[1::2], strict=True)]
    parts = bench.pico.firmware.files_of(["_runtime.budget", "_path.pieces"])
    imports = f"from flashgeo.path import Planner\nfrom flashgeo import {', '.join(parts)}"
    setup = f"planner = Planner(data, {method!r}, {workspace})"
    timing = time_queries(
        bench,
        floor,
        trips,
        imports,
        setup,
        "list(planner.path(x, y, x1, y1))",
        locked=False,
        boxes=boxes,
    )
    for (x0, y0, x1, y1), corners in zip(trips, timing.answers, strict=True):
        check_path(floor, (x0, y0), (x1, y1), [(vertex,) for vertex in corners])
    return timing
