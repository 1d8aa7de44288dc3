"""The kernels that turn stored bytes into pages."""

import io
import random
import struct

import pytest

from flashgeo._store.layout import ENCLOSURE, key_of
from flashgeo_host._ingest.pack import from_grid_points, from_grid_polygons
from flashgeo_host._model.codec import encode
from support import MAX, scattered
from word32 import checked, locked


def plain_box(points):
    xs, ys = zip(*points, strict=True)
    return [min(xs), min(ys), max(xs), max(ys)]


def covered(dataset, first, size):
    """The points under a box. That of a polygon also holds the far end of its last edge."""
    return dataset.points[first : first + size + (dataset.kind == "polygon")]


@pytest.fixture(scope="module", params=["points", "polygon"])
def dataset(request):
    if request.param == "points":
        points = scattered("clusters", random.Random(1), 1100)
        return from_grid_points(points, values={"v": list(range(1100))})
    triangles = [[[(9 * n, n % 7), (9 * n + 5, 9), (9 * n, 99 + n)]] for n in range(280)]
    # With one square among them, no ring ends at the end of a leaf, where no edge would follow.
    return from_grid_polygons([[[(0, 0), (1, 0), (1, 1), (0, 1)]], *triangles[1:]])


@pytest.mark.kernel("fetch", "_decode", "locate", "enclose")
@pytest.mark.parametrize("source", [bytes, io.BytesIO])
def test_a_page_holds_its_records_or_its_childrens_boxes(dataset, source):
    pages = checked("dataset").load(source(encode(dataset)), cache=0)._pages
    rng, words = random.Random(2), pages.words
    for index in [0, 127, 128, 1023, 1024, len(dataset) - 1, *rng.sample(range(len(dataset)), 80)]:
        with locked():
            at = pages.locate(index)
        assert tuple(words[at : at + 2]) == dataset.points[index]
        assert pages.ends_chain(index) == dataset.ends[index]
        for level, size in (1, 16), (2, 128), (3, 1024):
            box = index // size
            due = plain_box(covered(dataset, box * size, size))
            with locked():
                at = pages.fetch(key_of(level, box // 8)) + 4 * (box % 8)
            assert words[at : at + 4].tolist() == due
            with locked():
                pages.enclose(ENCLOSURE, level - 1, box, box + 1)
            assert words[ENCLOSURE : ENCLOSURE + 4].tolist() == due


@pytest.mark.kernel("signed_word")
def test_a_stored_word_is_a_small_int_or_stands_for_none():
    rng = random.Random(3)
    edges = [0, -1, MAX, MAX + 1, -MAX, -MAX - 1, -MAX - 2, -(2**31), 2**31 - 1]
    for value in edges + [rng.randrange(-(2**31), 2**31) for _ in range(200)]:
        with locked():
            found = checked("_store.records").signed_word(b"." + struct.pack("<i", value), 1)
        assert found == (value if abs(value) <= MAX else -MAX - 1)
