"""Packing under CPython. The copy must be, byte for byte, what the host makes of those records."""

import os
import random
from array import array
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings

from flashgeo._pack.runs import OpenPoints, Runs
from flashgeo.dataset import DatasetError, WorkspaceError, from_array, load
from flashgeo.gps import Projection
from flashgeo.logger import Logger
from flashgeo.pack import pack
from flashgeo.repeats import reading
from flashgeo_host._geometry.order import spatial_order
from flashgeo_host._ingest.pack import from_grid_points, from_grid_polygons
from flashgeo_host._model.codec import decode, encode
from flashgeo_host._model.dataset import NO_TIME
from logs import START, file_of, track, write_parts
from support import KINDS, MAX, grid_points, scattered
from word32 import checked

SMALL = 9500  # a batch of 128, so that 1,024 points need both files of runs
COPY = Path("copy.fgeo")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def logged(points):
    values = {"n": list(range(len(points)))}
    return replace(from_grid_points(points, keep_order=True, values=values), rows=None, is_log=True)


def on_the_host(log):
    return encode(replace(log.take(spatial_order(log.xy)), is_log=False, fixes=None))


def packed(points, workspace=SMALL):
    pack(points, str(COPY), workspace)
    assert not list(Path().glob("*.tmp"))
    return COPY.read_bytes()


@settings(max_examples=15)
@given(grid_points(max_size=70))
def test_small_grids_in_32_bits(tmp_path_factory, points):
    log, copy = logged(points), tmp_path_factory.mktemp("grid") / COPY
    checked("pack").pack(checked("dataset").load(encode(log)), str(copy))
    assert copy.read_bytes() == on_the_host(log)


def test_runs_and_cuts_in_32_bits():
    log = logged(random.Random(1).choices([(0, 0), (MAX, 0), (5, MAX), (MAX, MAX)], k=270))
    checked("pack").pack(checked("dataset").load(encode(log)), str(COPY), SMALL)
    assert COPY.read_bytes() == on_the_host(log)


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 30))]
)
@pytest.mark.parametrize("kind", KINDS)
def test_hard_sets_with_any_room(kind, seed, monkeypatch):
    rng = random.Random(f"{kind} {seed}")
    log = logged(scattered(kind, rng, rng.randint(1025, 3000 if seed else 1100)))
    due = on_the_host(log)
    free = (len(due) + 24 * 1024) * 256 // 255 + rng.choice([0, 3000, 12_000, 10**6])
    monkeypatch.setattr(os, "statvfs", lambda _: (1, 1, free, free, free))
    assert packed(load(encode(log), boxes=rng.random() < 0.7)) == due


def test_repeats_keep_their_order():
    log = logged(random.Random(2).choices([(5, 5), (9, 1), (0, 7)], (20, 1, 1), k=1030))
    assert packed(load(encode(log))) == on_the_host(log)
    with load(str(COPY)) as copy:
        rows = [row for row, point in enumerate(log.points) if point == (5, 5)]
        index = next(i for i in range(len(copy)) if (copy.x(i), copy.y(i)) == (5, 5))
        ends = [reading(copy, index, 0, repeats) for repeats in ("first", "last")]
        assert [copy.row(index), *ends] == [rows[0], rows[0], rows[-1]]


def test_the_log_is_walked_once_and_the_runs_prune(monkeypatch):
    reads = {OpenPoints: [], Runs: []}
    for store, calls in reads.items():

        def read(*arguments, calls=calls, plain=store.read):
            calls.append(arguments[2:])
            plain(*arguments)

        monkeypatch.setattr(store, "read", read)
    rng = random.Random(3)
    packed(load(encode(logged([(rng.randrange(MAX), rng.randrange(MAX)) for _ in range(2048)]))))
    assert reads[OpenPoints] == [(0, leaf) for leaf in range(128)]
    assert len(reads[Runs]) < 25 * 128


def test_a_span_of_a_geographic_log_with_a_limit():
    log = track(700)
    log.times[[5, 400]] = NO_TIME
    write_parts(Path("log"), log, first=256, before=10**6)
    since = int(log.times[300]) // 1000
    kept = log.take(np.flatnonzero(log.times >= 1000 * since))
    with load("log", since=since) as points:
        assert packed(points) == on_the_host(replace(kept, rows=kept.rows + 10**6))


