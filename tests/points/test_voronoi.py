"""Voronoi cells and edges, against clipping by every other site."""

import random
from fractions import Fraction
from itertools import pairwise
from math import floor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._verify.lines import circle
from flashgeo_host._verify.plane import cross, sites
from support import CIRCLE, KINDS, MAX, features, grid_points, open_checked, scattered, verified
from word32 import checked, locked

voronoi = checked("voronoi")


def brute_cell(site, others, box):
    x0, y0, x1, y1 = box
    ring = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
    for other in others:

        def excess(z, other=other):
            return sum((z[n] - site[n]) ** 2 - (z[n] - other[n]) ** 2 for n in (0, 1))

        cut = []
        for a, b in pairwise(ring + ring[:1]):
            if excess(a) <= 0:
                cut.append(a)
            if excess(a) * excess(b) < 0:
                share = Fraction(excess(a), excess(a) - excess(b))
                cut.append(tuple(a[n] + share * (b[n] - a[n]) for n in (0, 1)))
        ring = cut
    return set(ring) if len(set(ring)) > 2 else None


@settings(max_examples=150)
@given(grid_points(min_size=1, max_size=12), st.booleans(), st.randoms(use_true_random=True))
def test_clipped_cells_equal_brute_force(points, boxes, rng):
    def span(axis):
        """Sides through sites and through the middles between them."""
        values = [point[axis] for point in points]
        lines = {(a + b) // 2 for a in values for b in values}
        lines |= {max(min(values) - 3, max(values) - MAX), min(max(values) + 3, MAX)}
        return sorted(rng.sample(sorted(lines), 2))

    (x0, x1), (y0, y1) = span(0), span(1)
    box = x0, y0, x1, y1
    cells = features("voronoi", from_grid_points(points), boxes, bbox=box)
    due = {site: brute_cell(site, set(points), box) for site in set(points)}
    found = {cell.properties["site"].position: set(cell.positions) for cell in cells}
    assert found == {site: cell for site, cell in due.items() if cell}
    assert all(len(set(cell.positions)) == len(cell.positions) for cell in cells)


@pytest.mark.parametrize("kind", KINDS)
def test_larger_sets_in_the_default_box_and_in_a_small_one(kind):
    dataset = from_grid_points(scattered(kind, random.Random(5), 120))
    assert len(features("voronoi", dataset)) == len(set(dataset.points))
    x, y = dataset.points[7]
    assert verified("voronoi", dataset, bbox=(x - 9, y - 9, x, y))


@settings(max_examples=80)
@given(grid_points(min_size=1, max_size=12))
def test_edges_cells_and_the_four_operations_agree(points):
    dataset = from_grid_points(points, keep_order=True)
    data = open_checked(dataset)

    def vertex(p, q, r):
        return circle(points, (p, q, r, -1))[0] if r >= 0 else None

    ends = {}
    for p, q, start, end in voronoi.edges(data):
        ends[p, q] = vertex(p, q, start), vertex(p, q, end)
        ends[q, p] = ends[p, q][::-1]
    huge = (-(2**99), -(2**99), 2**99, 2**99)
    cells = {p: brute_cell(site, set(points), huge) for site, p in sites(points).items()}
    assert set(ends) == {
        (p, q) for p in cells for q in cells if p != q and len(cells[p] & cells[q]) > 1
    }

    for p, corners in cells.items():
        sides = list(voronoi.cell(data, p))
        assert sorted(sides) == sorted(q for site, q in ends if site == p)
        assert all(ends[p, q][1] == ends[p, r][0] for q, r in pairwise(sides + sides[:1]))
        assert all(ends[p, q][1] for q in sides[:-1]) or len(sides) == 2
        first = voronoi.first_vertex(data, p)
        assert vertex(*first) in corners if first else not any(ends[p, q][0] for q in sides)
    for (p, q), (start, end) in ends.items():
        with locked():
            following = tuple(voronoi.next_on_boundary(data, p, q) or ())
            right = tuple(voronoi.clockwise_next(data, p, q) or ())
            left = tuple(voronoi.counterclockwise_next(data, p, q) or ())
        assert (following[0], ends[following][0]) == (p, end) if end else not following
        if start is None:
            assert not left and not right
            continue
        assert (right[0], left[1], ends[right][0], ends[left][0]) == (q, p, start, start)
        if max(map(abs, start)) < 2**29:
            rounded = [floor(part + Fraction(1, 2)) for part in start]
            assert voronoi.corner(data, p, q, left[0]) == rounded


def test_collinear_sites_give_whole_lines():
    line = [(0, 0), (2, 2), (6, 6)]
    for count, edges in ((3, [[0, 1, -1, -1], [1, 2, -1, -1]]), (2, [[0, 1, -1, -1]])):
        data = open_checked(from_grid_points(line[:count], keep_order=True))
        assert [list(edge) for edge in voronoi.edges(data)] == edges
    cells = features("voronoi", from_grid_points(line), bbox=(-1, -1, 7, 7))
    middle = next(cell for cell in cells if cell.properties["site"].position == (2, 2))
    assert {x + y for x, y in middle.positions} == {2, 6, 8}


def test_cocircular_sites_share_one_vertex():
    cells = features("voronoi", from_grid_points(CIRCLE), bbox=(-9, -9, 19, 19))
    inner = {
        place for cell in cells for place in cell.positions if -9 < min(place) <= max(place) < 19
    }
    assert (len(cells), inner) == (12, {(5, 5)})
    rings = [[*cell.positions, cell.positions[0]] for cell in cells]
    assert sum(cross((0, 0), a, b) for ring in rings for a, b in pairwise(ring)) == 2 * 28 * 28


def test_one_clipped_cell_and_its_corners():
    data = open_checked(from_grid_points([(0, 0), (4, 0), (0, 0)], keep_order=True))
    box = (-1, -2, 9, 3)
    sides = list(voronoi.cell(data, 2, box))
    corners = [tuple(voronoi.corner(data, 2, a, b, box)) for a, b in pairwise(sides + sides[:1])]
    assert (sides, corners) == ([1, -2, -3, -4], [(2, 3), (-1, 3), (-1, -2), (2, -2)])
    with pytest.raises(ValueError, match="x0 < x1"):
        voronoi.clipped_cells(data, (3, 0, 3, 1))
