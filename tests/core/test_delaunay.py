"""Hulls and Delaunay triangulations from the firmware, under a 32-bit board's limits."""

import random
from itertools import combinations, pairwise

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import Delaunay

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._verify.plane import cross, in_circle, sites, squared_distance
from support import CIRCLE, KINDS, MAX, grid_points, open_checked, scattered, verified
from word32 import checked, locked

firmware = checked("delaunay_edges")


def shapes(dataset, triangles):
    return sorted(sorted(dataset.points[index] for index in triangle) for triangle in triangles)


def brute_force(points):
    """Each empty circle's points, fanned from the least."""
    distinct = sorted(set(points))
    triangles = []
    for a, b, c in combinations(distinct, 3):
        b, c = (b, c) if cross(a, b, c) > 0 else (c, b)
        if cross(a, b, c) and all(
            in_circle(a, b, c, d) < 0
            or (not in_circle(a, b, c, d) and d >= a and cross(b, c, d) >= 0)
            for d in distinct
        ):
            triangles.append(sorted((a, b, c)))
    return sorted(triangles)


@settings(max_examples=150)
@given(grid_points(max_size=22), st.booleans(), st.booleans())
def test_triangles_equal_brute_force_in_any_order(points, keep_order, boxes):
    dataset = from_grid_points(points, keep_order=keep_order)
    assert shapes(dataset, verified("delaunay", dataset, boxes)) == brute_force(points)


@settings(max_examples=150)
@given(grid_points(), st.booleans())
def test_hull_equals_shapely(points, boxes):
    dataset = from_grid_points(points)
    corners = {dataset.points[index] for (index,) in verified("hull", dataset, boxes)}
    outline = shapely.MultiPoint(points).convex_hull
    assert corners == {(int(x), int(y)) for x, y in shapely.get_coordinates(outline)}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "seeds", [range(2), pytest.param(range(2, 40), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_sets_larger_than_the_window(kind, seeds):
    for seed in seeds:
        dataset = from_grid_points(scattered(kind, random.Random(seed), 200))
        assert verified("delaunay", dataset)
        assert verified("hull", dataset)


def test_triangles_equal_scipy_in_general_position():
    rng = random.Random(1)
    dataset = from_grid_points([(rng.randrange(10**6), rng.randrange(10**6)) for _ in range(300)])
    theirs = Delaunay(dataset.xy).simplices
    assert shapes(dataset, verified("delaunay", dataset)) == shapes(dataset, theirs)


@pytest.mark.parametrize(
    ("points", "triangles", "doubled_area", "corners"),
    [
        ([], 0, 0, 0),
        ([(3, 3)] * 70, 0, 0, 1),
        ([(0, 0), (2, 2)], 0, 0, 2),
        ([(0, 0), (2, 2), (6, 6)], 0, 0, 2),
        ([(0, 0), (8, 0), (0, 6), (2, 2), (2, 2), (8, 0)], 3, 48, 3),
        (CIRCLE, 10, 148, 12),
        ([(x * 10**8, y * 10**8) for x, y in CIRCLE], 10, 148 * 10**16, 12),
        ([(0, 0), (MAX, 0), (MAX, MAX), (0, MAX)], 2, 2 * MAX**2, 4),
        ([(0, 0), (1, 0), (0, 1), (1, 1)] * 60, 2, 2, 4),
    ],
)
def test_known_answers(points, triangles, doubled_area, corners):
    dataset = from_grid_points(points, keep_order=True)
    found = verified("delaunay", dataset)
    assert len(found) == triangles
    assert sum(cross(*(points[index] for index in triangle)) for triangle in found) == doubled_area
    assert len(verified("hull", dataset)) == corners


@settings(max_examples=60)
@given(grid_points(min_size=1, max_size=14))
def test_the_five_operations_agree_with_the_triangles(points):
    dataset = from_grid_points(points, keep_order=True)
    index = sites(points)
    left = {}
    for a, b, c in verified("delaunay", dataset):
        left |= {(a, b): c, (b, c): a, (c, a): b}
    line = [index[point] for point in sorted(index)]
    edges = set(left) or set(pairwise(line))
    edges |= {(q, p) for p, q in edges}

    def around(p, q, sense):
        if (known := left.get((p, q) if sense > 0 else (q, p))) is not None:
            return known
        ends = [r for s, r in edges if s == p and ((r, p) if sense > 0 else (p, r)) not in left]
        return max(ends, key=lambda r: r != q)

    data = open_checked(dataset)
    firmware.first_edge(data, 0)
    with locked():
        for p in index.values():
            others = [(squared_distance(points[p], at), at) for at in index if at != points[p]]
            assert firmware.first_edge(data, p) == (index[min(others)[1]] if others else None)
        for p, q in edges:
            assert firmware.associated_triangle(data, p, q) == left.get((q, p))
            assert firmware.clockwise_next(data, p, q) == around(p, q, -1)
            assert firmware.counterclockwise_next(data, p, q) == around(p, q, 1)
            assert firmware.next_on_boundary(data, p, q) == around(q, p, 1)


def test_operations_may_be_called_during_the_enumeration():
    dataset = from_grid_points(scattered("uniform", random.Random(3), 60))
    data = open_checked(dataset)
    found = []
    for a, b, c in checked("delaunay").delaunay(data):
        assert firmware.associated_triangle(data, c, b) == a
        found.append((a, b, c))
    assert found == verified("delaunay", dataset)
