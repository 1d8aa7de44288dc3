"""The search for the nearest point, and the labels with which Boruvka's algorithm steers it."""

import random
from array import array

import pytest

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._verify.plane import squared_distance
from support import KINDS, MAX, open_checked, scattered
from word32 import checked, locked

boruvka = checked("_emst.boruvka")


def plain_nearest(points, place, counts):
    ranked = ((squared_distance(place, at), at, n) for n, at in enumerate(points) if counts(n, at))
    return min(ranked, default=(-1,))[-1]


def plain_run(labels, first):
    """The highest level at which the points from `first` on that a box covers share one label."""
    sizes = [16 * 8**level for level in range(6)]
    return sum(len(set(labels[first : first + size])) == 1 for size in sizes)


def pages_of(count):
    return checked("dataset").from_array(bytes(4 * count))._pages


def labelled(rng, count):
    """Runs of many lengths, each labelled with its lowest index or with an earlier label."""
    labels = []
    while len(labels) < count:
        label = rng.choice([len(labels), rng.choice(labels or [0])])
        labels += [label] * rng.choice([1, 5, 16, 40, 300])
    return array("H", labels[:count])


@pytest.mark.kernel("_nearest")
@pytest.mark.parametrize("boxes", [True, False])
@pytest.mark.parametrize("kind", KINDS)
def test_the_nearest_point_of_those_that_count(kind, boxes):
    rng = random.Random(5)
    points = scattered(kind, rng, 400)
    dataset = from_grid_points(points + points[:2] * 20)
    points, search = (
        dataset.points,
        checked("_search.nearest").NearestSearch(open_checked(dataset, boxes)),
    )
    labels = search.labels = labelled(rng, len(points))
    search.runs = bytearray(plain_run(labels, first) for first in range(0, len(points), 16))
    for p in rng.sample(range(len(points)), 15):
        own, place = points[p], (rng.choice(points)[0], rng.choice(points)[1])
        with locked():
            assert search.nearest(*place, False) == plain_nearest(points, place, lambda *_: True)
            assert search.nearest(*own, True) == plain_nearest(
                points, own, lambda _, at, own=own: at != own
            )
            assert search.foreign(p, MAX) == plain_nearest(
                points, own, lambda n, _, p=p: labels[n] != labels[p]
            )


@pytest.mark.kernel("_relabel")
@pytest.mark.parametrize("count", [1, 16, 17, 129, 1100])
def test_each_point_gets_its_roots_label(count):
    rng = random.Random(count)
    for _ in range(5):
        labels = labelled(rng, count)
        for root in rng.sample(sorted(set(labels)), len(set(labels)) // 2):
            labels[root] = rng.randint(0, root)
        roots = list(labels)
        while roots != [labels[label] for label in roots]:
            roots = [labels[label] for label in roots]
        runs = bytearray((count + 15) // 16)
        boruvka._relabel(labels, runs, count, pages_of(count))
        assert labels.tolist() == roots
        assert list(runs) == [plain_run(roots, first) for first in range(0, count, 16)]


@pytest.mark.kernel("_next_site")
def test_the_next_site_with_a_label_in_the_range():
    rng = random.Random(1)
    labels, repeats = array("H", rng.choices(range(40), k=80)), rng.randbytes(10)
    sites = [p for p in range(80) if not int.from_bytes(repeats, "little") >> p & 1]
    pages = pages_of(80)
    for start in range(81):
        low, width = rng.randrange(40), rng.randint(1, 9)
        due = next((p for p in sites if p >= start and low <= labels[p] < low + width), 80)
        assert boruvka._next_site(labels, repeats, start, low, width, pages) == due
