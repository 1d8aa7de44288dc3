"""The longest time without a call of `on_work`, for every operation and method on hard input.

Each program starts on a fresh board, as a user's would, with its own module imported and the file
open. The time counts from the call to the end, set-up and later imports included, and a result does
not start it anew. A run is cut off after a few seconds.
"""

from __future__ import annotations

import math
import random
import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from flashgeo_host._ingest.pack import from_grid_graph, from_grid_points, from_grid_polygons
from flashgeo_host._model.codec import encode
from flashgeo_host._model.dataset import Dataset
from flashgeo_host._operations import TABLE

from ._harness import Bench
from ._inputs import Points, circle, grid, uniform

_PROGRAM = """
import gc, time
from flashgeo.dataset import from_array, load
from flashgeo.{module} import *
{imports}
class Enough(Exception):
    pass
class Line:
    "A UART at 115,200 baud."
    def write(self, text, at, size):
        time.sleep_us(87 * size)
        return size
def drain(records):
    for _ in records:
        pass
def on_work(may_stop=True):
    global last, longest, calls
    now = time.ticks_us()
    longest = max(longest, time.ticks_diff(now, last))
    last = now
    calls += 1
    if may_stop and time.ticks_diff(now, start) > {microseconds}:
        raise Enough
name = {name!r}
data = {opening}
x, y, x1, y1 = {places}
budget = {budget}
data.on_work = on_work
gc.collect()
longest = calls = 0
start = last = time.ticks_us()
try:
    {call}
    on_work(False)
except Enough:
    pass
result = longest, time.ticks_diff(last, start), calls
"""

# Unless the heap is locked, a large Python frame goes there, after a search past all in use.
_CROWDED = "load(name); others = [bytearray(1000) for _ in range(90)]"

# By name: the module, and what a program does with it.
Programs = dict[str, tuple[str, str]]

_ON_POINTS: Programs = {
    "`hull`": ("hull", "drain(hull(data))"),
    "`delaunay`": ("delaunay", "drain(delaunay(data))"),
    "`delaunay`, with a budget": ("delaunay", "drain(delaunay(data, budget))"),
    "`Sender.send`": ("delaunay", "Sender(Line(), data).send(delaunay(data))"),
    "`voronoi`, edges": ("voronoi", "drain(edges(data))"),
    "`voronoi`, cells": ("voronoi", "drain(clipped_cells(data, data.bounds))"),
    "`voronoi`, corners": (
        "voronoi",
        "drain(corner(data, p, q, s) for p, q, s, _ in edges(data) if s >= 0)",
    ),
    **{
        f"`emst`, {method}": ("emst", f"drain(emst(data, {method!r}, budget))")
        for method in TABLE["emst"].methods
    },
    "`emst`": ("emst", "drain(emst(data))"),
    "`is_tree_edge`": ("emst", "drain(is_tree_edge(data, p - 1, p) for p in range(1, len(data)))"),
    "`rng`": ("rng", "drain(rng(data))"),
    "`empty_circle`": ("empty_circle", "empty_circle(data).radius()"),
    "`enclosing_circle`": ("enclosing_circle", "enclosing_circle(data).radius()"),
    "`nearest`": ("nearest", "nearest(data, x, y)"),
    "`locate`": ("locate", "locate(data, x, y)"),
    "`triangulate`, points": ("triangulate", "drain(triangulate(data))"),
}
_ON_READINGS: Programs = {
    "`interpolate`": ("interpolate", "interpolate(data, x, y, 0, 'mean')"),
    "`reading`": ("repeats", "reading(data, len(data) // 2, 0, 'mean')"),
}
_ON_GRAPHS: Programs = {"`triangulate`, graph": ("triangulate", "drain(triangulate(data))")}
_ON_POLYGONS: Programs = {
    "`triangulate`, polygon": ("triangulate", "drain(triangulate(data))"),
    "`trapezoids`": ("trapezoids", "drain(trapezoids(data))"),
    "`Fence`": ("contains", "Fence(data).location(x, y)"),
    "`Boundary`": ("boundary", "edge = Boundary(data); edge.nearest(x, y); edge.distance()"),
}
_ON_RINGS: Programs = {
    **{
        f"`path`, {method}": (
            "path",
            f"drain(Planner(data, {method!r}, budget).path(x, y, x1, y1))",
        )
        for method in TABLE["path"].methods
    },
    **{
        f"`visibility`, {method}": ("visibility", f"drain(outline(data, x, y, {method!r}))")
        for method in TABLE["visibility"].methods
    },
}


