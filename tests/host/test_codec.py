"""The host's codec, against bytes that are put together here from the format's description."""

import struct
import zlib
from dataclasses import replace

import numpy as np
import pytest

from flashgeo_host import InputError
from flashgeo_host._model.codec import decode, encode
from flashgeo_host._model.dataset import NO_TIME
from logs import track

UNKNOWN = 2**32 - 1


def sealed(data):
    return data + struct.pack("<I", zlib.crc32(data))


def header_of(data):
    return data[: struct.unpack_from("<I", data, 8)[0]]


def by_hand(log):
    """The body of a log of fixes with milliseconds, written as a board would."""
    data, seen = header_of(encode(log)), []
    for index, (lon, lat) in enumerate(log.fixes.tolist()):
        time = int(log.times[index])
        seconds, rest = (UNKNOWN, 0) if time == NO_TIME else divmod(time, 1000)
        readings = [int(column.readings[index]) for column in log.columns]
        data = sealed(data + struct.pack("<4i2I", lon, lat, *readings, seconds, rest))
        seen.append((lon, lat, seconds))
        for covered in (covered for covered in (128, 1024) if len(seen) % covered == 0):
            for start in range(len(seen) - covered, len(seen), covered // 8):
                x, y, _ = zip(*seen[start : start + covered // 8], strict=True)
                data += struct.pack("<4i", min(x), min(y), max(x), max(y))
            times = [seconds for *_, seconds in seen[-covered:]]
            data = sealed(data + struct.pack("<2I", min(times), max(times)))
    return data


def test_a_log_of_fixes_has_the_bytes_of_the_format():
    log = track(1100)
    log.times[200] = NO_TIME
    data = by_hand(log)
    assert data[4:8] == bytes([2, 0, 0, 2 | 4 | 8 | 16])
    assert encode(log) == data
    found = decode(data)
    assert found.fixes.min() < 0 < found.fixes.max()
    assert (found.fixes == log.fixes).all()
    assert (found.times == log.times).all()
    assert encode(found) == data


def test_fixes_are_projected_and_cut_off_at_the_sides_of_the_grid():
    log = track(3)
    log.fixes[1:] = [(1_700_000_000, -800_000_000), (-1_700_000_000, 800_000_000)]
    found = decode(encode(log))
    assert found.points[0] == log.grid.to_grid(*(log.fixes[0] / 1e7))[0]
    assert found.points[1:] == [(2**30 - 1, 0), (0, 2**30 - 1)]


@pytest.mark.parametrize("is_log", [False, True])
def test_rows_and_whole_seconds_come_back(is_log):
    some = replace(track(400), is_log=is_log, has_milliseconds=False).take(np.arange(100, 400))
    found = decode(encode(some))
    assert found.rows.tolist() == list(range(100, 400))
    assert (found.times == some.times // 1000 * 1000).all()
    assert (found.xy == some.xy).all()
    assert (found.fixes is not None) == is_log


def test_a_time_beyond_the_format_is_written_as_unknown():
    last = 1000 * UNKNOWN - 1
    log = replace(track(5), times=np.array([-1, 0, last, last + 1, NO_TIME]))
    assert decode(encode(log)).times.tolist() == [NO_TIME, 0, last, NO_TIME, NO_TIME]


def test_a_file_with_no_new_flag_is_of_version_1():
    assert encode(replace(track(5), times=None, fixes=None))[4:8] == bytes([1, 0, 0, 2])


@pytest.mark.parametrize(
    ("record", "fault"),
    [
        ((1_800_000_001, 0, 0, 0, 0, 0), "a fix"),
        ((0, -900_000_001, 0, 0, 0, 0), "a fix"),
        ((0, 0, 0, 2**30, 0, 0), "a reading"),
        ((0, 0, 0, 0, 0, 1000), "a time"),
        ((0, 0, 0, 0, UNKNOWN, 1), "a time"),
    ],
)
def test_a_field_out_of_range_is_refused(record, fault):
    with pytest.raises(InputError, match=f"{fault} is out of range.*export --rescue"):
        decode(sealed(encode(track(0)) + struct.pack("<4i2I", *record)))


def test_a_wrong_span_of_time_is_refused():
    with pytest.raises(InputError, match="span of time"):
        decode(sealed(encode(track(128))[:-8] + bytes(4)))


@pytest.mark.parametrize(
    ("version", "flags", "message"),
    [(1, 6, "not of version 1"), (2, 10, "newer"), (2, 34, "newer"), (2, 18, "no projection")],
)
def test_flags_that_do_not_go_together_are_refused(version, flags, message):
    head = struct.pack("<4sHBBI", b"FGEO", version, 0, flags, 64) + bytes(48)
    with pytest.raises(InputError, match=message):
        decode(sealed(head))
