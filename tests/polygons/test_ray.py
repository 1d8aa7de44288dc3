"""Steps along rings and ray shooting, against exact brute force."""

from fractions import Fraction
from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st

from flashgeo_host._verify.plane import cross
from flashgeo_host._verify.rings import dot, edges
from grid_polygons import location, places, polygons, random_place, random_polygon
from support import open_checked
from word32 import checked, locked


def test_the_generator_covers_the_hard_cases():
    rng = Random(1)
    shapes = [random_polygon(rng, 6, holes=True, parts=True, step=None) for _ in range(10)]
    assert all(shape.xy.max() >= 2**29 for shape in shapes)
    assert any(len(set(s.points)) < len(s) - len(s.chains) for s in shapes), "no rings touch"
    simple = [random_polygon(rng, 6) for _ in range(10)]
    assert all(len(shape.chains) == 1 for shape in simple)
    assert any(not cross(*s.points[i : i + 3]) for s in simple for i in range(len(s) - 2))
    assert {location(s, random_place(rng, s)) for s in simple} == {"inside", "boundary"}


def hits(polygon, origin, dx, dy):
    """How far along the ray each edge is met."""
    ahead = origin[0] + dx, origin[1] + dy
    found = {}
    for index, a, b in edges(polygon):
        side_a, side_b = cross(origin, ahead, a), cross(origin, ahead, b)
        if side_a != side_b and side_a * side_b <= 0:
            found[index] = Fraction(cross(origin, a, b), side_b - side_a)
    return {index: along for index, along in found.items() if along > 0}


@settings(max_examples=100)
@given(polygons(holes=True, parts=True) | polygons(), st.booleans(), st.data())
def test_a_ray_meets_the_first_edge(polygon, boxes, data):
    origin = data.draw(places(polygon, outside=True))
    ray = checked("_polygon.ray").Ray(open_checked(polygon, boxes))
    under = [i for i, a, b in edges(polygon) if not cross(a, b, origin) and dot(origin, a, b) <= 0]
    aims = [(x - origin[0], y - origin[1]) for x, y in polygon.points[::7] if (x, y) != origin]
    for dx, dy in [*aims[:4], (0, -1), (-1, 0)]:
        for turn in (-1, 0, 1):
            with locked():
                edge = ray.shoot(*origin, dx, dy, turn)
            assert ray.under == min(under, default=-1)
            met = hits(polygon, origin, (dx << 200) - turn * dy, (dy << 200) + turn * dx)
            if not met:
                assert edge == -1
                continue
            assert met[edge] == min(met.values())
            a, b = polygon.points[edge : edge + 2]
            assert ray.facing * cross(a, b, origin) > 0
            ahead = origin[0] + dx, origin[1] + dy
            on_ray = [i for i in (edge, edge + 1) if not cross(origin, ahead, polygon.points[i])]
            assert ray.vertex == min(on_ray, default=-1)