@dataclass(frozen=True)
class _Input:
    """`opening` is code. `places` are x, y, x1, y1: a query, and for a path its end."""

    name: str
    stored: bytes
    programs: Programs
    places: tuple[int, ...]
    opening: str = "load(name)"
    budget: int = 32_000
    seconds: float = 0.6


@dataclass(frozen=True)
class Gaps:
    """Of one run, in milliseconds."""

    longest: float
    mean: float
    source: str


def report(bench: Bench) -> None:
    runs: dict[str, list[Gaps]] = {}
    for source in inputs(bench.full):
        for label in source.programs:
            runs.setdefault(label, []).append(measure(bench, source, label))
    headings = "Program", "Inputs", "Longest gap, ms", "On", "Least mean gap, ms", "On"
    bench.table("Time between calls of `on_work`", headings, _rows(runs))


def _rows(runs: dict[str, list[Gaps]]) -> Iterator[Sequence[object]]:
    for label, gaps in runs.items():
        worst, busiest = max(gaps, key=lambda run: run.longest), min(gaps, key=lambda run: run.mean)
        least = (busiest.mean, busiest.source) if busiest.mean < math.inf else ("", "")
        yield label, len(gaps), worst.longest, worst.source, *least


def measure(bench: Bench, source: _Input, label: str) -> Gaps:
    """A run that is too short for ten calls has no mean to speak of."""
    module, call = source.programs[label]
    program = _PROGRAM.format(
        module=module,
        imports="from flashgeo.frames import Sender" * ("Sender" in call),
        microseconds=int(1e6 * source.seconds),
        name=bench.pico.stage(source.stored),
        opening=source.opening,
        places=source.places,
        budget=source.budget,
        call=call,
    )
    longest, total, calls = bench.pico.execute(program, 3600)
    return Gaps(longest / 1000, total / calls / 1000 if calls >= 10 else math.inf, source.name)


def inputs(full: bool) -> Iterator[_Input]:
    yield from _point_sets()
    yield from _polygons()
    if full:
        yield from _large_inputs()


def _points(
    name: str, points: Points, columns: int = 1, logged: bool = False, **more: object
) -> _Input:
    values = {f"v{column}": [n % 1000 for n in range(len(points))] for column in range(columns)}
    dataset = from_grid_points(points, keep_order=logged, values=values)
    middle = (dataset.xy.min(axis=0) + dataset.xy.max(axis=0)) // 2
    places = (*middle.tolist(), 0, 0)
    return _Input(name, encode(dataset), _ON_POINTS | _ON_READINGS, places, **more)  # type: ignore[arg-type]


def _point_sets() -> Iterator[_Input]:
    no_boxes = "load(name, boxes=False)"
    yield _points("in the cache", uniform(200, 30))
    yield _points("small circle", circle(40, 30))
    yield _points("circle and centre", [*circle(250, 30), (2**29, 2**29)])
    yield _points("grid", grid(225, 30))
    yield _points("repeats", random.Random(1).choices(uniform(5, 30), k=4000), logged=True)
    yield _points("scattered log", uniform(3000, 30), logged=True)
    yield _points("32 columns", uniform(600, 30), 32, logged=True)
    yield _points(
        "no boxes, all cached", uniform(3000, 15), opening=no_boxes.replace(")", ", cache=32_000)")
    )
    yield _points(
        "large cache",
        uniform(12_000, 30),
        logged=True,
        opening="load(name, cache=90_000)",
        budget=48_000,
    )
    yield _points("crowded heap", [*circle(100, 30), *uniform(100, 29)], opening=_CROWDED)
    bare = b"".join(struct.pack("<2h", *point) for point in uniform(3000, 15))
    opening = "from_array(open(name, 'rb').read())"
    yield _Input("bare buffer", bare, _ON_POINTS, (2**14, 2**14, 0, 0), opening)


