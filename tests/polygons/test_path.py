"""Shortest paths, against Dijkstra's algorithm on the visibility graph."""

import math
import random
from itertools import combinations, pairwise

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse.csgraph import dijkstra

from flashgeo_host._ingest.pack import from_grid_polygons
from grid_polygons import U, polygons, random_place, random_polygon
from support import features, open_checked, verified
from word32 import checked, locked

METHODS = ["cone", "partition"]


def shortest(dataset, start, end):
    places, region = [start, end, *dataset.points[:-1]], shapely.Polygon(dataset.points)
    lengths = np.zeros((len(places), len(places)))
    pairs = list(combinations(range(len(places)), 2))
    seen = shapely.covers(region, shapely.linestrings([(places[i], places[j]) for i, j in pairs]))
    for (i, j), is_seen in zip(pairs, seen, strict=True):
        lengths[i, j] = math.dist(places[i], places[j]) * is_seen
    return 0 if start == end else dijkstra(lengths, directed=False, indices=0)[1]


@settings(max_examples=100)
@given(polygons(stretch=False), st.booleans(), st.randoms(use_true_random=True))
def test_lengths_equal_the_visibility_graph(dataset, boxes, rng):
    start, end = random_place(rng, dataset), random_place(rng, dataset)
    for method in METHODS:
        (line,) = features("path", dataset, boxes, source=start, target=end, method=method)
        length = sum(math.dist(a, b) for a, b in pairwise(line.positions))
        assert length == pytest.approx(shortest(dataset, start, end))


@pytest.mark.parametrize("seeds", [range(18), pytest.param(range(18, 600), marks=pytest.mark.slow)])
def test_one_planner_serves_many_queries(seeds):
    for seed in seeds:
        rng = random.Random(seed)
        dataset = random_polygon(rng, 14, orthogonal=seed % 2, step=rng.choice([2, 1000, None]))
        data = open_checked(dataset, boxes=seed % 3 > 0)
        planner = checked("path").Planner(data, "partition", rng.choice([500, 600, None]))
        for _ in range(6):
            start, end = random_place(rng, dataset), random_place(rng, dataset)
            with locked():
                planner.start(*start, *end)
                corners = [(vertex,) for vertex in iter(planner.next_corner, None)]
            assert corners == verified("path", dataset, source=start, target=end)


@pytest.mark.parametrize("method", METHODS)
def test_ends_on_the_boundary(method):
    (line,) = features(
        "path", from_grid_polygons([[U]]), source=(4, 6), target=(8, 7), method=method
    )
    assert line.positions == [(4, 6), (4, 4), (8, 4), (8, 7)]


def test_the_board_names_a_point_outside():
    planner = checked("path").Planner(open_checked(from_grid_polygons([[U]])))
    with pytest.raises(ValueError, match=r"the end \(6, 7\) is 2 outside"):
        planner.start(1, 1, 6, 7)
    assert planner.next_corner() is None
