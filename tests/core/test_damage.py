"""Damage behind a good checksum, which only a faulty writer could make.

Every operation must stay in its buffers, end, and either refuse the data as a DatasetError or give
records of the usual form that name only what exists. Damage that it never reads changes nothing.
The checked firmware raises WordError or IndexError for a kernel's stray index.
"""

import io
import random
import re
import struct
import zlib
from dataclasses import replace

import pytest

from cases import EVERY_METHOD, question
from flashgeo._store.format import NODE_BYTES
from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.codec import decode, encode
from flashgeo_host._operations import find
from flashgeo_host.errors import InputError, VerificationError
from grid_polygons import random_polygon
from support import collected, start
from word32 import WordError, checked

STORED_NODE = 128  # the records before it


def with_boxes(kind, method):
    """A dataset that is large enough to store a node."""
    dataset, request = question(kind, method)
    if kind == "polygon":
        dataset = next(p for n in range(99) if len(p := random_polygon(random.Random(n), 16)) > 130)
        ends = min(dataset.points), max(dataset.points)
        return dataset, replace(request, at=ends[0], source=ends[0], target=ends[1])
    if kind == "points":
        points = [point for point in dataset.points[:17] for _ in range(8)]
        return from_grid_points(points, keep_order=True, values={"v": [1] * 136}), request
    return dataset, request


def damaged(good, first, stop, seed):
    """Words from `first` up to `stop` are overwritten, and the checksum is made to fit."""
    rng, data = random.Random(seed), bytearray(good[:-4])
    for _ in range(rng.choice([1, 5, 30])):
        at, other = (rng.randrange(first, stop, 4) for _ in range(2))
        data[at : at + 4] = rng.choice([good[other : other + 4], rng.randbytes(4)])
    return bytes(data) + struct.pack("<I", zlib.crc32(data))


def run(job, stored, boxes=True):
    return collected(start(job, checked("dataset").load(io.BytesIO(stored), boxes), 2000))


def indices(name, record):
    """The parts of a record that name a record of the dataset, or are small and negative."""
    parts = {"contains": record[1:], "interpolate": record[2:], "nearest": record[:1]}
    return parts.get(name, record)


@pytest.mark.parametrize(("name", "kind", "method"), EVERY_METHOD)
@pytest.mark.parametrize(
    "seeds", [range(3), pytest.param(range(3, 40), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_a_refusal_or_records_of_the_usual_form(name, kind, method, seeds):
    dataset, request = with_boxes(kind, method)
    job, good = find(name).load().job(dataset, request), encode(dataset)
    sound = run(job, good)
    for seed in seeds:
        stored = damaged(good, struct.unpack_from("<I", good, 8)[0], len(good) - 4, seed)
        try:
            records = run(job, stored)
        except WordError as error:  # a point beyond the stated bounds may make a number too large
            assert re.match(r"-?\d+ (overflows|would be allocated)", str(error))
        except checked("dataset").DatasetError as error:
            assert "inconsistent; pack it again" in str(error)
        except ValueError as error:  # the damage has moved the data away from the query
            assert "at" in find(name).needs or "from" in find(name).needs or name == "voronoi"
            assert "outside the polygon" in str(error) or "too far" in str(error)
        else:
            assert len(records) <= 12 * len(dataset)
            assert {len(record) for record in records} <= {len(sound[0])}
            lowest = min(min(indices(name, record)) for record in sound)
            for record in records:
                assert min(lowest, -1) <= min(indices(name, record))
                assert max(indices(name, record)) < len(dataset)


@pytest.mark.parametrize(
    ("name", "kind", "method"), [c for c in EVERY_METHOD if "graph" not in c.id]
)
def test_damaged_boxes_spoil_nothing_that_is_run_without_them(name, kind, method):
    dataset, request = with_boxes(kind, method)
    operation, good = find(name).load(), encode(dataset)
    node = checked("dataset").load(good)._pages.offset(STORED_NODE) - NODE_BYTES
    stored = damaged(good, node, node + NODE_BYTES, 5)
    assert stored != good
    operation.verify(dataset, request, run(operation.job(dataset, request), stored, boxes=False))


@pytest.mark.parametrize("repeats", ["last", "mean"])
def test_the_walk_over_a_places_records_ends_whatever_the_boxes(repeats):
    good = encode(with_boxes("points", None)[0])
    node = checked("dataset").load(good)._pages.offset(STORED_NODE) - NODE_BYTES
    found = set()
    for seed in range(6):
        data = checked("dataset").load(damaged(good, node, node + NODE_BYTES, seed))
        found |= {checked("repeats").reading(data, n, 0, repeats) for n in range(0, len(data), 8)}
    assert found == {1, None}


def test_the_host_notices_what_damaged_boxes_hide():
    dataset, request = with_boxes("points", None)
    operation, good = find("delaunay").load(), encode(dataset)
    node = checked("dataset").load(good)._pages.offset(STORED_NODE) - NODE_BYTES
    # The third box shrinks to the origin, which hides its points.
    data = good[: node + 32] + bytes(16) + good[node + 48 : -4]
    stored = data + struct.pack("<I", zlib.crc32(data))
    with pytest.raises(InputError, match="a box does not match"):
        decode(stored)
    with pytest.raises(VerificationError):
        operation.verify(dataset, request, run(operation.job(dataset, request), stored))


@pytest.mark.parametrize("source", [bytes, io.BytesIO])
def test_a_damaged_coordinate_is_read_as_its_low_30_bits(source):
    good = encode(with_boxes("points", None)[0])
    stored = damaged(good, struct.unpack_from("<I", good, 8)[0], len(good) - 4, 5)
    data = checked("dataset").load(source(stored))
    words = [struct.unpack_from("<II", stored, data._pages.offset(n)) for n in range(len(data))]
    assert min(map(max, zip(*words, strict=True))) >= 2**30
    for index, (x, y) in enumerate(words):
        assert (data.x(index), data.y(index)) == (x % 2**30, y % 2**30)
