"""Spanning trees and the relative neighbourhood graph, against all pairs."""

import math
import random
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._verify.plane import sites, squared_distance
from support import KINDS, grid_points, open_checked, scattered, verified
from word32 import checked

SMALLEST_NET = 1400


def ends(dataset, edges):
    return [tuple(sorted(dataset.points[end] for end in edge)) for edge in edges]


def kruskal(points):
    groups = {point: {point} for point in points}
    tree = []
    for a, b in sorted(combinations(sorted(groups), 2), key=lambda edge: squared_distance(*edge)):
        if b not in groups[a]:
            tree.append((a, b))
            joined = groups[a] | groups[b]
            groups.update(dict.fromkeys(joined, joined))
    return tree


@settings(max_examples=60)
@given(grid_points(max_size=25), st.booleans(), st.booleans(), st.integers(SMALLEST_NET, 3000))
def test_every_method_finds_kruskals_tree(points, keep_order, boxes, workspace):
    dataset, tree = from_grid_points(points, keep_order=keep_order), kruskal(points)
    in_order = verified("emst", dataset, boxes, method="s-net", workspace=workspace)
    assert ends(dataset, in_order) == tree
    for method, budget in (("face-walk", None), ("boruvka", 800), (None, None), (None, 1)):
        edges = verified("emst", dataset, boxes, method=method, workspace=budget)
        assert sorted(edges) == sorted(in_order)


@pytest.mark.parametrize("kind", KINDS)
def test_larger_sets_with_repeats(kind):
    points = scattered(kind, random.Random(2), 300)
    dataset = from_grid_points(points + points[:3] * 30)
    assert len(verified("emst", dataset, method="boruvka", workspace=1600)) == len(set(points)) - 1
    assert verified("rng", from_grid_points(points[:90]))


@settings(max_examples=80)
@given(grid_points(max_size=20), st.booleans())
def test_rng_equals_brute_force(points, boxes):
    dataset = from_grid_points(points)
    index = sites(dataset.points)
    due = [
        (a, b)
        for a, b in combinations(sorted(index), 2)
        if all(
            max(squared_distance(a, c), squared_distance(b, c)) >= squared_distance(a, b)
            for c in index
        )
    ]
    assert sorted(ends(dataset, verified("rng", dataset, boxes))) == due
    data = open_checked(dataset, boxes)
    for p, point in enumerate(dataset.points):
        others = sorted(index[a if b == point else b] for a, b in due if point in (a, b))
        assert sorted(checked("rng").neighbours(data, p)) == others


@settings(max_examples=30)
@given(grid_points(max_size=9))
def test_the_single_edge_test_takes_any_pair(points):
    data, tree = open_checked(from_grid_points(points, keep_order=True)), kruskal(points)
    for p, q in combinations(range(len(points)), 2):
        in_tree = tuple(sorted((points[p], points[q]))) in tree
        assert checked("emst").is_tree_edge(data, p, q) == in_tree


def test_repeated_points_count_once():
    dataset = from_grid_points([(0, 0), (8, 0), (0, 6), (2, 2), (2, 2), (8, 0)])
    edges = ends(dataset, verified("emst", dataset))
    assert (len(edges), round(sum(math.dist(*edge) for edge in edges), 6)) == (3, 13.625118)


@pytest.mark.parametrize("method", ["s-net", "boruvka"])
def test_a_small_budget_is_refused_with_one_that_will_do(method):
    dataset = from_grid_points(scattered("uniform", random.Random(1), 20))
    with pytest.raises(checked("dataset").WorkspaceError, match="at least") as refusal:
        verified("emst", dataset, method=method, workspace=100)
    assert verified("emst", dataset, method=method, workspace=refusal.value.minimum)
