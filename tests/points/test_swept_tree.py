"""The spanning tree by a sweep: its result, and how its work grows."""

import io
import math
import random
import struct
import zlib
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flashgeo._emst import sweep
from flashgeo.dataset import DatasetError, WorkspaceError, from_array, load
from flashgeo.emst import emst
from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.codec import encode
from flashgeo_host._verify.points.graphs import check_emst
from logs import track, write_parts
from support import KINDS, MAX, collected, grid_points, open_checked, scattered
from word32 import checked

SMALLEST = 1224  # under CPython, where only the arrays count
ROOMY = 8000


def swept(dataset, boxes, workspace):
    edges = collected(checked("_emst.sweep").swept_tree(open_checked(dataset, boxes), workspace))
    check_emst(dataset.points, edges, in_order=False)


def verify(data, workspace=None, tree=emst):
    edges = [tuple(edge) for edge in tree(data, workspace=workspace)]
    check_emst([(data.x(n), data.y(n)) for n in range(len(data))], edges, in_order=False)


def from_file(points, **options):
    return load(io.BytesIO(encode(from_grid_points(points, **options))))


def uniform(count):
    rng = random.Random(count)
    return [(rng.getrandbits(20), rng.getrandbits(20)) for _ in range(count)]


@pytest.fixture
def walks(monkeypatch):
    """The edges that are left to a face walk."""
    edges, walk = [], sweep.is_in_tree
    monkeypatch.setattr(sweep, "is_in_tree", lambda *args: edges.append(args[1:]) or walk(*args))
    return edges


@settings(max_examples=40)
@given(grid_points(), st.booleans(), st.booleans(), st.sampled_from([SMALLEST, ROOMY]))
def test_small_grids(points, keep_order, boxes, workspace):
    swept(from_grid_points(points, keep_order=keep_order), boxes, workspace)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(12))
def test_larger_sets_with_repeats(kind, seed):
    rng = random.Random(seed)
    points = scattered(kind, rng, 400)
    dataset = from_grid_points(points + points[:3] * 30, keep_order=seed % 2 == 1)
    swept(dataset, seed % 3 > 0, rng.choice([SMALLEST, 1500, ROOMY]))


def test_the_corners_of_the_grid():
    ends = 0, 1, MAX - 1, MAX
    swept(from_grid_points([(x, y) for x in ends for y in ends]), True, SMALLEST)


def test_a_geographic_log_in_parts_and_an_array(tmp_path):
    log = track(400)
    write_parts(tmp_path / "log", log, each=128)
    with load(str(tmp_path / "log"), since=int(log.times[60]) // 1000) as data:
        assert 300 < len(data) < 400
        verify(data, tree=sweep.swept_tree)
    pairs = b"".join(struct.pack("<2i", *p) for p in uniform(270))
    verify(from_array(pairs, "i"), tree=sweep.swept_tree)


def test_a_smaller_budget_leaves_gradually_more_edges_to_face_walks(walks):
    counts = []
    for workspace in ROOMY, SMALLEST + 48, SMALLEST - 48:
        data = from_file(uniform(150))
        assert sum(1 for _ in sweep.swept_tree(data, workspace)) == 149
        counts.append(len(walks))
        walks.clear()
    assert 0 == counts[0] < counts[1] < counts[2] < 150 // 3


@pytest.mark.slow
def test_with_no_room_for_the_sweep_another_method_is_used():
    data = from_file(uniform(400), keep_order=True)
    with pytest.raises(WorkspaceError):
        sweep.swept_tree(data, 1000)
    verify(data, 1000)


def test_the_sweep_takes_over_where_boruvka_has_no_room():
    data = from_file(uniform(1500))
    with pytest.raises(WorkspaceError):
        emst(data, "boruvka", 3200)
    assert emst(data, workspace=3200).__name__ == sweep.swept_tree(data, 3200).__name__


def test_one_pass_over_scattered_samples_serves_many_sites():
    data = from_file(uniform(600), keep_order=True)
    before = data.bytes_read
    verify(data, ROOMY)
    assert (data.bytes_read - before) / (256 * 600 / 16) < 600 / 20


@pytest.mark.parametrize(
    "place",
    [
        lambda n: (n, n),
        lambda n: (n, 7),
        lambda n: (9 * n, 2**29 - n % 2),
        lambda n: (int(5e8 * (1 + math.cos(n / 5000))), int(5e8 * (1 + math.sin(n / 5000)))),
    ],
    ids=["diagonal", "level", "zigzag", "arc"],
)
def test_a_line_needs_few_reads_and_no_face_walks(place, walks):
    data = from_file([place(n) for n in range(700)] + [place(-15_000 % 31_416)], keep_order=True)
    before = data.bytes_read
    assert sum(1 for _ in sweep.swept_tree(data, ROOMY)) == 700
    assert data.bytes_read - before < 256 * 700 / 3
    assert walks == []


@pytest.mark.parametrize("seed", range(4))
def test_damage_ends_in_a_refusal_or_in_edges_between_records(seed):
    rng, stored = random.Random(seed), bytearray(encode(from_grid_points(uniform(270)))[:-4])
    for _ in range(30):
        at = rng.randrange(struct.unpack_from("<I", stored, 8)[0], len(stored), 4)
        stored[at : at + 4] = struct.pack("<I", rng.getrandbits(20))
    edges = []
    with suppress(DatasetError):
        data = load(bytes(stored) + struct.pack("<I", zlib.crc32(stored)))
        edges.extend(tuple(edge) for edge in sweep.swept_tree(data, ROOMY))
    assert 0 < len(edges) < 8 * 270
    assert all(0 <= p < q < 270 for p, q in edges)
