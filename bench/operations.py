"""Every operation and method, end to end, on made-up input that needs no download."""

import random
from collections.abc import Iterator, Sequence

from flashgeo_host._ingest.pack import from_grid_graph, from_grid_points, from_grid_polygons
from flashgeo_host._model.operation import Request
from flashgeo_host._operations import TABLE

from ._harness import COST_HEADINGS, CYCLES_PER_SECOND, Bench
from ._inputs import uniform

_COUNT = 300
_BUDGET = 16384


def report(bench: Bench) -> None:
    headings = ("Operation", "Input", "ms", "Cycles a record", *COST_HEADINGS)
    bench.table(f"Every operation, on {_COUNT} records", headings, _rows(bench))


def _rows(bench: Bench) -> Iterator[Sequence[object]]:
    rng, places = random.Random(1), uniform(_COUNT, 15)
    # A strip between two jagged walls.
    walls = [[(200 * n, y + rng.randrange(3000)) for n in range(_COUNT // 2)] for y in (0, 3100)]
    ring = walls[0] + walls[1][::-1]
    inputs = {
        "points": from_grid_points(places, values={"v": [x % 100 for x, _ in places]}),
        "polygon": from_grid_polygons([[ring]]),
        "graph": from_grid_graph(ring, [(n, n + 1) for n in range(_COUNT - 1)]),
    }
    for name, entry in TABLE.items():
        for kind in entry.kinds:
            for method in entry.methods or (None,):
                budget = _BUDGET if method in ("s-net", "boruvka", "partition") else None
                at = (15000, 15000) if kind == "points" else (15000, 3050)
                column = 0 if "value" in entry.needs else None
                request = Request(method, budget, at, ring[1], ring[_COUNT // 2], column=column)
                cost = bench.measure(name, inputs[kind], request)
                label = f"`{name}`, {method}" if method else f"`{name}`"
                milliseconds = 1000 * cost.cycles / CYCLES_PER_SECOND
                yield label, kind, milliseconds, cost.cycles // _COUNT, *cost.cells
