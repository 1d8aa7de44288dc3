"""The method `partition`: the cone's paths, for the work that Theorem 5.3 allows."""

import io
import random
from functools import cache
from itertools import pairwise, product

import pytest

from flashgeo._path import cuts
from flashgeo._path.funnel import LOWER, UPPER, Funnel
from flashgeo._search.scan import Scan
from flashgeo.dataset import load
from flashgeo.path import Planner
from flashgeo_host._model.codec import encode
from flashgeo_host._verify.polygons.path import check_path
from grid_polygons import random_place, random_polygon
from hard_rings import SHAPES, arch, placed, saw, tentacles, trumpet
from support import verified

TRIANGULATE = cuts.mountain_triangles


@cache
def triangles(stored):
    return [tuple(triangle) for triangle in TRIANGULATE(load(stored))]


@pytest.fixture
def divided(monkeypatch):
    """Makes planners with so many pieces, on a file with no boxes and the smallest cache.

    They share a triangulation, which is most of the time that they would take.
    """

    def divide(dataset, pieces):
        stored = encode(dataset)
        monkeypatch.setattr(cuts, "mountain_triangles", lambda _: triangles(stored))
        data = load(io.BytesIO(stored), boxes=False, cache=0)
        return data, Planner(data, "partition", 212 + 28 * pieces)

    return divide


def checked_path(dataset, planner, start, end):
    corners = list(planner.path(*start, *end))
    check_path(dataset, start, end, [(corner,) for corner in corners])
    return corners


def test_on_a_bent_corridor_reads_fall_with_the_pieces_to_under_a_sixth_of_the_cones(divided):
    dataset, start, end = placed(*arch(400))
    reads = []
    for pieces in 2, 4, 8, 16, 48:
        data, planner = divided(dataset, pieces)
        before = data.bytes_read
        assert len(checked_path(dataset, planner, start, end)) == 398
        reads.append(data.bytes_read - before)
    assert reads == sorted(set(reads), reverse=True)
    assert reads[-1] < reads[0] / 16

    # The cone need go only until it has read six times what four pieces take.
    before = data.bytes_read
    corners = Planner(data, "cone").path(*start, *end)
    assert any(data.bytes_read - before >= 6 * reads[1] for _ in corners)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("count", [100, pytest.param(800, marks=pytest.mark.slow)])
def test_a_query_looks_at_no_more_than_n_squared_over_s_edges(shape, count, divided, monkeypatch):
    """Unlike reads, this count owes nothing to the cache."""
    dataset, start, end = placed(*shape(count))
    n, looks = len(dataset), []

    def whole(scan, x, y, start=Scan.start):
        looks.append(n)
        start(scan, x, y)

    def stretch(scan, first, stop, only=Scan.only):
        if not stop:  # the scan that has just started keeps to a stretch after all
            looks.pop()
        looks.append(1 + stop - first)
        only(scan, first, stop)

    for pieces in 3, n // 32, n // 16:
        _, planner = divided(dataset, pieces)
        with monkeypatch.context() as patch:
            patch.setattr(Scan, "start", whole)
            patch.setattr(Scan, "only", stretch)
            for ends in (start, end), (end, start):
                looks.clear()
                assert checked_path(dataset, planner, *ends)
                assert sum(looks) < 3 * n * n / pieces


@pytest.mark.parametrize("pieces", [3, 6, 12])
def test_a_funnel_of_any_length_fits_its_slots(pieces, divided, monkeypatch):
    dataset, start, end = placed(*trumpet(100))
    add, stored = Funnel.add, []

    def watched(funnel, *vertex):
        add(funnel, *vertex)
        stored.append((funnel._ends[LOWER] - funnel._ends[UPPER] + 1) / len(funnel._slots))

    monkeypatch.setattr(Funnel, "add", watched)
    checked_path(dataset, divided(dataset, pieces)[1], start, end)
    assert len(stored) >= 100
    assert 0.5 < max(stored) <= 1


@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize("halved", [False, True])
def test_neither_a_winding_wall_nor_a_straight_vertex_joins_the_funnel(mirror, halved, divided):
    ring, *ends = tentacles()
    *ring, start, end = ((2 * x, 2 * mirror * y) for x, y in (*ring, *ends))
    if halved:
        edges = pairwise([*ring, ring[0]])
        ring = [p for a, b in edges for p in (a, ((a[0] + b[0]) // 2, (a[1] + b[1]) // 2))]
    for first in range(0, len(ring), 1 + halved):
        dataset, *ends = placed(ring[first:] + ring[:first], start, end)
        planner = divided(dataset, 1)[1]
        assert len(checked_path(dataset, planner, *ends)) == 7
        assert len(checked_path(dataset, planner, *ends[::-1])) == 7


def test_between_the_vertices_of_a_winding_wall(divided):
    dataset = placed(*tentacles())[0]
    planner = divided(dataset, 1)[1]
    trips = product(dataset.points[::3], dataset.points)
    assert max(len(checked_path(dataset, planner, *ends)) for ends in trips) >= 7


@pytest.mark.parametrize("shape", SHAPES)
def test_hard_rings_in_32_bits(shape):
    dataset, start, end = placed(*shape(30))
    assert verified("path", dataset, source=start, target=end, method="partition")


@pytest.mark.parametrize(
    "seeds", [range(30), pytest.param(range(30, 1500), marks=pytest.mark.slow)]
)
def test_the_paths_are_the_cones_where_ties_are_the_norm(seeds):
    for seed in seeds:
        rng = random.Random(seed)
        if seed % 3:
            dataset = random_polygon(rng, rng.choice([2, 4, 10]), orthogonal=seed % 2, step=1)
        else:
            dataset = placed(*rng.choice(SHAPES)(rng.randrange(30, 40)))[0]
        data = load(encode(dataset))
        cone, partition = Planner(data), Planner(data, "partition", rng.choice([240, 300, None]))
        for _ in range(12):
            ends = *random_place(rng, dataset), *random_place(rng, dataset)
            assert list(partition.path(*ends)) == list(cone.path(*ends))


def test_the_least_budget_on_a_pico_has_not_grown(pico):
    """The ring is a long one, since those are triangulated with more state."""
    dataset = placed(*saw(170))[0]
    program = f"""
from flashgeo.dataset import load
from flashgeo.path import Planner
from flashgeo import {", ".join(pico.firmware.files_of(["_runtime.budget", "_path.query"]))}
with load({pico.stage(encode(dataset))!r}) as data:
    try:
        Planner(data, "partition", 0)
    except Exception as error:
        result = error.minimum
"""
    assert pico.execute(program, 60) <= 2264


def test_a_query_that_on_work_breaks_off_leaves_the_planner_sound(divided):
    dataset, start, end = placed(*arch(40))
    data, planner = divided(dataset, 4)
    for calls in range(12):
        data.on_work = iter(range(calls)).__next__
        with pytest.raises(StopIteration):
            planner.start(*start, *end)
            while planner.next_corner() is not None:
                pass
        data.on_work = None
        assert len(checked_path(dataset, planner, end, start)) == 38
