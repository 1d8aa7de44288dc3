"""The two circles, against every candidate."""

import random
from fractions import Fraction
from itertools import combinations, pairwise
from math import floor, isqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._verify.lines import bisector, crossing, homogeneous, through
from flashgeo_host._verify.plane import cross, hull_ring, squared_distance
from support import CIRCLE, KINDS, features, grid_points, open_checked, scattered, verified
from word32 import checked, locked


def answer(name, points, boxes=True):
    (centre,) = features(name, from_grid_points(points), boxes)
    return centre.properties["radius"].squared, centre.positions[0]


def crossings(lines):
    return {crossing(a, b) for a, b in combinations(lines, 2) if homogeneous(a, b)[2]}


@settings(max_examples=100)
@given(grid_points(min_size=1, max_size=8), st.booleans())
def test_enclosing_circle_equals_brute_force(points, boxes):
    pairs = list(combinations(set(points), 2))
    centres = crossings([bisector(*pair) for pair in pairs]) | {points[0]}
    centres |= {(Fraction(a[0] + b[0], 2), Fraction(a[1] + b[1], 2)) for a, b in pairs}
    due = min((max(squared_distance(centre, p) for p in points), centre) for centre in centres)
    assert answer("enclosing-circle", points, boxes) == due


@settings(max_examples=100)
@given(grid_points(min_size=1, max_size=8), st.booleans())
def test_empty_circle_equals_brute_force(points, boxes):
    ring = hull_ring(points, corners_only=True)
    sides = list(pairwise(ring + ring[:1]))
    lines = [bisector(*pair) for pair in combinations(set(points), 2)]
    centres = crossings(lines + [through(*side) for side in sides]) | {points[0]}
    gap, centre = min(
        (-min(squared_distance(centre, p) for p in points), centre)
        for centre in centres
        if all(cross(a, b, centre) >= 0 for a, b in sides) and min(ring) <= centre <= max(ring)
    )
    assert answer("empty-circle", points, boxes) == (-gap, centre)


@pytest.mark.parametrize("name", ["empty_circle", "enclosing_circle"])
@pytest.mark.parametrize("kind", KINDS)
def test_grid_coordinates_on_the_board(name, kind):
    points = scattered(kind, random.Random(4), 100)
    squared, centre = answer(name.replace("_", "-"), points)
    circle = getattr(checked(name), name)(open_checked(from_grid_points(points)))
    with locked():
        found = circle.x(), circle.y(), circle.radius()
    assert found == (*(floor(part + Fraction(1, 2)) for part in centre), isqrt(floor(squared)))


@pytest.mark.parametrize("name", ["empty-circle", "enclosing-circle"])
def test_known_answers(name):
    assert answer(name, CIRCLE) == (25, (5, 5))
    assert answer(name, [(3, 4)] * 3) == (0, (3, 4))
    assert verified(name, from_grid_points([])) == []


def test_the_largest_gap_may_be_centred_on_a_hull_edge():
    assert answer("empty-circle", [(0, 0), (10, 0), (5, 1)]) == (
        Fraction(169, 25),
        (Fraction(13, 5), 0),
    )
