"""Opening datasets, logs and bare arrays on the board, sound or not."""

import contextlib
import dataclasses
import io
import random
import struct
import zlib
from array import array

import pytest

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.codec import encode
from support import MAX
from word32 import checked, locked

firmware = checked("dataset")
delaunay, hull = checked("delaunay").delaunay, checked("hull").hull
POINTS = [(index * 7919 % 1009, index * index % 997) for index in range(140)]
READINGS = [None if index % 7 == 0 else (index - 70) * 1000 for index in range(140)]
PACKED = from_grid_points(POINTS, values={"a": READINGS, "b": list(range(140))})
LOG = encode(dataclasses.replace(from_grid_points(POINTS[:128], keep_order=True), is_log=True))


def sealed(data):
    return data[:-4] + struct.pack("<I", zlib.crc32(data[:-4]))


def coordinates(data):
    return [(data.origin[0] + data.x(i), data.origin[1] + data.y(i)) for i in range(len(data))]


@pytest.mark.parametrize("wrap", [bytes, io.BytesIO, lambda data: memoryview(b"." + data)[1:]])
def test_coordinates_rows_and_readings(wrap):
    data = firmware.load(wrap(encode(PACKED)))
    with locked():
        assert coordinates(data) == PACKED.points
        for index in range(len(data)):
            row = data.row(index)
            assert POINTS[row] == PACKED.points[index]
            assert (data.reading(index), data.reading(index, 1)) == (READINGS[row], row)
    for call in (data.x, data.row, data.reading):
        for index in (-1, len(data)):
            with pytest.raises(IndexError):
                call(index)


def test_a_path_is_closed_with_the_dataset(tmp_path):
    (tmp_path / "a.fgeo").write_bytes(encode(PACKED))
    with firmware.load(str(tmp_path / "a.fgeo")) as data:
        assert data.bytes_read >= (tmp_path / "a.fgeo").stat().st_size
    with pytest.raises(ValueError, match="closed file"):
        data.row(0)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda data: b"", "empty"),
        (lambda data: b"x,y\n1,2\n", "not a flashgeo dataset"),
        (lambda data: data[:30], "cut short"),
        (lambda data: data[:-1], "cut short"),
        (lambda data: data + b"\0", "too long"),
        (lambda data: data[:4] + b"\3" + data[5:], "newer format 3"),
        (lambda data: data[:12] + b"\1" + data[13:], "header is wrong"),
        (lambda data: data[:300] + bytes([data[300] ^ 4]) + data[301:], "checksum"),
    ],
)
def test_bad_files_are_named(change, cause):
    with pytest.raises(firmware.DatasetError, match=cause):
        firmware.load(io.BytesIO(change(encode(PACKED))))


def test_a_torn_tail_is_left_out_and_earlier_damage_is_not():
    assert coordinates(firmware.load(LOG)) == POINTS[:128]
    for cut in (1, 132, 133, 144):
        assert len(firmware.load(LOG[:-cut])) == 127
    assert len(firmware.load(LOG[:-1] + b"?")) == 127
    with pytest.raises(firmware.DatasetError, match="log is damaged"):
        firmware.load(LOG[:200] + b"????" + LOG[204:])


@pytest.mark.parametrize(
    "seeds", [range(10), pytest.param(range(10, 300), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_damage_behind_a_good_checksum_stays_in_bounds_and_ends(seeds):
    good = encode(from_grid_points(POINTS[:130], keep_order=True))
    for seed in seeds:
        rng = random.Random(seed)
        damaged = bytearray(good)
        for _ in range(rng.choice([1, 5, 60])):
            damaged[rng.randrange(rng.choice([64, 64 + 1024]), len(good))] = rng.randrange(256)
        data = firmware.load(io.BytesIO(sealed(bytes(damaged))))
        with contextlib.suppress(firmware.DatasetError):
            assert all(0 <= index < 130 for index in hull(data))
            assert all(0 <= index < 130 for triangle in delaunay(data) for index in triangle)


@pytest.mark.parametrize("wrap", [bytes, io.BytesIO])
@pytest.mark.parametrize(
    ("typecode", "low", "high"),
    [("h", -32768, 32767), ("H", 0, 65535), ("i", -(2**31), -(2**30) - 1), ("i", 0, MAX)],
)
def test_bare_arrays_with_offset_and_stride(wrap, typecode, low, high):
    rng = random.Random(high)
    points = [(low, high), (high, low)] + [
        (rng.randint(low, high), rng.randint(low, high)) for _ in range(38)
    ]
    layout = struct.Struct(f"<3x2{typecode}2x")
    raw = b"head" + b"".join(layout.pack(*point) for point in points)
    data = firmware.from_array(wrap(raw), typecode, offset=7, stride=layout.size)
    assert coordinates(data) == points
    on_grid = [(data.x(index), data.y(index)) for index in range(40)]
    packed = firmware.load(encode(from_grid_points(on_grid, keep_order=True)))
    assert sorted(map(tuple, delaunay(data))) == sorted(map(tuple, delaunay(packed)))


@pytest.mark.parametrize("count", [3, 15, 16, 17, 32])
@pytest.mark.parametrize("closed", [True, False])
def test_a_bare_ring_is_closed(count, closed):
    ring = [(x, x * x) for x in range(count)]
    raw = array("h", [value for point in ring + ring[:closed] for value in point])
    data = firmware.from_array(raw, polygon=True)
    assert coordinates(data) == ring + ring[:1]
    scan = checked("_search.scan").Scan(data, edges=True)
    scan.start_in_order()
    assert [(scan.hit[3], scan.hit[4]) for _ in iter(scan.next, -1)] == ring[1:] + ring[:1]


@pytest.mark.parametrize(
    ("values", "options", "cause"),
    [
        ([1, 2, 3], {}, "inside a record"),
        ([1, 2], {"count": 2}, "from 0 to 1"),
        ([1, 2], {"stride": 4}, "stride"),
        ([1, 2], {"typecode": "f"}, "typecode"),
        ([-1, 0, MAX, 0], {}, "span"),
        ([0, 0, 0, 5, 5, 0], {"polygon": True}, "counter-clockwise"),
        ([0, 0, 5, 0, 5, 0, 0, 5], {"polygon": True}, "vertex 1 is repeated"),
    ],
)
def test_bad_bare_arrays_are_named(values, options, cause):
    with pytest.raises(ValueError, match=cause):
        firmware.from_array(array("i", values), **({"typecode": "i"} | options))


def test_long_work_calls_back():
    data = firmware.load(encode(PACKED))
    calls = []
    data.on_work = lambda: calls.append(1)
    assert sum(1 for _ in delaunay(data)) > 200
    assert len(calls) >= len(data) // 32
