"""The refusals that `path` and `visibility` share, on the host and on the board."""

from dataclasses import replace

import pytest

from flashgeo_host._ingest.pack import from_grid_polygons
from flashgeo_host._model.grid import Grid
from flashgeo_host._operations.polygons.one_ring import require_inside, require_one_ring
from flashgeo_host.errors import InputError
from grid_polygons import U
from support import MAX, open_checked
from word32 import checked

HOLE = [(1, 1), (2, 1), (1, 2)]
OTHER = [(9, 1), (10, 1), (9, 2)]
ISLAND = [(20, 0), (21, 0), (20, 1)]


def check_on_board(polygon, point):
    data = open_checked(polygon)
    return checked("_polygon.one_ring").check_inside(
        data, checked("_polygon.ray").Ray(data), *point, "start"
    )


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        ([[U, HOLE]], r"has a hole at \(1, 1\), and path needs"),
        ([[U, HOLE, OTHER]], r"has 2 holes, the first at \(1, 1\)"),
        ([[U, HOLE], [ISLAND]], "has 2 parts"),
    ],
)
def test_more_than_one_ring(shape, message):
    polygon = from_grid_polygons(shape)
    with pytest.raises(InputError, match=message):
        require_one_ring(polygon, "path")
    with pytest.raises(ValueError, match="holes or several parts"):
        checked("_polygon.one_ring").check_one_ring(open_checked(polygon))


@pytest.mark.parametrize(
    ("ring", "grid", "point", "place", "on_host", "on_board"),
    [
        (U, Grid(), (7, 7), "(7, 7)", "1", "1"),
        (U, Grid(), (-1, -1), "(-1, -1)", "1.41421", "1.41"),
        (U, Grid((-100, 50), 3), (15, 12), "(-0.085, 0.062)", "0.005", "0.005"),
        (U, Grid((0, 0), -6), (6, 7), "(6000000, 7000000)", "2000000", "2000000"),
        (
            [(0, 0), (MAX, 0), (MAX, MAX - 1)],
            Grid(),
            (1, 1),
            "(1, 1)",
            "0.000000000658545",
            "0.000000000659",
        ),
    ],
)
def test_a_point_outside(ring, grid, point, place, on_host, on_board):
    polygon = replace(from_grid_polygons([[ring]]), grid=grid)
    with pytest.raises(InputError) as refusal:
        require_inside(polygon, point, "start")
    assert f"The start {place} is {on_host} outside" in str(refusal.value)
    with pytest.raises(ValueError) as refusal:
        check_on_board(polygon, point)
    assert f"the start {place} is {on_board} outside" in str(refusal.value)


@pytest.mark.parametrize(("point", "edge"), [((1, 1), -1), ((4, 6), 5), ((8, 4), 3), ((0, 0), 0)])
def test_the_boundary_counts_as_inside(point, edge):
    polygon = from_grid_polygons([[U]])
    require_one_ring(polygon, "path")
    require_inside(polygon, point, "start")
    assert check_on_board(polygon, point) == edge
