"""The kernels of the sweeps, against sorting and slicing."""

import random
from array import array

import pytest

from flashgeo_host._ingest.pack import from_grid_points
from support import MAX, open_checked
from word32 import checked, locked


@pytest.mark.kernel("_sort_batch", "_replace_root")
@pytest.mark.parametrize(("count", "batch"), [(0, 4), (5, 1), (16, 16), (17, 40), (200, 23)])
@pytest.mark.parametrize("places", [(0, 1, 2, MAX - 1, MAX), range(MAX + 1)], ids=["ties", "wide"])
@pytest.mark.parametrize(("boxes", "logged"), [(True, False), (True, True), (False, True)])
def test_records_come_by_place_and_then_by_index(count, batch, places, boxes, logged):
    rng = random.Random(count)
    points = [(rng.choice(places), rng.choice(places)) for _ in range(count)]
    dataset = from_grid_points(points, keep_order=logged)
    order = checked("_decompose.sweep_order").SweepOrder(open_checked(dataset, boxes, 0)._pages)
    order.reserve(batch)
    for sense in 1, -1:
        with locked():
            order.start(sense)
            found = [(sense * order.x, sense * order.y, n) for n in iter(order.next, -1)]
        assert found == sorted((sense * x, sense * y, n) for n, (x, y) in enumerate(dataset.points))


@pytest.mark.kernel("_find_word", "_move_words")
def test_finding_and_moving_words():
    line, rng = checked("_decompose.sweep_line"), random.Random(1)
    for _ in range(200):
        due = rng.choices(range(9), k=16)
        words, by = array("I", due), rng.choice([-4, -2, 2, 4])
        first, stop = sorted(rng.choices(range(4, 13), k=2))
        assert line._find_word(words, stop, 3) == [*due[:stop], 3].index(3)
        line._move_words(words, first, stop, by)
        due[first + by : stop + by] = due[first:stop]
        assert words.tolist() == due
