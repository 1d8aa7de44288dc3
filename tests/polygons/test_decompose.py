"""Triangles and trapezoids of polygons and graphs, against Shapely."""

import random
from itertools import combinations

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from flashgeo_host._ingest.pack import from_grid_graph, from_grid_polygons
from flashgeo_host._verify.plane import cross
from grid_polygons import edges, polygons
from support import features, grid_points, verified


def random_graph(rng, points, tries):
    pairs, chosen = list(combinations(points, 2)), []
    for a, b in rng.sample(pairs, min(len(pairs), tries)):
        if not any(
            cross(a, b, c) * cross(a, b, d) < 0 > cross(c, d, a) * cross(c, d, b) for c, d in chosen
        ):
            chosen.append((a, b))
    return from_grid_graph(points, [(points.index(a), points.index(b)) for a, b in chosen])


def region(dataset):
    rings = [shapely.Polygon([dataset.points[i] for i in ring]) for ring in dataset.chains]
    whole = rings[0]
    for ring in rings[1:]:
        whole = whole.symmetric_difference(ring)
    return whole


@settings(max_examples=200)
@given(polygons(holes=True, parts=True) | polygons(), st.booleans())
def test_pieces_add_up_to_the_exact_area(dataset, boxes):
    area = sum(cross((0, 0), a, b) for a, b in edges(dataset))
    for name in ("triangulate", "trapezoids"):
        rings = [piece.positions for piece in features(name, dataset, boxes)]
        assert sum(cross(r[0], r[n - 1], r[n]) for r in rings for n in range(2, len(r))) == area


@settings(max_examples=60)
@given(polygons(holes=True, stretch=False), st.sampled_from(["triangulate", "trapezoids"]))
def test_pieces_cover_what_shapely_calls_the_polygon(dataset, name):
    pieces = [
        shapely.Polygon([tuple(map(float, p)) for p in f.positions])
        for f in features(name, dataset)
    ]
    whole = region(dataset)
    assert sum(piece.intersection(whole).area for piece in pieces) == pytest.approx(whole.area)
    assert shapely.union_all(pieces, grid_size=1e-9).area == pytest.approx(whole.area)


@settings(max_examples=150)
@given(grid_points(min_size=1, max_size=14), st.booleans(), st.integers(0, 99))
def test_graphs_keep_their_edges(points, boxes, seed):
    rng = random.Random(seed)
    dataset = random_graph(rng, sorted(set(points)), rng.choice([0, 3, 30]))
    triangles = [triangle.positions for triangle in features("triangulate", dataset, boxes)]
    area = sum(cross(*triangle) for triangle in triangles)
    assert area / 2 == pytest.approx(
        shapely.MultiPoint(points).convex_hull.area, rel=1e-6, abs=2**12 * (area > 2**20)
    )
    sides = {frozenset(side) for triangle in triangles for side in combinations(triangle, 2)}
    assert not triangles or {frozenset(edge) for edge in edges(dataset)} <= sides


def test_sparse_graphs_on_a_small_grid():
    for seed in range(150):
        rng = random.Random(seed)
        points = sorted({(rng.randrange(7), rng.randrange(7)) for _ in range(10)})
        assert verified("triangulate", random_graph(rng, points, 8))


def test_a_hull_edge_within_the_box_of_another_edge():
    graph = from_grid_graph([(1, 0), (3, 2), (5, 3), (2, 2), (5, 0)], [(0, 1), (1, 2), (2, 0)])
    assert len(verified("triangulate", graph)) == 4


def test_collinear_vertices_are_all_used():
    ring = [(0, 0), (2, 0), (4, 0), (6, 0), (6, 3), (3, 3), (0, 3)]
    triangles = [t.positions for t in features("triangulate", from_grid_polygons([[ring]]))]
    assert (len(triangles), sum(cross(*t) for t in triangles)) == (5, 36)
    assert {corner for triangle in triangles for corner in triangle} == set(ring)


def test_an_edge_is_split_at_a_vertex_inside_it():
    graph = from_grid_graph([(0, 3), (8, 3), (4, 3), (4, 6), (4, 0)], [(0, 1)])
    assert [cross(*t.positions) for t in features("triangulate", graph)] == [12] * 4


def test_a_deep_mountain():
    sag = [(x, (x - 30) ** 2 // 7 + 5) for x in range(60, -1, -1)]
    assert len(verified("triangulate", from_grid_polygons([[[(0, 0), (60, 0), *sag]]]))) == 61
