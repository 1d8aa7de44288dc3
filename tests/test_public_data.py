"""Every operation on the public datasets, on the virtual board, against their known figures."""

import math
import random

import pytest
import shapely

from flashgeo_host import Board, InputError
from flashgeo_host._ingest.pack import load
from flashgeo_host._operations import TABLE
from support import SHARED_DATA, expected, needs_shared_data

pytestmark = needs_shared_data


def files(pattern, slow=(), leave=()):
    return [
        pytest.param(
            f"{path.parent.name}/{path.name}", marks=[pytest.mark.slow] * (path.stem in slow)
        )
        for path in sorted(SHARED_DATA.glob(pattern))
        if path.stem not in leave and "INVALID" not in path.name
    ]


LARGE = ("pla85900", "d15112", "usa13509")
MIDDLING = ("us_airports", "pcb3038")


@pytest.fixture(scope="module")
def run(virtual):
    def run(operation, name, **options):
        result = Board(virtual).run(operation, SHARED_DATA / name, verify=True, **options)
        assert result.stats["allocated_bytes"] == 0
        return result

    return run


def shapes(result):
    return [shapely.geometry.shape(f["geometry"]) for f in result.__geo_interface__["features"]]


@pytest.mark.parametrize("name", files("points/*.csv", slow=["pla85900"]))
def test_delaunay_counts(run, name):
    assert len(run("delaunay", name, geographic=False)) == expected(name)["delaunay_triangles"]


@pytest.mark.parametrize("name", files("points/*", slow=LARGE) + files("tracks/*"))
def test_points_load_with_no_options(run, name):
    assert len(run("delaunay", name)) > 0


@pytest.mark.parametrize(
    "name", files("points/*.csv", [*MIDDLING, "d15112"], ["pla85900", "usa13509"])
)
def test_point_structures(virtual, run, name):
    figures, planar = expected(name), {"geographic": False}
    (hull,) = shapes(run("hull", name, **planar))
    assert len(hull.exterior.coords) - 1 == figures["hull_vertices_strict"]
    assert hull.area == pytest.approx(float(figures["hull_area"]))
    assert len(run("triangulate", name, **planar)) == figures["delaunay_triangles"]
    assert len(run("voronoi", name, **planar)) == figures["distinct_points"]
    assert len(run("rng", name, **planar)) >= figures["distinct_points"] - 1
    for method in (None,) if "d15112" in name else TABLE["emst"].methods:
        length = sum(edge.length for edge in shapes(run("emst", name, method=method, **planar)))
        assert length == pytest.approx(figures["emst_length"], rel=1e-10)
    (circle,) = run("enclosing-circle", name, **planar).__geo_interface__["features"]
    assert circle["properties"]["radius"] == pytest.approx(figures["enclosing_circle_radius"])
    assert circle["geometry"]["coordinates"] == pytest.approx(figures["enclosing_circle_centre"])
    assert hull.distance(*shapes(run("empty-circle", name, **planar))) < 1e-6
    at = f"{hull.centroid.x:.0f},{hull.centroid.y:.0f}"
    assert len(run("nearest", name, at=at, **planar)) == 1
    rows = [
        (x, y, x + 2 * y) for x, y in shapely.get_coordinates(shapes(run("emst", name, **planar)))
    ]
    table = "x,y,v\n" + "".join(f"{x},{y},{v:.4f}\n" for x, y, v in rows)
    result = Board(virtual).run("interpolate", table.encode(), at=at, value="v", verify=True)
    x, y = map(float, at.split(","))
    assert result.__geo_interface__["features"][0]["properties"]["value"] == pytest.approx(
        x + 2 * y, abs=1e-2
    )


@pytest.mark.parametrize("name", files("polygons/*", slow=["brazil"]))
def test_polygons(run, name):
    figures = expected(name)
    triangles = shapes(run("triangulate", name, geographic=False))
    assert len(triangles) == figures["vertices"] + 2 * (
        figures["holes"] - figures["touching_ring_pairs"] - 1
    )
    for pieces in (triangles, shapes(run("trapezoids", name, geographic=False))):
        assert math.fsum(piece.area for piece in pieces) == pytest.approx(float(figures["area"]))

    # From here on with no options, and from a vertex, a place inside and back.
    dataset, rng = load(SHARED_DATA / name).dataset, random.Random(1)
    vertex = dataset.grid.to_input(*rng.choice(dataset.points))
    inner = max(triangles, key=lambda triangle: triangle.area).centroid
    (answer,) = run("contains", name, at=inner).__geo_interface__["features"]
    assert answer["properties"]["location"] == "inside"
    if figures["holes"]:
        with pytest.raises(InputError, match="hole"):
            run("visibility", name, at=inner)
        return
    for method in TABLE["visibility"].methods:
        assert all(
            len(run("visibility", name, at=at, method=method)) == 1 for at in (inner, vertex)
        )
    paths = [
        run("path", name, start=vertex, end=inner, method=m).rows for m in TABLE["path"].methods
    ]
    assert paths[0] == paths[1]


@pytest.mark.parametrize("name", files("pslg/*"))
def test_graphs(run, name):
    assert len(run("triangulate", name)) == expected(name)["triangles_over_whole_hull"]


@pytest.mark.parametrize(
    ("name", "place"), [("sudan", "33.9633"), ("collinear_diagonal", "3341, 1825")]
)
def test_invalid_polygons_are_refused_with_the_place(run, name, place):
    with pytest.raises(InputError, match=place):
        run("triangulate", f"polygons/INVALID_{name}.geojson")
