"""The walk to a query's triangle, and the weighing of its corners."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.dataset import Column
from flashgeo_host._verify.plane import cross
from support import MAX, open_checked, verified
from word32 import checked, locked


@pytest.mark.kernel("find", "_weigh")
@pytest.mark.parametrize("size", [5, 300, 2**14, 2**15 - 2, 2**20])
def test_the_value_is_the_weighted_mean_in_the_triangle_that_holds_the_query(size):
    rng, interpolate = random.Random(size), checked("interpolate").interpolate
    for count in 3, 4, 4, 12:
        corners = [(0, 0), (size, 0), (0, size), (size, size)]
        others = [(rng.randint(1, size - 1), rng.randint(1, size - 1)) for _ in range(count - 4)]
        dataset = from_grid_points(list(dict.fromkeys(corners[:count] + others)))
        points = dataset.points
        values = [rng.choice([-MAX, MAX, 0, 1, rng.randint(-MAX, MAX)]) for _ in points]
        dataset = replace(dataset, columns=(Column("v", 0, 0, np.array(values, dtype=np.int64)),))
        triangles, data = verified("delaunay", dataset), open_checked(dataset)
        interpolate(data, 0, 0)
        places = [(rng.randint(-1, size), rng.randint(-1, size)) for _ in range(15)]
        for place in (size // 2, size // 2), *places:
            due = None
            for a, b, c in triangles:
                sides = (b, c), (c, a), (a, b)
                weights = [cross(place, points[p], points[q]) for p, q in sides]
                if min(weights) >= 0:
                    total = sum(w * values[p] for w, p in zip(weights, (a, b, c), strict=True))
                    due = math.floor(Fraction(total, sum(weights)) + Fraction(1, 2))
            with locked():
                found = interpolate(data, *place)
            assert found == due
