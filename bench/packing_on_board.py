"""What `pack` costs on the board, and how queries on its copy compare with those on the host's."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from flashgeo_host import Board
from flashgeo_host._device.device import Emulated
from flashgeo_host._geometry.order import spatial_order
from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.codec import decode, encode
from flashgeo_host._model.dataset import Dataset
from flashgeo_host._model.grid import Grid
from flashgeo_host._model.projection import Projection
from flashgeo_host._model.records import project

from ._harness import Bench
from ._inputs import Points, clustered, in_bounds, track, uniform
from ._timing import time_queries

_COUNT = 20_000
_CENTRE = 85_400_000, 473_700_000
_PART_RECORDS = 2560

# Every so often the heap is collected and measured, and the time that this takes is left out.
_PACK = """
import gc, os, time
from flashgeo.dataset import load
from flashgeo.pack import pack
def on_work():
    global last, longest, total, calls, heap
    gap = time.ticks_diff(time.ticks_us(), last)
    longest, total, calls = max(longest, gap), total + gap, calls + 1
    if not calls % 40:
        gc.collect()
        heap = max(heap, gc.mem_alloc())
    last = time.ticks_us()
load("log.fgeo", check=False).close()
last = longest = total = calls = heap = 0
gc.collect()
before = gc.mem_alloc()
with load("log.fgeo") as points:
    points.on_work = on_work
    gc.collect()
    opened, last = gc.mem_alloc(), time.ticks_us()
    pack(points, "copy.fgeo"{arguments})
    on_work()
result = total / 1e6, heap - opened, heap - before, longest / 1000, os.stat("copy.fgeo")[6]
"""
_FILL = """
import os
with open("ballast", "wb") as file:
    for _ in range(os.statvfs(".")[4] - {free} // 4096):
        file.write(bytes(4088))
"""


def report(bench: Bench) -> None:
    headings = "Log", "Seconds", "Heap, B", "With the log's", "Gap, ms", "Copy, B", "Erased / copy"
    bench.table(f"Packing a log of {_COUNT:,} points on the board", headings, _packing(bench))
    headings = "Points", "Ordered", "`delaunay`, cycles a point", "`nearest`, ms"
    bench.table("Queries on 1,000 points", headings, _queries(bench))


def _log(points: Points) -> Dataset:
    return replace(from_grid_points(points, keep_order=True), rows=None, is_log=True)


def _log_of_fixes(points: Points) -> Dataset:
    """With times and a reading."""
    log = from_grid_points(points, keep_order=True, values={"volts": [x % 999 for x, _ in points]})
    grid = Grid((-(2**29), -(2**29)), 3, Projection.centred(*_CENTRE, 3, 7))
    fixes, times = log.xy + _CENTRE, 1000 * (1_800_000_000 + np.arange(len(log), dtype=np.int64))
    xy = project(fixes, grid)
    return replace(log, rows=None, is_log=True, xy=xy, fixes=fixes, grid=grid, times=times)


def _store(bench: Bench, log: Dataset, in_parts: bool = False) -> None:
    files = bench.pico.files
    for name in files.listing().keys() & {"log.fgeo", "copy.fgeo", "ballast"}:
        Board(bench.pico).rm(name)
    if not in_parts:
        files.write("log.fgeo", encode(log))
    for first in range(0, len(log) * in_parts, _PART_RECORDS):
        part = log.take(np.arange(len(log))[first : first + _PART_RECORDS])
        files.write(f"log.fgeo/{first:012}.fgeo", encode(replace(part, rows=None)))


def _pack(bench: Bench, log: Dataset, arguments: str = "") -> Sequence[object]:
    """The copy must be the host's, byte for byte."""
    pico = bench.pico
    assert isinstance(pico, Emulated)
    before = pico.emulator.counts()["erased_bytes"]
    *figures, size = pico.execute(_PACK.format(arguments=arguments), 3600)
    erased = pico.emulator.counts()["erased_bytes"] - before
    due = replace(log.take(spatial_order(log.xy)), is_log=False, fixes=None)
    assert pico.files.holds("copy.fgeo", encode(due))
    pico.files.remove("copy.fgeo")
    return *figures, size, erased / size


def _packing(bench: Bench) -> Iterator[Sequence[object]]:
    _store(bench, log := _log(uniform(_COUNT, 30)))
    yield "scattered", *_pack(bench, log)
    yield "that, with `workspace=16384`", *_pack(bench, log, ", 16384")
    bench.pico.execute(_FILL.format(free=13 * _COUNT + 40_000), 600)
    yield "that, with room for the copy alone", *_pack(bench, log)
    _store(bench, log := _log(clustered(_COUNT, 30)))
    yield "clusters", *_pack(bench, log)
    _store(bench, log := _log(random.Random(1).choices(uniform(3, 30), (1, 1, 18), k=_COUNT)))
    yield "repeats of 3 places", *_pack(bench, log)
    _store(bench, log := _log_of_fixes(track(_COUNT, 20)))
    yield "a track of fixes, times and readings", *_pack(bench, log)
    _store(bench, log := _log_of_fixes(uniform(_COUNT, 20)), in_parts=True)
    yield "such records, scattered, with a limit", *_pack(bench, log)


def _queries(bench: Bench) -> Iterator[Sequence[object]]:
    for shape in uniform, clustered, track:
        points = shape(1000, 30)
        _store(bench, _log(points))
        bench.pico.execute(_PACK.format(arguments=""), 600)
        copy = decode(bench.pico.files.read("copy.fgeo"))
        for name, dataset in ("on the board", copy), ("on the host", from_grid_points(points)):
            imports, call = "from flashgeo.nearest import nearest", "nearest(data, x, y)"
            queries = in_bounds(dataset, 50)
            timing = time_queries(bench, dataset, queries, imports, "nearest(data, 0, 0)", call)
            cycles = bench.measure("delaunay", dataset).cycles // len(points)
            yield shape.__name__, name, cycles, timing.median
    for name in "log.fgeo", "copy.fgeo":
        bench.pico.files.remove(name)
