"""Methods that give one result differ in their work, which is counted here in bytes and scans."""

import io
import random

import pytest

from flashgeo_host._ingest.pack import from_grid_points, from_grid_polygons
from flashgeo_host._model.codec import encode
from flashgeo_host._verify.polygons.visibility import check_visibility
from support import collected, scattered
from word32 import checked


def opened(dataset):
    """From a file, with no boxes and the smallest cache, so that a pass has to read its records."""
    return checked("dataset").load(io.BytesIO(encode(dataset)), boxes=False, cache=0)


def passes(data, records):
    """The bytes that it takes to get all the records, in units of a pass over the dataset."""
    before = data.bytes_read
    assert collected(records)
    return (data.bytes_read - before) / (256 * len(data) / 16)


def comb(teeth):
    """From EYE, the tip of every tooth is a visible reflex vertex that hides something."""
    rng = random.Random(1)
    tops = [
        (10 * n + rng.randrange(9), 500 + n % 2 * rng.randrange(300, 400)) for n in range(teeth)
    ]
    return from_grid_polygons([[[(0, 0), (10 * teeth, 0), *tops[::-1]]]])


EYE = 1000, 100


def test_the_split_methods_pass_over_the_polygon_far_less_often_than_the_walk():
    work = {}
    for method in "walk", "random-split", "median-split":
        data = opened(comb(600))
        work[method] = passes(data, checked("visibility").visibility(data, *EYE, method))
    # The walk takes a pass for each reflex vertex, the others O(log r) and O(log^2 r) in all.
    assert work["walk"] > 100
    assert work["random-split"] * 1.2 < work["median-split"] < work["walk"] / 10


@pytest.mark.parametrize("at_random", [True, False])
def test_a_full_stack_costs_a_split_method_time_and_nothing_else(at_random, monkeypatch):
    polygon, split, splits = comb(60), checked("_visibility.split"), {}
    for depth in 3, 40:
        monkeypatch.setattr(split, "_put", counted := Counted(split._put))
        view = checked("_visibility.view").View(opened(polygon), 300, 100)
        edges = split.split_edges(view, at_random, depth)
        corners = collected(checked("_visibility.corners").view_corners(view, edges, [0, 0]))
        splits[depth] = counted.calls
        check_visibility(polygon, (300, 100), corners)
    assert splits[3] > 1.2 * splits[40]


class Counted:
    def __init__(self, function):
        self.function, self.calls = function, 0

    def __call__(self, *arguments):
        self.calls += 1
        return self.function(*arguments)


def test_a_partition_is_paid_for_once_and_then_reads_less_than_the_cone():
    rng = random.Random(1)
    walls = [[(200 * n, y + rng.randrange(3000)) for n in range(130)] for y in (0, 3100)]
    strip, work = from_grid_polygons([[walls[0] + walls[1][::-1]]]), {}
    for method in "cone", "partition":
        data = opened(strip)
        before = data.bytes_read
        planner = checked("path").Planner(data, method)
        assert (data.bytes_read > before) == (method == "partition")
        work[method] = passes(data, planner.path(*walls[0][20], *walls[1][60]))
    assert work["partition"] < work["cone"] / 10


def test_only_the_face_walk_takes_delaunay_steps(monkeypatch):
    dataset = from_grid_points(scattered("uniform", random.Random(2), 60))
    step, gather = checked("_delaunay.neighbours"), checked("_delaunay.window").gather

    def windows(method, workspace):
        """How often a site's neighbours are gathered, for each site."""
        monkeypatch.setattr(step, "gather", counted := Counted(gather))
        collected(checked("emst").emst(opened(dataset), method, workspace))
        return counted.calls / len(dataset)

    assert windows("s-net", 30_000) == 0
    assert windows("face-walk", 1400) == windows("face-walk", 30_000) > 1
    assert windows("boruvka", 30_000) == windows(None, 30_000) == 0
