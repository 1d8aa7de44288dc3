"""The kernels that order, sift and copy items while packing."""

import random
from array import array
from dataclasses import replace
from itertools import chain

import numpy as np
import pytest

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.codec import encode
from flashgeo_host._model.dataset import NO_TIME
from logs import file_of, track, write_parts
from support import MAX, open_checked
from word32 import checked, locked

KERNELS = checked("pack")
SEEDS = pytest.mark.parametrize("seed", range(12))


def some_items(rng, count):
    top = rng.choice([1, 4, MAX])
    return [(rng.randint(0, top), rng.randint(0, top), i) for i in rng.sample(range(999), count)]


def flat(rows):
    return array("I", chain(*rows))


def grouped(words):
    return [tuple(words[at : at + 3]) for at in range(0, len(words), 3)]


def key(item, order):
    sign = -1 if order & 2 else 1
    return sign * item[order & 1], sign * item[1 - order & 1], item[2]


@pytest.mark.kernel("box_around")
@SEEDS
def test_the_box_around_some_items(seed):
    rng = random.Random(seed)
    items, axes, box = some_items(rng, 9), rng.choice([2, 3]), array("I", bytes(24))
    words = flat(items)
    with locked():
        KERNELS.box_around(box, axes, words, 6, 21, 3)
    columns = list(zip(*items[2:7], strict=True))[:axes]
    assert box[: 2 * axes].tolist() == [*map(min, columns), *map(max, columns)]


@pytest.mark.kernel("_select_item")
@SEEDS
def test_an_item_is_put_at_its_rank(seed):
    rng, order = random.Random(seed), seed % 4
    items, due = some_items(rng, 40), rng.randrange(3, 37)
    words, pages = flat(items), open_checked(from_grid_points([]))._pages
    with locked():
        KERNELS._select_item(words, order, 3, 37, due, pages)
    found, ordered = grouped(words), sorted(items[3:37], key=lambda item: key(item, order))
    assert found[:3] + found[37:] == items[:3] + items[37:]
    assert found[due] == ordered[due - 3]
    assert {*found[3:due]} == {*ordered[: due - 3]} and {*found} == {*items}


@pytest.mark.kernel("_admitted")
@SEEDS
def test_bounds_admit_just_their_items_and_every_box_around_one(seed):
    rng = random.Random(seed)
    for _ in range(20):
        items = some_items(rng, 16)
        bounds = [(*rng.choice(items), rng.randrange(4), rng.randrange(2)) for _ in range(2)]
        words = flat(bounds)

        def is_in(item, bounds):
            return all((key(item, b[3]) >= key(b, b[3])) == b[4] for b in bounds)

        due = sum(is_in(item, bounds) << entry for entry, item in enumerate(items[:15]))
        assert KERNELS._admitted(flat(items), words, 10, 15, 0) == due
        boxes = [list(zip(*items[at : at + 2], strict=True)) for at in range(0, 16, 2)]
        corners = [
            [(x, y, i) for x in xs for y in ys for i in indices] for xs, ys, indices in boxes
        ]
        meets = [all(any(is_in(c, [b]) for c in each) for b in bounds) for each in corners]
        node = flat([*map(min, box), *map(max, box)] for box in boxes)
        assert KERNELS._admitted(node, words, 10, 8, 3) == sum(m << e for e, m in enumerate(meets))


@pytest.mark.kernel("_collect")
@pytest.mark.parametrize("room", [100, 2000])
def test_items_are_counted_enclosed_and_kept_or_sampled_evenly(room):
    rng, found, due = random.Random(room), 0, []
    tally, words = array("I", (MAX, MAX, 0, 0, 0)), array("I", bytes(12 * room))
    for first in range(0, 2000, 16):
        page = [(rng.randint(9, MAX), rng.randint(9, 999), first + entry) for entry in range(16)]
        mask = rng.getrandbits(16)
        due += [item for entry, item in enumerate(page) if mask >> entry & 1]
        found = KERNELS._collect(flat(page), mask, tally, words, found, room)
    xs, ys, _ = zip(*due, strict=True)
    assert (found, *tally[:4]) == (len(due), min(xs), min(ys), max(xs), max(ys))
    kept = grouped(words)[:found]
    assert len({*kept} & {*due}) == min(room, found)
    assert 0.35 < sum(index < 1000 for _, _, index in kept) / len(kept) < 0.65


@pytest.mark.kernel("_add_indices")
def test_a_cached_page_becomes_items():
    words, page = array("I", range(100, 140)), array("I", bytes(192))
    points = [(105 + 2 * entry, 106 + 2 * entry) for entry in range(16)]
    ends = [index for first in range(256, 384, 16) for index in (first, first + 15)]
    for level, indices in enumerate([range(256, 272), ends]):
        KERNELS._add_indices(page, level, words, 5, 256)
        assert grouped(page) == [(*p, index) for p, index in zip(points, indices, strict=True)]


@pytest.mark.kernel("complete")
@pytest.mark.parametrize("source", ["packed", "log", "parts", "sifted parts"])
def test_a_record_is_completed_as_the_dataset_gives_it(source, tmp_path):
    log, given = track(100), str(tmp_path / "log")
    log.times[3:90:7] = NO_TIME
    write_parts(tmp_path / "log", log, first=32, each=32, before=1000)
    if source == "packed":
        given = encode(replace(log.take(np.arange(99, 0, -1)), is_log=False, fixes=None))
    elif source == "log":
        given = memoryview(b"." + file_of(log))[1:]
    with checked("dataset").load(given, since=0 if "sifted" in source else None) as data:
        originals, leaf = KERNELS.Originals(data, 7), array("I", bytes(36))
        for index in random.Random(1).sample(range(len(data)), 30):
            originals.complete(leaf, 1, index)
            readings = [data.reading(index, column) for column in range(2)]
            readings = [2**31 if it is None else it % 2**32 for it in readings]
            time = data.time(index) or 2**32 - 1, data.millisecond(index)
            assert leaf.tolist() == [0, 0, 0, data.row(index), *readings, *time, 0]
