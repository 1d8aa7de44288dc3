"""How `emst`, `triangulate` and `trapezoids` grow, from 2,000 records to 20,000 with 16 KiB."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator, Sequence

from flashgeo_host._device import Device, open_device
from flashgeo_host._ingest.pack import from_grid_points, from_grid_polygons
from flashgeo_host._model.codec import encode
from flashgeo_host._model.dataset import Dataset
from flashgeo_host._model.operation import Request
from flashgeo_host._operations import find

from ._harness import Bench
from ._inputs import Points, grid, uniform

_REQUEST = Request(workspace=16 * 1024)
_SIZES = 2000, 20_000
_RUNS = 5  # of which the fastest counts, as the virtual board shares its processor
_PUBLIC = (
    "points/pcb3038.csv",
    "polygons/arizona.wkt",
    "polygons/holes_issue35.geojson",
    "pslg/la.poly",
)
_LARGE_PUBLIC = "points/d15112.csv", "points/usa13509.csv", "polygons/brazil.geojson"


def spiral(count: int, steps: int) -> Dataset:
    """A corridor that winds outwards, with so many edges to a turn of each wall."""
    scale = 2**28 / (count / 2 + 2 * steps)
    walls: list[Points] = [[], []]
    for step in range(count // 2):
        for wall, radius in zip(walls, (step + steps, step + 1.5 * steps), strict=True):
            place = scale * radius * 1j ** (4 * step / steps)
            wall.append((2**28 + round(place.real), 2**28 + round(place.imag)))
    return from_grid_polygons([[walls[0] + walls[1][::-1]]])


def holes(count: int, shuffled: bool) -> Dataset:
    """Square holes in rows; or each moved a little, and stored in any order."""
    rng, side = random.Random(count), math.isqrt(count // 5 - 1) + 1
    corners = [(100 + n % side * 1000, 100 + n // side * 1000) for n in range(count // 5)]
    if shuffled:
        corners = [(x + rng.randrange(400), y + rng.randrange(400)) for x, y in corners]
        rng.shuffle(corners)
    squares = [(0, 0, 1000 * side), *((x, y, 400) for x, y in corners)]
    return from_grid_polygons(
        [[[(x, y), (x + a, y), (x + a, y + a), (x, y + a)] for x, y, a in squares]]
    )


INPUTS: dict[str, Callable[[int], Dataset]] = {
    "uniform points": lambda count: from_grid_points(uniform(count, 30)),
    "the same in logged order": lambda count: from_grid_points(uniform(count, 30), keep_order=True),
    "grid": lambda count: from_grid_points(grid(count, 30)),
    "spiral, 100 edges a turn": lambda count: spiral(count, 100),
    "spiral, 20 edges a turn": lambda count: spiral(count, 20),
    "holes in rows": lambda count: holes(count, False),
    "holes in any order": lambda count: holes(count, True),
}


def report(bench: Bench) -> None:
    headings = "Operation", "Input", "2,000 records, ms", "20,000 records, ms", "Ratio"
    with open_device("virtual") as virtual:
        bench.table("Growth on the virtual board", headings, _growth(virtual, _RUNS))
    if bench.full:
        bench.table("Growth on the emulated RP2040", headings, _growth(bench.pico, 1))
    headings = "Input", "Records", "Cycles a record", "Workspace, B"
    bench.table("`triangulate` with default arguments", headings, _public(bench))


def _growth(device: Device, runs: int) -> Iterator[Sequence[object]]:
    for label, make in INPUTS.items():
        datasets = [make(count) for count in _SIZES]
        for name in "emst", "triangulate", "trapezoids":
            if datasets[0].kind in find(name).kinds:
                small, large = (_milliseconds(device, name, data, runs) for data in datasets)
                yield f"`{name}`", label, small, large, large / small


def _milliseconds(device: Device, name: str, dataset: Dataset, runs: int) -> float:
    operation = find(name).load()
    job, stored = operation.job(dataset, _REQUEST), encode(dataset)
    outcomes = [device.run(job, stored, workspace=_REQUEST.workspace) for _ in range(runs)]
    operation.verify(dataset, _REQUEST, outcomes[0].records)
    return 1000 * min(float(outcome.stats["device_seconds"] or 0) for outcome in outcomes)


def _public(bench: Bench) -> Iterator[Sequence[object]]:
    for name in _PUBLIC + _LARGE_PUBLIC * bench.full:
        if dataset := bench.load(name):
            cost = bench.measure("triangulate", dataset)
            yield name, len(dataset), cost.cycles // len(dataset), cost.workspace
