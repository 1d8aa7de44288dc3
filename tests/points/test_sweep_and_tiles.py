"""The plane sweep, and Delaunay triangles in tiles."""

import random
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._verify.plane import cross, hull_ring
from support import KINDS, grid_points, open_checked, scattered, verified
from word32 import checked


@settings(max_examples=120)
@given(grid_points(max_size=25), st.booleans())
def test_the_sweep_equals_one_with_all_the_points_in_ram(points, boxes):
    dataset, ordered, due = from_grid_points(points), sorted(set(points)), []
    for count, point in enumerate(ordered):
        ring = hull_ring(ordered[:count], corners_only=False)
        if len(ring) == 2:
            ring = ordered[:count] + ordered[count - 2 : 0 : -1]
        due += [
            sorted((a, b, point)) for a, b in pairwise(ring + ring[:1]) if cross(a, b, point) < 0
        ]
    found = verified("triangulate", dataset, boxes)
    assert sorted(sorted(dataset.points[i] for i in triangle) for triangle in found) == sorted(due)


@pytest.mark.parametrize("kind", [*KINDS, "grid"])
def test_tiles_give_the_same_triangles(kind):
    rng = random.Random(7)
    points = (
        [(x, y) for x in range(14) for y in range(14)]
        if kind == "grid"
        else scattered(kind, rng, 220)
    )
    points = rng.choices(points, k=400)
    dataset = from_grid_points(points, keep_order=True)
    assert checked("_delaunay.tiles").pay_off(open_checked(dataset, boxes=False))
    assert verified("delaunay", dataset, boxes=False, workspace=4000)


def test_tiles_are_used_only_where_boxes_overlap():
    points = scattered("uniform", random.Random(5), 1000)
    for keep_order in (False, True):
        data = open_checked(from_grid_points(points, keep_order=keep_order))
        assert checked("_delaunay.tiles").pay_off(data) == keep_order
