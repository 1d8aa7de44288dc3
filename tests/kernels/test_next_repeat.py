"""The walk to the next record at a place, from either end."""

import random
from array import array

import pytest

from flashgeo_host._ingest.pack import from_grid_points
from support import MAX, open_checked
from word32 import checked, locked


def plain_next_repeat(points, place, start, step):
    onward = (
        range(start, len(points) if step > 0 else -1, step) if start in range(len(points)) else ()
    )
    return next((index for index in onward if points[index] == place), -1)


@pytest.mark.kernel("_next_repeat")
@pytest.mark.parametrize("boxes", [True, False])
@pytest.mark.parametrize("count", [1, 16, 17, 128, 1100])
def test_the_next_record_at_a_place(count, boxes):
    rng, points = random.Random(count), []
    places = [(x, y) for x in (0, 1, 2, MAX) for y in (0, 1, 2, MAX)]
    while len(points) < count:
        points += [rng.choice(places)] * rng.choice([1, 1, 3, 40])
    points = points[:count]
    pages = open_checked(from_grid_points(points, keep_order=True), boxes, cache=0)._pages
    kernel, trail = checked("_search.repeats")._next_repeat, array("I", bytes(32))
    for start in -1, 0, count - 1, count, *rng.choices(range(count), k=20):
        for step in 1, -1:
            x, y = place = rng.choice([rng.choice(places), rng.choice(points)])
            with locked():
                found = kernel(pages.words, trail, x, y, start, step, pages)
            assert found == plain_next_repeat(points, place, start, step)
