"""The kernels that project stored fixes, and those that work on some of a page's points."""

import random
import struct
from array import array
from bisect import bisect_right
from itertools import chain

import numpy as np
import pytest

from flashgeo._log.earth import projection_at
from flashgeo._store.layout import FIRST_SLOT, key_of
from flashgeo_host._model.projection import Projection
from support import MAX
from word32 import checked, locked

HALF_TURN = 1_800_000_000


def plain_place(numbers, lon, lat):
    steps = Projection(*numbers[:5], 7).forward(lon, lat)
    return [min(max(step + 2**29, 0), MAX) for step in steps]


@pytest.mark.kernel("_decode")
@pytest.mark.parametrize("decimals", range(-1, 7))
def test_fixes_are_projected_as_the_host_does_it(decimals):
    rng, source = random.Random(decimals), checked("_store.source").Source(b"")

    def angle(most, near=0):
        far = rng.choice([most, 0, -most, rng.randint(-most, most), near - most, near + most])
        close = rng.choice([far, near]) + rng.choice([0, 1, 10**3, 10**7]) * rng.randint(-9, 9)
        return min(max(close, -most), most)

    for _ in range(30):
        lon0, lat0 = angle(HALF_TURN), angle(HALF_TURN // 2)
        numbers = projection_at(lon0, lat0, decimals)
        pages = checked("_views.projected").ProjectedPages(source, 0, 16, 0, 12, 132, 0)
        pages.place(numbers)
        fixes = [(angle(HALF_TURN, lon0), angle(HALF_TURN // 2, lat0)) for _ in range(16)]
        records = b"." + b"".join(struct.pack("<ii4x", *fix) for fix in fixes)
        (west, east), (south, north) = (sorted(axis)[3:13:9] for axis in zip(*fixes, strict=True))
        box = struct.pack("<4i", west, south, east, north)
        with locked():
            pages._decode(FIRST_SLOT, 0, 16, records, 1, 12)
        places = [plain_place(numbers, *fix) for fix in fixes]
        assert pages.words[FIRST_SLOT : FIRST_SLOT + 32].tolist() == list(chain(*places))
        with locked():
            pages._decode(FIRST_SLOT, 0, 2, box, 0, 8)
        x0, y0, x1, y1 = pages.words[FIRST_SLOT : FIRST_SLOT + 4]
        for (lon, lat), (x, y) in zip(fixes, places, strict=True):
            if west <= lon <= east and south <= lat <= north:
                assert x0 <= x <= x1 and y0 <= y <= y1


@pytest.mark.kernel("on_grid", "size_of", "entry_of", "copy_masked", "enclose_masked")
def test_masks():
    rng, masks = random.Random(1), checked("_views.masks")
    for _ in range(300):
        points = [rng.choices([0, 1, 5, 9, MAX - 1, MAX], k=2) for _ in range(16)]
        words = array("I", [7, *(part for point in points for part in point)])
        entries = sorted(rng.sample(range(16), rng.randint(1, 16)))
        mask, chosen = sum(1 << entry for entry in entries), [points[n] for n in entries]
        inner = [n for n, point in enumerate(points) if not {0, MAX} & set(point)]
        assert masks.on_grid(words, 1) == sum(1 << n for n in inner)
        assert [masks.entry_of(mask, n) for n in range(masks.size_of(mask))] == entries

        copy, room = array("I", [3] * 40), rng.randint(1, 16)
        end = masks.copy_masked(copy, 2, 2 + 2 * room, words, 1, mask)
        assert copy[2:end].tolist() == [part for point in chosen[:room] for part in point]
        assert set(copy[:2] + copy[end:]) == {3}

        box, limits = array("I", [3, MAX, MAX, 0, 0]), array("I", [1, 0, MAX, 9])
        masks.enclose_masked(box, 1, limits, words, 1, mask)
        xs, ys = [max(x, 1) for x, _ in chosen], [min(y, 9) for _, y in chosen]
        assert box.tolist() == [3, min(xs), min(ys), max(xs), max(ys)]


@pytest.mark.kernel("in_span")
@pytest.mark.parametrize("fine", [0, 1])
def test_times_in_a_span(fine):
    rng, seconds = random.Random(2), [0, 1, 65535, 65536, 2**31 - 1, 2**31, 2**32 - 2]
    for _ in range(200):
        since, until, *times = ((rng.choice(seconds), rng.choice([0, 1, 999])) for _ in range(18))
        span = array("I", [w for s, ms in (since, until) for w in (s >> 16, s % 65536 << 10 | ms)])
        raw = b"..." + b"".join(struct.pack("<II4x", *time) for time in times)
        due = [since <= (second, ms * fine) <= until for second, ms in times]
        found = checked("_views.masks").in_span(span, raw, 3, 12, 16, fine)
        assert found == sum(inside << n for n, inside in enumerate(due))


@pytest.mark.kernel("_stretch_of")
def test_the_stretch_of_a_record():
    rng = random.Random(3)
    for stretches in range(1, 65):
        before = [0, *sorted(rng.choices(range(40), k=stretches - 1))]
        table = array("I", before + [0] * (65 - stretches))
        for index in range(41):
            found = checked("_views.selection")._stretch_of(table, stretches, index)
            assert found == bisect_right(before, index) - 1


def check_tree(data, points):
    """Each box holds its records and lies within the bounds, which are tight."""
    xy, pages = np.array(points).reshape(-1, 2), data._pages
    assert data.bounds == ((*xy.min(axis=0), *xy.max(axis=0)) if points else (0, 0, 0, 0))
    for level, size in (1, 16), (2, 128), (3, 1024), (4, 8192):
        for box in range(-(-len(points) // size) if level == 1 or len(points) > size else 0):
            with locked():
                at = pages.fetch(key_of(level, box // 8)) + 4 * (box % 8)
            low, high = np.array(pages.words[at : at + 4]).reshape(2, 2)
            under = xy[box * size : (box + 1) * size]
            assert (data.bounds[:2] <= low).all() and (low <= under).all()
            assert (under <= high).all() and (high <= data.bounds[2:]).all()


@pytest.mark.kernel("fill", "_fill_leaf", "_fill_node")
@pytest.mark.parametrize(
    ("count", "limit", "passes"),
    [
        (9000, None, lambda n: 777 <= n < 8990),
        (5000, 32768, lambda n: True),
        (3000, 32768, lambda n: True),
        (3000, 32768, lambda n: n % 1000 > 70),
        (2500, None, lambda n: n * n % 7 == 1),
        (2500, None, lambda n: n in (5, 2400)),
    ],
)
def test_the_pages_of_a_selection(tmp_path, count, limit, passes):
    rng, path = random.Random(4), str(tmp_path / "log")
    points = [(n + rng.randrange(40), rng.randrange(9) + n % 500) for n in range(count)]
    for stop, size in (1403, None), (count, limit):  # so that the first part has a short leaf
        with checked("logger").Logger(path, time=True, limit=size) as log:
            for n in range(len(log), stop):
                log.append(*points[n], time=int(passes(n)))
    due = [points[n] for n in range(log.dropped, count) if passes(n)]
    with checked("dataset").load(path, cache=0, since=1) as data:
        with locked():
            assert all(data.x(n) == x and data.y(n) == y for n, (x, y) in enumerate(due))
        check_tree(data, due)
