"""The passes over a chain that the split methods of visibility are made of."""

import random
from array import array
from itertools import pairwise

import pytest

from flashgeo_host._verify.plane import cross
from grid_polygons import random_place, random_polygon
from support import open_checked
from word32 import checked, locked

EYE = (0, 0)


def views(count=40):
    """A chain, and the polygon's closed ring as seen from the chain's viewpoint."""
    for seed in range(count):
        rng = random.Random(seed)
        polygon = random_polygon(rng, 9, orthogonal=seed % 2, step=rng.choice([2, None]))
        x, y = random_place(rng, polygon)
        view = checked("_visibility.view").View(open_checked(polygon, seed % 3 > 0), x, y)
        ring = [(vx - x, vy - y) for vx, vy in polygon.points]
        yield rng, checked("_visibility.chain").Chain(view), ring


def plain_reflex(ring, low, high):
    """The vertices inside the cone at which the ring turns right, and starts or stops facing."""
    return [
        b
        for a, (b, c) in zip([ring[-2], *ring], pairwise(ring), strict=False)
        if cross(a, b, c) < 0
        and (cross(EYE, a, b) > 0) != (cross(EYE, b, c) > 0)
        and cross(EYE, low, b) > 0 > cross(EYE, high, b)
    ]


def plain_crossings(edges, way):
    """For each facing edge that touches a ray: 4 times its number, + 1 if before, + 2 if after."""
    sides = [(cross(EYE, way, a), cross(EYE, way, b), cross(a, b, EYE)) for a, b in edges]
    return [
        4 * number + (a < 0) + 2 * (b > 0)
        for number, (a, b, facing) in enumerate(sides)
        if a <= 0 <= b and facing > 0
    ]


@pytest.mark.kernel("_reflex")
def test_a_pass_finds_the_reflex_vertices_in_the_cone():
    total = 0
    for rng, chain, ring in views():
        low, high = rng.sample([vertex for vertex in set(ring) if vertex != EYE], 2)
        low, high = (low, high) if cross(EYE, low, high) > 0 else (high, low)
        (chain.low_x, chain.low_y), (chain.high_x, chain.high_y) = low, high
        chain.start(0, len(ring) - 2)
        found, batch, view = [], chain.batch, chain.view
        with locked():
            for count in iter(chain.more_reflex, 0):
                found += [(batch[2 * n] - view.x, batch[2 * n + 1] - view.y) for n in range(count)]
        assert found == plain_reflex(ring, low, high)
        total += len(found)
    assert total > 20


@pytest.mark.kernel("_crossing")
def test_a_run_gives_its_edges_that_touch_a_ray():
    total = 0
    for rng, chain, ring in views():
        way = rng.choice([vertex for vertex in ring if vertex != EYE])
        for first in range(0, len(ring) - 1, 16):
            edges = list(pairwise(ring[first : first + 17]))
            with locked():
                count = chain._crossing(chain.view.pages.locate(first), len(edges), *way)
            assert chain.batch[:count].tolist() == plain_crossings(edges, way)
            total += count
    assert total > 20


@pytest.mark.kernel("_rank")
def test_a_rank_counts_the_vertices_at_a_smaller_angle():
    for rng, chain, ring in views(10):
        view, pivots = chain.view, checked("_visibility.median_pivots").MedianPivots(1)
        batch, candidates = rng.choices(ring, k=16), rng.choices(ring, k=4)
        chain.batch, stored = (
            array("I", [part for x, y in group for part in (x + view.x, y + view.y)])
            for group in (batch, candidates)
        )
        with locked():
            pivots._rank(chain, 16, stored, 0, 4)
        due = [
            sum(cross(EYE, candidate, vertex) < 0 for vertex in batch) for candidate in candidates
        ]
        assert pivots._ranks[:4].tolist() == due