def test_times_that_are_unknown_or_late_and_a_buffer_that_is_not_aligned():
    log = track(1030)
    log.times[[5, 400]] = NO_TIME
    log.times[700:] += 2**31 * 1000 - START
    assert packed(load(memoryview(b"." + file_of(log))[1:]), 16_384) == on_the_host(log)


def test_the_copy_has_the_grid_that_the_log_was_opened_on():
    fixes = [(1, 1)] + [(85_400_000 + 37 * n, 473_700_000 - n * n) for n in range(40)]
    with Logger("log", geographic=True) as log:
        for fix in fixes:
            log.append_fix(*fix)
    with load("log") as points, load(packed(points)) as copy:
        assert (points.left_out, copy.bounds) == (1, points.bounds)
        found = {copy.row(i): Projection(copy).fix(i) for i in range(len(copy))}
        assert found == dict(list(enumerate(fixes))[1:])
    with load("log", decimals=1) as points, load(packed(points)) as copy:
        assert (len(copy), copy.decimals, copy.bounds) == (41, 1, points.bounds)
        assert Projection(copy).to_grid(1, 1) == Projection(points).to_grid(1, 1)


def test_bare_arrays_and_packed_datasets():
    points = [(n * n % 97 - 50, n % 13) for n in range(150)]
    copy = decode(packed(from_array(array("h", chain(*points)))))
    assert (copy.xy + copy.grid.origin).tolist() == [list(points[row]) for row in copy.rows]
    assert sorted(copy.rows) == list(range(150))
    shuffled = logged([(x + 50, y) for x, y in points]).take(np.arange(150)[::-1])
    assert packed(load(encode(replace(shuffled, is_log=False)))) == on_the_host(shuffled)


def test_what_is_logged_meanwhile_is_left_out():
    log = logged([(n * n % 997, n % 89) for n in range(300)])
    Path("log").write_bytes(encode(log))
    with Logger("log", [("n", 0)], sync_bytes=1) as logger, load("log") as points:
        points.on_work = lambda: logger.append(1, 2, (3,))
        assert packed(points) == on_the_host(log)
        points.on_work = None
        assert points.refresh() and len(points) == len(logger) > 310


def test_a_log_that_outruns_its_limit_leaves_the_old_copy():
    COPY.write_bytes(b"old")
    with Logger("log", limit=16_384) as log:

        def append():
            for n in range(400):
                log.append(n, n * n % 97)
            log.sync()

        append()
        with load("log") as points, pytest.raises(DatasetError, match="no longer"):
            points.on_work = append
            packed(points)
    assert (sorted(os.listdir()), COPY.read_bytes()) == (["copy.fgeo", "log"], b"old")


@pytest.mark.parametrize("limit", [None, 16_384])
def test_a_log_is_never_replaced(limit):
    with Logger("log", limit=limit) as log:
        log.append(1, 2)
    with load("log") as points, pytest.raises(ValueError, match="another name"):
        pack(points, "./log")
    with load("log") as points:
        assert (len(points), os.listdir()) == (1, ["log"])


def test_refusals_write_nothing():
    with pytest.raises(DatasetError, match="only points"):
        packed(load(encode(from_grid_polygons([[[(0, 0), (4, 0), (0, 4)]]]))))
    points = load(encode(logged([(1, 2)])))
    with pytest.raises(WorkspaceError) as refusal:
        packed(points, 1000)
    write_parts(Path("log"), track(9), before=MAX - 4)
    with load("log") as old, pytest.raises(DatasetError, match="row numbers"):
        packed(old)
    assert os.listdir() == ["log"]
    assert len(decode(packed(points, refusal.value.minimum))) == 1


def test_a_box_that_lies_is_an_error(monkeypatch):
    log = logged([(n * n % 997, n % 89) for n in range(300)])
    damaged = bytearray(encode(log))
    node = len(encode(logged([]))) + 128 * 16
    damaged[node : node + 128] = b"\xff" * 128
    monkeypatch.setattr(os, "statvfs", lambda _: (1, 1, 30_000, 30_000, 30_000))
    with pytest.raises(DatasetError, match="inconsistent"):
        packed(load(damaged, check=False))
    assert os.listdir() == []
