"""The inside test and the nearest edge."""

from fractions import Fraction
from math import floor, isqrt

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from flashgeo_host._ingest.pack import from_grid_points, from_grid_polygons
from flashgeo_host._model.operation import Length, Place, Request
from flashgeo_host._operations.polygons.contains import OPERATION
from flashgeo_host._verify.rings import nearest_edge
from flashgeo_host.errors import VerificationError
from grid_polygons import U, location, places, polygons
from support import MAX, open_checked, run_checked
from word32 import checked, locked

ANY_POLYGON = polygons(holes=True, parts=True) | polygons()


def answer(polygon, point, boxes=True):
    request = Request(at=point)
    records = run_checked(OPERATION, polygon, request, boxes)
    OPERATION.verify(polygon, request, records)
    (feature,) = OPERATION.features(polygon, request, records)
    return feature.properties


@settings(max_examples=100)
@given(ANY_POLYGON, st.booleans(), st.data())
def test_the_device_api_is_exact(polygon, boxes, data):
    opened = open_checked(polygon, boxes)
    fence, boundary = checked("contains").Fence(opened), checked("boundary").Boundary(opened)
    for _ in range(3):
        point = data.draw(places(polygon, outside=True))
        squared, (x, y), edge = nearest_edge(polygon, point)
        with locked():
            assert fence.location(*point) == location(polygon, point)
            assert boundary.nearest(*point) == edge
            assert boundary.distance() == min(isqrt(floor(squared)), MAX)
            assert boundary.x() == floor(x + Fraction(1, 2))
            assert boundary.y() == floor(y + Fraction(1, 2))


@settings(max_examples=60)
@given(polygons(holes=True, parts=True, stretch=False), st.data())
def test_shapely_agrees(polygon, data):
    point = data.draw(places(polygon, outside=True))
    rings = [shapely.LinearRing([polygon.points[i] for i in ring]) for ring in polygon.chains]
    place = shapely.Point(point)
    distance = min(ring.distance(place) for ring in rings)
    depth = sum(shapely.Polygon(ring).contains(place) for ring in rings)
    found = answer(polygon, point)
    assert found["location"] == ("boundary" if not distance else ("outside", "inside")[depth % 2])
    assert float(found["distance"].squared) == pytest.approx(distance**2)


@pytest.mark.parametrize(
    ("point", "where", "squared", "nearest"),
    [
        ((1, 4), "inside", 1, (0, 4)),
        ((6, 2), "inside", 4, (6, 0)),
        ((4, 6), "boundary", 0, (4, 6)),
        ((8, 4), "boundary", 0, (8, 4)),
        ((6, 8), "outside", 4, (4, 8)),
        ((-3, -4), "outside", 25, (0, 0)),
        ((-5, 8), "outside", 25, (0, 8)),
    ],
)
def test_known_answers(point, where, squared, nearest):
    assert answer(from_grid_polygons([[U]]), point) == {
        "location": where,
        "distance": Length(squared),
        "nearest": Place(nearest),
    }


def test_a_distance_beyond_a_small_int():
    polygon = from_grid_polygons([[[(0, 0), (9, 0), (0, 9)]]])
    assert answer(polygon, (MAX, MAX))["nearest"] == Place((Fraction(9, 2), Fraction(9, 2)))
    boundary = checked("boundary").Boundary(open_checked(polygon))
    boundary.nearest(MAX, MAX)
    assert (boundary.distance(), boundary.x(), boundary.y()) == (MAX, 5, 5)


@pytest.mark.parametrize(
    "records",
    [[], [(1, 0), (1, 0)], [(1,)], [(0, 0)], [(-1, 0)], [(7, 0)], [(1, 4)], [(1, 8)], [(1, -1)]],
)
def test_the_verifier_rejects(records):
    polygon, request = from_grid_polygons([[U]]), Request(at=(6, 2))
    OPERATION.verify(polygon, request, [(1, 0)])
    with pytest.raises(VerificationError):
        OPERATION.verify(polygon, request, records)


def test_misuse_is_named():
    points = open_checked(from_grid_points(U))
    polygon = open_checked(from_grid_polygons([[U]]))
    fence, boundary = checked("contains").Fence, checked("boundary").Boundary
    for make in (fence, boundary):
        with pytest.raises(ValueError, match="needs a polygon"):
            make(points)
    with pytest.raises(TypeError, match="must be ints"):
        fence(polygon).location(1.5, 2)
    assert fence(polygon).location(-(2**40), 2) == "outside"
    with pytest.raises(ValueError, match="too far"):
        boundary(polygon).nearest(-MAX, 2)
    with pytest.raises(ValueError, match="call nearest"):
        boundary(polygon).distance()
