"""The methods for large input give the records of the plain scans, for nearly linear work."""

import random
from importlib import import_module

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flashgeo._decompose import chords, swept_mountains
from flashgeo._decompose.mountains import mountain_triangles
from flashgeo._decompose.plane_sweep import swept_triangles
from flashgeo._decompose.trapezoids import trapezoids_by_floor
from flashgeo.dataset import DatasetError, load
from flashgeo_host._ingest.pack import from_grid_points, from_grid_polygons
from flashgeo_host._model.codec import encode
from flashgeo_host._model.operation import Request
from flashgeo_host._operations import find
from grid_polygons import polygons, random_polygon
from support import KINDS, MAX, collected, grid_points, open_checked, scattered, verified
from word32 import checked

BY_SCANS = {"mountains": mountain_triangles, "trapezoids": trapezoids_by_floor}


def by_scans(method, dataset):
    return sorted(collected(method(load(encode(dataset)))))


def swept(pieces, polygon, workspace, find_module=checked):
    name = f"swept_{pieces}"
    return getattr(find_module(f"_decompose.{name}"), name)(polygon, workspace)


def source(name):
    return import_module(f"flashgeo.{name}")


def spiral(count):
    """A corridor with 8 edges to a turn, so that a leaf's box holds all the turns within it."""
    ways = [(3, 0), (2, 2), (0, 3), (-2, 2), (-3, 0), (-2, -2), (0, -3), (2, -2)]
    inner, outer = (
        [tuple(2**20 + (n + start) * part for part in ways[n % 8]) for n in range(count // 2)]
        for start in (8, 12)
    )
    return outer + inner[::-1]


def sieve(count, hole=((0, 2), (2, 0), (4, 2), (2, 4))):
    """Rows of holes, which are stored in no order."""
    side, pitch = round((count / (len(hole) + 1)) ** 0.5), max(map(max, hole)) + 2
    places = [(1 + n % side * pitch, 1 + n // side * pitch) for n in range(side * side)]
    random.Random(1).shuffle(places)
    shell = [(0, 0), (side * pitch, 0), (side * pitch, side * pitch), (0, side * pitch)]
    return from_grid_polygons([[shell, *([(x + u, y + v) for u, v in hole] for x, y in places)]])


def points_agree(dataset, workspace):
    found = checked("_decompose.hull_sweep").sorted_triangles(open_checked(dataset), workspace)
    assert sorted(collected(found)) == by_scans(swept_triangles, dataset)


@settings(max_examples=40)
@given(grid_points(min_size=1), st.booleans(), st.sampled_from([None, 600]))
def test_points_on_a_small_grid(points, logged, workspace):
    points_agree(from_grid_points(points, keep_order=logged), workspace)


@pytest.mark.parametrize("kind", [*KINDS, "columns"])
def test_points_that_see_more_of_the_hull_than_is_kept(kind):
    if kind == "columns":
        points = [(n % 3, n // 3) for n in range(90)]
    else:
        points = [*scattered(kind, random.Random(3), 90), (MAX, 0), (MAX, MAX)]
    points_agree(from_grid_points(points), 600)


@settings(max_examples=25)
@given(polygons(holes=True, parts=True), st.sampled_from([None, 750]))
def test_rings_that_touch_and_lines_that_fill_up(dataset, workspace):
    for pieces, method in BY_SCANS.items():
        found = swept(pieces, open_checked(dataset), workspace)
        assert sorted(collected(found)) == by_scans(method, dataset)


@pytest.mark.parametrize(("pieces", "workspace"), [("mountains", 800), ("trapezoids", 560)])
def test_scans_finish_what_a_full_line_leaves(pieces, workspace):
    dataset = sieve(180)
    found = collected(swept(pieces, load(encode(dataset)), workspace, source))
    assert found != collected(swept(pieces, load(encode(dataset)), None, source))
    assert sorted(found) == by_scans(BY_SCANS[pieces], dataset)


def test_stacks_that_outgrow_their_pool(monkeypatch):
    dataset = sieve(200, [(8 * n, (n - 12) ** 2) for n in range(25)] + [(96, 190)])
    found_again, beneath = [], swept_mountains.beneath
    monkeypatch.setattr(
        swept_mountains, "beneath", lambda *where: found_again.append(where) or beneath(*where)
    )
    found = collected(swept("mountains", load(encode(dataset)), 900, source))
    assert len(found_again) > 20
    assert sorted(found) == by_scans(mountain_triangles, dataset)


@pytest.mark.parametrize(
    "seeds", [range(6), pytest.param(range(6, 300), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_chords_change_nothing_even_in_tiny_blocks(seeds, monkeypatch):
    for seed in seeds:
        rng = random.Random(seed)
        stored = encode(random_polygon(rng, 10, holes=seed % 3 == 0, orthogonal=seed % 2 == 0))
        for method in BY_SCANS.values():
            due = collected(method(load(stored)))
            with monkeypatch.context() as patch:
                tiny = {"_SHORT_RING": 8, "_USUAL_PAGES": 0.01, "_BLOCK": 3, "_STEP_BITS": 1}
                for name, value in tiny.items():
                    patch.setattr(chords, name, value)
                assert collected(method(load(stored))) == due


@pytest.mark.parametrize("name", ["triangulate", "trapezoids"])
def test_no_budget_is_too_small(name):
    assert verified(name, sieve(180), workspace=1)
    if name == "triangulate":
        assert verified(name, from_grid_points([(n, n * n % 67) for n in range(70)]), workspace=1)


@pytest.mark.parametrize("pieces", BY_SCANS)
def test_a_sweep_over_damaged_rings_ends(pieces):
    refused = 0
    for seed in range(12):
        dataset, rng = sieve(80), random.Random(seed)
        dataset.xy[rng.randrange(len(dataset)), seed % 2] += rng.choice([1, 9])
        try:
            records = collected(swept(pieces, load(encode(dataset)), None, source))
        except DatasetError:
            refused += 1
        else:
            assert all(0 <= index < len(dataset) for record in records for index in record)
    assert 0 < refused < 12


def cloud(count, logged):
    rng = random.Random(count)
    return from_grid_points([rng.choices(range(MAX), k=2) for _ in range(count)], keep_order=logged)


LARGE = {
    "points": lambda count: cloud(count, False),
    "logged": lambda count: cloud(count, True),
    "grid": lambda count: from_grid_points([divmod(n, round(count**0.5)) for n in range(count)]),
    "spiral": lambda count: from_grid_polygons([[spiral(count)]]),
    "holes": sieve,
}

# A call of `on_work` stands for a fixed amount of counted work: pages, candidates and tests.
COUNT_WORK = """
from flashgeo.dataset import load
from flashgeo.{0} import {0}
data, result = load({1!r}), [0]
def on_work():
    result[0] += 1
    assert result[0] <= {2}, "too much work"
data.on_work = on_work
for _ in {0}(data, 10_000):
    pass
"""


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        *(("triangulate", shape) for shape in LARGE),
        pytest.param("trapezoids", "spiral", marks=pytest.mark.slow),
        ("trapezoids", "holes"),
    ],
)
@pytest.mark.parametrize("count", [500, pytest.param(2000, marks=pytest.mark.slow)])
def test_ten_times_the_input_takes_at_most_25_times_the_work(virtual, name, shape, count):
    def work(records, most):
        stored = virtual.stage(encode(LARGE[shape](records)))
        return virtual.execute(COUNT_WORK.format(name, stored, most), 300)[0]

    small = work(count, 2 * count)
    assert 5 * small < work(10 * count, 25 * small)


@pytest.mark.parametrize(
    "shape",
    ["logged", *(pytest.param(shape, marks=pytest.mark.slow) for shape in ("holes", "spiral"))],
)
def test_on_a_pico_within_the_budget(pico, shape):
    dataset, request = (
        LARGE[shape]({"logged": 80, "holes": 180, "spiral": 340}[shape]),
        Request(workspace=9000),
    )
    operation = find("triangulate").load()
    outcome = pico.run(operation.job(dataset, request), encode(dataset), workspace=9000)
    operation.verify(dataset, request, outcome.records)
    assert outcome.stats["heap_locked"]
    assert outcome.stats["workspace_bytes"] <= 9000