def _ring(
    name: str, ring: Points, start: tuple[int, int], end: tuple[int, int], **more: object
) -> _Input:
    stored = encode(from_grid_polygons([[ring]]))
    return _Input(name, stored, _ON_POLYGONS | _ON_RINGS, (*start, *end), **more)  # type: ignore[arg-type]


def _comb(teeth: int) -> Points:
    rng = random.Random(teeth)
    tops = [(1000 * n, 50_000 + n % 2 * rng.randrange(30_000, 40_000)) for n in range(2 * teeth)]
    return [(0, 0), (2000 * teeth, 0), *tops[::-1]]


def _spiral(turns: int, steps: int) -> Points:
    def wall(offset: float) -> Points:
        radii = ((offset + n / steps) / (turns + 3) * 2**29 for n in range(turns * steps))
        return [
            (
                int(2**29 + radius * math.cos(math.tau * n / steps)),
                int(2**29 + radius * math.sin(math.tau * n / steps)),
            )
            for n, radius in enumerate(radii)
        ]

    return wall(2.5) + wall(2)[::-1]


def _polygons() -> Iterator[_Input]:
    for name, ring in ("small spiral", _spiral(6, 20)), ("spiral", _spiral(12, 120)):
        yield _ring(name, ring, ring[0], ring[len(ring) // 2], seconds=1.5)
    for name, teeth in ("small comb", 100), ("comb", 1500):
        ring = _comb(teeth)
        yield _ring(name, ring, (1000 * teeth, 100), ring[2], seconds=1.5)
    ring = _comb(300)
    yield _ring("comb, crowded heap", ring, (300_000, 100), ring[2], opening=_CROWDED, seconds=1.5)
    opening = _CROWDED.replace("name", "name, boxes=False")
    ring = [(y, x) for x, y in ring]
    yield _ring("comb on its side, no boxes", ring, ring[3], ring[-2], opening=opening)
    ring = circle(3000, 30)
    yield _ring("round", ring, (2**29, 2**29), ring[0], seconds=1.5)
    yield _ring(
        "round, no boxes", ring, (2**29, 2**29), ring[0], opening="load(name, False, 32_000)"
    )
    holes = [[(x + 10, y + 10), (x + 10, y + 90), (x + 90, y + 20)] for x, y in grid(400, 15)]
    shell = [(0, 0), (2**15, 0), (2**15, 2**15), (0, 2**15)]
    yield _Input(
        "400 holes", encode(from_grid_polygons([[shell, *holes]])), _ON_POLYGONS, (5, 5, 0, 0)
    )
    graph: Dataset = from_grid_graph(uniform(3000, 30), [(0, 1)])
    yield _Input("lone vertices", encode(graph), _ON_GRAPHS, (0, 0, 0, 0))


def _large_inputs() -> Iterator[_Input]:
    """These run for long enough to reach the later phases of the methods with a budget."""

    def only(label: str, source: _Input) -> _Input:
        return replace(source, programs={label: source.programs[label]})

    yield _points("50,000 points", uniform(50_000, 30), budget=130_000)
    line = [(n * n % 7 + 9 * n, n % 2) for n in range(30_000)]
    yield only("`emst`, boruvka", _points("30,000 in a row", line, budget=150_000, seconds=40))
    yield only("`emst`, s-net", _points("grid of 900", grid(900, 15), budget=130_000, seconds=40))
    ring = _spiral(12, 120)
    yield only(
        "`path`, partition", _ring("whole spiral", ring, ring[0], ring[len(ring) // 2], seconds=40)
    )
