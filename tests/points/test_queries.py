"""`nearest`, `locate` and `interpolate`, against all points and all triangles."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.interpolate import LinearNDInterpolator

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._verify.plane import cross, squared_distance
from support import MAX, features, grid_points, open_checked, verified
from word32 import checked, locked


def places(points, rng):
    for _ in range(6):
        a, b, c, d = rng.choices(points or [(1, 1)], k=4)
        yield rng.choice([a, ((a[0] + b[0]) // 2, (a[1] + b[1]) // 2), (a[0], b[1])])
        yield (a[0] + b[0]) // 2, (c[1] + d[1]) // 2


@settings(max_examples=80)
@given(grid_points(max_size=20), st.booleans(), st.randoms(use_true_random=True))
def test_queries_equal_brute_force(points, boxes, rng):
    readings = [rng.choice([None, 0, 7, MAX, -MAX, rng.randrange(MAX)]) for _ in points]
    dataset = from_grid_points(points, values={"v": readings})
    data, at = open_checked(dataset, boxes), dataset.points
    triangles = verified("delaunay", dataset)
    checked("locate").locate(data, 0, 0)
    for place in places(points, rng):
        found = [at[p] for (p,) in verified("nearest", dataset, boxes, at=place)]
        assert found == sorted(sorted(points), key=lambda p: squared_distance(p, place))[:1]
        around = [
            set(t)
            for t in triangles
            if all(cross(at[t[n - 1]], at[t[n]], place) >= 0 for n in range(3))
        ]
        with locked():
            triangle = checked("locate").locate(data, *place)
        assert set(triangle) in around if around else triangle is None
        ((_, _, *corners),) = verified("interpolate", dataset, boxes, at=place, column=0)
        assert not around or set(corners) - {-1} <= set.intersection(*around)


def test_values_equal_scipy():
    rng = random.Random(1)
    points = [(rng.randrange(10**6), rng.randrange(10**6)) for _ in range(200)]
    readings = [rng.randrange(-500, 500) for _ in points]
    dataset, theirs = (
        from_grid_points(points, values={"t": readings}),
        LinearNDInterpolator(points, readings),
    )
    for _ in range(40):
        place = rng.randrange(10**6), rng.randrange(10**6)
        (feature,) = features("interpolate", dataset, at=place, column=0)
        value = feature.properties["value"]
        assert (float("nan") if value is None else value) == pytest.approx(
            float(theirs(*place)), nan_ok=True
        )


@pytest.mark.parametrize(
    ("place", "value"), [((0, 0), 10), ((1, 0), 13), ((1, 1), None), ((0, 4), None), ((9, 0), None)]
)
def test_a_missing_reading_counts_only_where_it_has_weight(place, value):
    data = open_checked(from_grid_points([(0, 0), (4, 0), (0, 4)], values={"t": [10, 20, None]}))
    assert checked("interpolate").interpolate(data, *place) == value


@pytest.mark.parametrize(
    ("place", "value"), [((1, 1), 5), ((5, 5), 40), ((7, 7), None), ((1, 2), None)]
)
def test_interpolation_along_a_line_of_sensors(place, value):
    data = open_checked(from_grid_points([(0, 0), (2, 2), (6, 6)], values={"t": [0, 10, 50]}))
    assert checked("interpolate").interpolate(data, *place) == value
