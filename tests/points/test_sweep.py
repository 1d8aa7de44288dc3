"""The plane sweep."""

from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._verify.plane import cross, hull_ring
from support import grid_points, verified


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
