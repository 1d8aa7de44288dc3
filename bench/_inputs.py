"""Seeded made-up point sets, and random queries."""

from __future__ import annotations

import math
import random
from collections.abc import Callable

import shapely

from flashgeo_host._model.dataset import Dataset

Points = list[tuple[int, int]]


def _scaled(places: list[tuple[float, float]], bits: int) -> Points:
    low = min(min(place) for place in places)
    factor = (2**bits - 1) / (max(max(place) for place in places) - low)
    return [(int((x - low) * factor), int((y - low) * factor)) for x, y in places]


def uniform(count: int, bits: int) -> Points:
    rng = random.Random(count)
    return [(rng.getrandbits(bits), rng.getrandbits(bits)) for _ in range(count)]


def clustered(count: int, bits: int) -> Points:
    rng = random.Random(count)
    centres = [(rng.random(), rng.random(), rng.choice([0.002, 0.01, 0.05])) for _ in range(12)]
    picks = rng.choices(centres, k=count)
    return _scaled([(rng.gauss(x, spread), rng.gauss(y, spread)) for x, y, spread in picks], bits)


def grid(count: int, bits: int) -> Points:
    side = math.isqrt(count - 1) + 1
    step = (2**bits - 1) // side
    return [(n % side * step, n // side * step) for n in range(count)]


def circle(count: int, bits: int) -> Points:
    angles = [math.tau * n / count for n in range(count)]
    return _scaled([(math.cos(angle), math.sin(angle)) for angle in angles], bits)


def track(count: int, bits: int) -> Points:
    rng, places, heading = random.Random(count), [(0.0, 0.0)], 0.0
    while len(places) < count:
        heading += rng.gauss(0, 0.5)
        places.append((places[-1][0] + math.cos(heading), places[-1][1] + math.sin(heading)))
    return _scaled(places, bits)


SHAPES: list[Callable[[int, int], Points]] = [uniform, clustered, grid, circle, track]


def in_bounds(dataset: Dataset, count: int) -> Points:
    """Places spread evenly over the data's bounding box."""
    rng = random.Random(1)
    (x0, y0), (x1, y1) = dataset.xy.min(axis=0).tolist(), dataset.xy.max(axis=0).tolist()
    return [(rng.randint(x0, x1), rng.randint(y0, y1)) for _ in range(count)]


def inside(polygon: Dataset, count: int) -> Points:
    """Places spread evenly over a polygon of one ring."""
    region = shapely.Polygon(polygon.points)
    return [p for p in in_bounds(polygon, 50 * count) if shapely.contains_xy(region, *p)][:count]
