"""Visibility polygons, against Shapely's answer for single lines of sight."""

import random

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from flashgeo_host._ingest.pack import from_grid_polygons
from grid_polygons import U, polygons, random_place, random_polygon
from support import features, open_checked, verified
from word32 import checked, locked

METHODS = ["walk", "random-split", "median-split"]


@settings(max_examples=100)
@given(polygons(stretch=False), st.booleans(), st.randoms(use_true_random=True))
def test_a_place_is_in_the_polygon_if_it_is_seen(dataset, boxes, rng):
    eye, region = random_place(rng, dataset), shapely.Polygon(dataset.points)
    x0, y0, x1, y1 = region.bounds
    samples = [(rng.uniform(x0, x1), rng.uniform(y0, y1)) for _ in range(60)]
    seen = [region.covers(shapely.LineString([eye, sample])) for sample in samples]
    for method in METHODS:
        (view,) = features("visibility", dataset, boxes, at=eye, method=method)
        outline = shapely.Polygon([tuple(map(float, corner)) for corner in view.positions])
        assert list(shapely.contains_xy(outline, samples)) == seen


@pytest.mark.parametrize("seeds", [range(24), pytest.param(range(24, 600), marks=pytest.mark.slow)])
def test_larger_polygons_up_to_30_bits(seeds):
    for seed in seeds:
        rng = random.Random(seed)
        dataset = random_polygon(rng, 14, orthogonal=seed % 2, step=rng.choice([2, 1000, None]))
        for method in METHODS * 2:
            eye = random_place(rng, dataset)
            assert len(verified("visibility", dataset, seed % 3 > 0, at=eye, method=method)) > 2


@pytest.mark.parametrize("method", METHODS)
def test_a_star_with_many_reflex_vertices(method):
    rng = random.Random(1)
    teeth = [(10 * n + rng.randrange(9), 500 + n % 2 * rng.randrange(1, 400)) for n in range(300)]
    comb = from_grid_polygons([[[(0, 0), (3000, 0), *teeth[::-1]]]])
    assert len(verified("visibility", comb, at=(1500, 100), method=method)) > 100


def test_grid_coordinates_on_the_board():
    corners = checked("visibility").outline(open_checked(from_grid_polygons([[U]])), 1, 7)
    with locked():
        found = {tuple(corner) for corner in corners}
    assert found == {(0, 0), (8, 0), (4, 4), (4, 8), (0, 8)}
