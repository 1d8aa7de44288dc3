"""Degrees in, degrees and metres out, against pyproj."""

import random

import numpy as np
import pytest
import shapely
from pyproj import Geod

from flashgeo_host import Board
from support import ROOT

GEOD = Geod(ellps="WGS84")


def table(places):
    return ("lat,lon\n" + "".join(f"{y:.6f},{x:.6f}\n" for x, y in places)).encode()


def around(lon, lat, size, count=30):
    rng = random.Random(1)
    return [
        (
            round((lon + rng.uniform(-size, size) + 180) % 360 - 180, 6),
            round(lat + rng.uniform(-size, size), 6),
        )
        for _ in range(count)
    ]


@pytest.mark.parametrize("centre", [(8.5, 47.4), (180, -16.8), (-70, 0), (15, 78)])
def test_distances_are_metres_and_places_are_the_inputs(virtual, centre):
    places = around(*centre, 0.02)
    result = Board(virtual).run("nearest", table(places), at=centre, verify=True)
    (feature,) = result.__geo_interface__["features"]
    metres, place = min((GEOD.inv(*centre, *place)[2], place) for place in places)
    assert tuple(feature["geometry"]["coordinates"]) == place
    assert feature["properties"]["distance"] == pytest.approx(metres, rel=2e-3)
    (circle,) = Board(virtual).run("enclosing-circle", table(places)).__geo_interface__["features"]
    farthest = max(GEOD.inv(*circle["geometry"]["coordinates"], *place)[2] for place in places)
    assert circle["properties"]["radius"] == pytest.approx(farthest, rel=2e-3)
    assert not any("%" in note for note in result.notes)


@pytest.mark.parametrize("name", ["hull", "delaunay", "voronoi", "emst"])
def test_shapes_are_cut_at_the_antimeridian(virtual, name):
    collection = Board(virtual).run(name, table(around(180, -16.8, 0.1))).__geo_interface__
    shapes = [shapely.geometry.shape(feature["geometry"]) for feature in collection["features"]]
    parts = shapely.get_parts(shapes)
    assert "crs" not in collection and len(parts) > len(shapes)
    assert all(part.bounds[2] - part.bounds[0] < 1 for part in parts)
    assert np.abs(shapely.get_coordinates(parts)[:, 0]).max() == 180


def test_the_stated_distortion_covers_the_true_one(virtual):
    places = around(10, 50, 8)
    result = Board(virtual).run("rng", table(places))
    (note,) = [note for note in result.notes if "%" in note]
    stated = float(note.partition("%")[0].split()[-1]) / 100
    dataset, errors = result._plan.dataset, []
    for p, q in result._records:
        own = dataset.grid.length(int(np.sum((dataset.xy[p] - dataset.xy[q]) ** 2)))
        errors.append(abs(own / GEOD.inv(*places[dataset.row(p)], *places[dataset.row(q)])[2] - 1))
    assert stated / 3 < max(errors) <= stated


def test_a_query_from_the_other_side_of_the_world(virtual):
    paddock = ROOT / "examples" / "paddock.geojson"
    result = Board(virtual).run("contains", paddock, at=(-170, -47), verify=True)
    assert result.__geo_interface__["features"][0]["properties"]["location"] == "outside"
    assert any("may be off by" in note for note in result.notes)


def test_a_far_planar_query_rounds_the_data_and_says_so(virtual):
    result = Board(virtual).run("nearest", b"x,y\n0,0\n9.12345678,1\n", at=(1009.123457, 1))
    assert result.__geo_interface__["features"][0]["properties"]["distance"] == 1000
    assert any("6 decimals to fit 30 bits together with the query" in note for note in result.notes)
