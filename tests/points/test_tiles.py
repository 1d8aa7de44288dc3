"""Tiles give the results of the plain steps, in few passes, and only where boxes do not prune."""

import io
import random
import sys
from array import array
from contextlib import suppress
from dataclasses import replace
from importlib import import_module

import pytest

from flashgeo import voronoi
from flashgeo._tiles.choice import tiles_pay
from flashgeo._tiles.sites import Tiles
from flashgeo.dataset import DatasetError, from_array, load
from flashgeo.delaunay import delaunay
from flashgeo.empty_circle import empty_circle
from flashgeo.logger import Logger
from flashgeo.rng import rng as relative_graph
from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.codec import encode
from flashgeo_host._model.operation import Request
from flashgeo_host._operations import find
from logs import START, file_of, track, write_parts
from support import KINDS, MAX, collected, scattered, start, verified

OPERATIONS = "delaunay", "voronoi", "rng", "empty-circle"
SHAPES = [*KINDS, "grid", "holes", "line", "fan", "one place", "outlier"]
SMALLEST = 4000


def shuffled(shape, rng, count=150):
    """At least 400 records, the fewest that tiles are used for, so that most are repeats."""
    side = int(count**0.5)
    step = rng.choice([1, 1000, MAX // (2 * side)])
    if shape in KINDS:
        points = scattered(shape, rng, count)
    elif shape == "grid":
        points = [(x * step, y * step) for x in range(side) for y in range(side)]
    elif shape == "holes":
        cells = (divmod(rng.randrange(4 * side * side), 2 * side) for _ in range(count))
        points = [(x * step, y * step) for x, y in cells]
    elif shape == "line":
        dx, dy = rng.choice([(1, 0), (0, 1), (2, 3)])
        points = [(dx * t, dy * t) for t in rng.sample(range(3 * count), count)]
    elif shape == "fan":  # one site has more neighbours than the smallest copy can hold
        points = [(t, 0) for t in range(count)] + [(7, 900)]
    elif shape == "outlier":
        points = [(rng.randrange(999), rng.randrange(99)) for _ in range(count)] + [(MAX, MAX)]
    else:
        points = [(5, 5)]
    points += rng.choices(points, k=max(20, 400 - len(points)))
    rng.shuffle(points)
    return points


def logged(points):
    return from_grid_points(points, keep_order=True)


def check(name, points, workspace=SMALLEST):
    """Verify the result of the firmware's own source, which is quicker than `verified`."""
    dataset, operation, request = logged(points), find(name).load(), Request(workspace=workspace)
    data = load(io.BytesIO(encode(dataset)), boxes=False)
    job = operation.job(dataset, request)
    records = start(job, data, workspace, lambda module: import_module(f"flashgeo.{module}"))
    operation.verify(dataset, request, collected(records))


@pytest.fixture
def fills(monkeypatch):
    """A list that grows by one with each tile."""
    seen, fill = [], Tiles._fill
    monkeypatch.setattr(Tiles, "_fill", lambda tiles: seen.append(fill(tiles)))
    return seen


@pytest.mark.parametrize(
    ("shape", "name"),
    [
        ("clusters", "rng"),
        ("grid", "empty-circle"),
        ("holes", "voronoi"),
        ("line", "delaunay"),
        ("fan", "delaunay"),
        ("one place", "voronoi"),
    ],
)
def test_hard_shapes(shape, name, fills):
    check(name, shuffled(shape, random.Random(1), 110))
    assert fills


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("name", OPERATIONS)
def test_every_operation_on_every_shape_in_any_order(shape, name):
    for seed in range(3):
        points = shuffled(shape, random.Random(seed), 300)
        check(name, points if seed else sorted(points, reverse=True))
    verified(name, logged(shuffled(shape, random.Random(3))), boxes=False, workspace=SMALLEST)


@pytest.mark.parametrize("name", ["delaunay", "empty-circle"])
def test_in_32_bit_words_with_nothing_allocated(name):
    rng = random.Random(2)
    points = [(rng.randrange(MAX), rng.randrange(MAX)) for _ in range(98)] + [(0, 0), (MAX, MAX)]
    assert verified(name, logged(points * 4), boxes=False, workspace=SMALLEST)


@pytest.mark.slow
def test_the_records_are_those_of_the_plain_steps(fills):
    data = load(encode(logged(shuffled("holes", random.Random(4), 130))), boxes=False)
    for operation in delaunay, voronoi.edges:
        plain, tiled = (sorted(map(tuple, operation(data, size))) for size in (0, SMALLEST))
        assert plain == tiled != []
    assert len(fills) >= 4


def test_a_hull_with_more_corners_than_are_kept(monkeypatch):
    monkeypatch.setattr("flashgeo._circles.empty_tiles._MOST_EDGES", 2)
    check("empty-circle", [(x, x * x) for x in range(20)] * 20)


def uniform(count):
    rng = random.Random(count)
    return [(rng.randrange(MAX), rng.randrange(MAX)) for _ in range(count)]


def test_a_larger_workspace_takes_fewer_passes():
    file, passes = encode(logged(uniform(500))), {}
    for workspace in SMALLEST, None:
        data = load(io.BytesIO(file))
        collected(delaunay(data, workspace))
        passes[workspace] = data.bytes_read / len(file)
    assert 3 * passes[None] < passes[SMALLEST] < 60


def test_tiles_are_chosen_only_where_boxes_do_not_prune():
    def pay(dataset, workspace=None, boxes=True):
        return tiles_pay(load(encode(dataset), boxes)._pages, workspace)

    points = uniform(1000)
    for scatter in points, [*points, (0, 0)], [(x, 7) for x, _ in points]:
        assert pay(logged(scatter))
        assert not pay(from_grid_points(scatter))
    assert pay(logged([(x >> 20, y >> 20) for x, y in points] + [(MAX, MAX)]))
    assert pay(from_grid_points(points), boxes=False)
    assert not pay(logged(points), SMALLEST - 1)
    assert not pay(logged(points[:380]))
    assert not pay(logged([(5, 5)] * 1000))
    assert not any(pay(track(3000, seed)) for seed in range(5))


def test_a_full_heap_leaves_the_plain_steps(monkeypatch, fills):
    def refuse(*_):
        raise MemoryError

    data = load(encode(logged([(0, 0), (4, 0), (0, 4)] * 130)), boxes=False)
    for module, name in ("_tiles.choice", "bytearray"), ("_tiles.sites", "zeros"):
        with monkeypatch.context() as patch:
            patch.setattr(sys.modules[f"flashgeo.{module}"], name, refuse, raising=False)
            assert collected(delaunay(data)) == [(0, 1, 2)]
    assert not fills


def test_every_kind_of_source(tmp_path, fills):
    log = track(140)
    log = replace(log.take(random.Random(1).choices(range(140), k=520)), rows=None)
    write_parts(tmp_path / "parts", log)
    pairs = array("h", [part >> 20 for point in uniform(100) * 4 for part in point])
    for data in (
        load(io.BytesIO(file_of(log))),
        load(str(tmp_path / "parts"), since=START // 1000 + 10),
        from_array(pairs),
    ):
        fills.clear()
        points = [(data.x(n), data.y(n)) for n in range(len(data))]
        find("rng").load().verify(logged(points), Request(), collected(relative_graph(data)))
        assert fills


def test_a_refresh_ends_a_sweep_and_keeps_the_circles_budget(tmp_path):
    path = str(tmp_path / "log.fgeo")
    with Logger(path) as log:
        for x, y in uniform(50) * 8:
            log.append(x, y)
        log.sync()
        data = load(path)
        triangles, before = delaunay(data), empty_circle(data, 5000).radius()
        next(triangles)
        log.append(0, 0)
        log.sync()
        assert data.refresh()
    with pytest.raises(DatasetError, match="refreshed"):
        for _ in range(9):  # the rest of one site's
            next(triangles)
    assert empty_circle(data) is empty_circle(data)
    assert empty_circle(data).radius() >= before
    assert next(iter(data._kept.values())).tiles._copy.capacity < 200


def test_damage_ends_in_an_answer_or_an_error(fills):
    rng = random.Random(6)
    sound = encode(logged(uniform(20) * 20))
    for operation in delaunay, relative_graph:
        file = bytearray(sound)
        for _ in range(30):
            file[rng.randrange(len(sound) - 3500, len(sound))] = rng.randrange(256)
        with suppress(DatasetError):
            data = load(io.BytesIO(file), check=False)
            assert all(max(record) < 400 for record in operation(data, SMALLEST))
    assert fills
