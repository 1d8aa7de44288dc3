"""Of repeated points the lowest index stands for all, wherever in the box tree the others lie."""

import random

import pytest

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._operations import TABLE
from support import verified


@pytest.mark.parametrize("name", [name for name in TABLE if "points" in TABLE[name].kinds])
def test_repeats_that_are_spread_over_many_leaves(name):
    for seed in range(8):
        rng = random.Random(seed)
        side = rng.choice([3, 6, 20])
        places = [(rng.randrange(side), rng.randrange(side)) for _ in range(12)]
        points, values = rng.choices(places, k=70), {"v": list(range(70))}
        dataset = from_grid_points(points, keep_order=True, values=values)
        assert verified(name, dataset, at=rng.choice(points), column=0)
