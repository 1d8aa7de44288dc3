"""One small question for every operation and method, at 30 bits and full of ties."""

import random

import pytest

from flashgeo_host._ingest.pack import from_grid_graph, from_grid_points
from flashgeo_host._model.operation import Request
from flashgeo_host._operations import TABLE
from grid_polygons import random_place, random_polygon
from support import MAX

BUDGET = 12288
EVERY_METHOD = [
    pytest.param(name, kind, method, id=f"{name}-{kind}-{method}")
    for name, entry in TABLE.items()
    for kind in entry.kinds
    for method in entry.methods or (None,)
]


def question(kind, method):
    """A dataset and a request."""
    rng, step = random.Random(8), (MAX - 1) // 7
    budget = BUDGET if method in ("s-net", "boruvka", "partition") else None
    if kind == "polygon":
        polygon = random_polygon(rng, 9, step=None)
        ends = min(polygon.points), max(polygon.points)
        return polygon, Request(method, budget, random_place(rng, polygon), *ends)
    points = [
        (rng.randrange(8) * step, rng.randrange(8) * step + rng.randrange(2)) for _ in range(36)
    ]
    if kind == "graph":
        points = sorted(set(points))
        return from_grid_graph(points, [(n, n + 1) for n in range(20)]), Request()
    dataset = from_grid_points(points, values={"v": [rng.randrange(MAX) for _ in points]})
    return dataset, Request(method, budget, (MAX // 2, MAX // 3), column=0)
