"""The kernels of the Delaunay step, and those of Voronoi cells that build on it."""

import math
import random
from array import array
from fractions import Fraction
from functools import partial
from itertools import pairwise
from types import SimpleNamespace

import pytest

from flashgeo._delaunay import step as at
from flashgeo._delaunay.cotangent import local
from flashgeo._delaunay.fans import FAN_WORDS
from flashgeo._delaunay.window import pack_local
from flashgeo._voronoi.vertex_position import MOST_SIDES
from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._verify.lines import circle
from flashgeo_host._verify.plane import cross, sites
from flashgeo_host._verify.points.delaunay import check_delaunay
from support import KINDS, MAX, open_checked, scattered
from word32 import checked, locked

homes = "_delaunay.window", "_delaunay.apex", "_delaunay.apex_search", "_delaunay.fans"
kernels = SimpleNamespace(**{k: v for home in homes for k, v in vars(checked(home)).items()})
cells = checked("_voronoi.vertex_position")
WAVES = math.cos, math.sin
every_kind = pytest.mark.parametrize("kind", [*KINDS, "grid"])


def cotangent(p, q, side, r):
    """Of the angle prq, for an r on that side of pq. The smaller it is, the better the apex."""
    dot = (r[0] - p[0]) * (r[0] - q[0]) + (r[1] - p[1]) * (r[1] - q[1])
    return Fraction(dot, side * cross(p, q, r))


def plain_apexes(points, p, q, side):
    """The sites on that side of pq with the least cotangent. Several lie on one circle."""
    beside = [r for r in sites(points) if side * cross(p, q, r) > 0]
    least = min((cotangent(p, q, side, r) for r in beside), default=None)
    return {sites(points)[r] for r in beside if cotangent(p, q, side, r) == least}


def sample(kind, seed, count=150):
    rng = random.Random(seed)
    if kind == "grid":
        gap = rng.choice([1, 40_001, MAX // 9])
        points = [(gap * rng.randrange(10), gap * rng.randrange(10)) for _ in range(count)]
    else:
        points = scattered(kind, rng, count)
    dataset = from_grid_points(points)
    data = open_checked(dataset, boxes=seed % 3 > 0)
    return rng, dataset.points, kernels.Step(data._pages, data.bounds, 0)


def put(words, place, point, index=None):
    words[place : place + 2] = array("I", point)
    if index is not None:
        words[place + 2] = index


def triples(rng, points, count):
    """A side and three sites, of which the third lies on that side of the others."""
    for _ in range(count):
        p, q, r = rng.sample(sorted(set(points)), 3)
        if cross(p, q, r):
            yield 1 if cross(p, q, r) > 0 else -1, p, q, r


@pytest.mark.kernel("gather")
@every_kind
def test_the_window_holds_the_points_around_a_site(kind):
    for seed in range(3):
        rng, points, step = sample(kind, seed)
        words = step.words
        for p in rng.sample(range(len(points)), 20):
            (px, py), reach = points[p], words[at.REACH]
            with locked():
                is_site = kernels.gather(step.pages.words, p, words, step)
            assert is_site == (points.index(points[p]) == p)
            if not is_site:
                continue
            entries = range(at.NEAR, words[at.NEAR_END], at.NEAR_WORDS)
            found = {points[words[entry + 2]]: words[entry : entry + 4] for entry in entries}
            # The window is the one that was asked for, or that halved until it fitted.
            assert set(found) in (
                {(x, y) for x, y in points if 0 < max(abs(x - px), abs(y - py)) <= reach >> halved}
                for halved in range(32)
            )
            scale = words[at.SCALE]
            for (x, y), (*place, _, packed) in found.items():
                assert place == [x, y]
                assert packed == pack_local(local(x - px, scale), local(y - py, scale))


@pytest.mark.kernel("is_better_apex")
@every_kind
def test_the_better_apex_has_the_smaller_cotangent(kind):
    for seed in range(4):
        rng, points, step = sample(kind, seed)
        words = step.words
        for side, p, q, r in triples(rng, points, 150):
            s = rng.choice(points)
            for place, *point in (at.P, p), (at.Q, q), (at.R, r, 1), (at.RIVAL, s, 2):
                put(words, place, *point)
            with locked():
                better = kernels.is_better_apex(words, at.RIVAL, at.R, side, words)
                is_apex = kernels.is_better_apex(words, at.RIVAL, 0, side, words)
            assert is_apex == (side * cross(p, q, s) > 0)
            lead = is_apex and cotangent(p, q, side, r) - cotangent(p, q, side, s)
            if lead or not is_apex or s == r:
                assert better == (lead > 0)


def test_points_near_one_wide_circle_are_compared_exactly():
    rng, _, step = sample("uniform", 1)
    for _ in range(1500):
        radius, spread = 1 << rng.randint(12, 28), rng.choice([7, 0.1, 0.001])
        turns = [rng.choice([0, 2]) + spread * rng.random() for _ in range(4)]
        p, q, r, s = (
            tuple(int(radius * (2 + wave(turn))) + rng.randint(0, radius >> 11) for wave in WAVES)
            for turn in turns
        )
        side = 1 if cross(p, q, r) > 0 else -1
        if cross(p, q, r) and s != r:
            for place, *point in (at.P, p), (at.Q, q), (at.R, r, 1), (at.RIVAL, s, 2):
                put(step.words, place, *point)
            lead = side * cross(p, q, s) > 0 and cotangent(p, q, side, r) - cotangent(p, q, side, s)
            better = kernels.is_better_apex(step.words, at.RIVAL, at.R, side, step.words)
            assert better == (lead > 0)


@pytest.mark.kernel("find_apex", "search_apex")
@every_kind
def test_the_apex_has_the_least_cotangent_of_all(kind):
    for seed in range(3):
        rng, points, step = sample(kind, seed)
        words, cache = step.words, step.pages.words
        for p in rng.sample(sorted(sites(points).values()), 8):
            kernels.gather(cache, p, words, step)
            # Any edge will do, but only a short one is settled within the window.
            others = sorted(set(points) - {points[p]}, key=partial(distance, points[p]))
            for q, side in zip([*others[:3], rng.choice(others)], [1, -1, 1, -1], strict=True):
                due = plain_apexes(points, points[p], q, side)
                put(words, at.R, q)
                with locked():
                    found = kernels.find_apex(words, at.R, step, side)
                    words[at.R + 2] = at.NO_INDEX
                    kernels.search_apex(cache, words, step, side)
                assert found in (due or {-1})
                assert words[at.R + 2] == (found if due else at.NO_INDEX)


@pytest.mark.kernel("next_triangle")
@every_kind
def test_the_fans_have_each_triangle_once_whatever_circle_they_try_first(kind):
    for seed, reach in (1, None), (2, 0), (4, MAX):
        _, points, step = sample(kind, seed, 70)
        step = kernels.Step(step.pages, (0, 0, 0, 0), 0, FAN_WORDS)
        found, triangle, q = [], [0, 0, 0], 0
        while q >= 0:
            found.append(tuple(triangle))
            if reach is not None:
                step.words[at.REACH] = reach
            with locked():
                q = kernels.next_triangle(step.pages.words, q, step.words, step, triangle)
        for p, q, r in found[1:]:
            assert points[p] < min(points[q], points[r])
            assert r in plain_apexes(points, points[p], points[q], at.LEFT)
        check_delaunay(points, found[1:])


def distance(p, q):
    return max(abs(p[0] - q[0]), abs(p[1] - q[1]))


@pytest.mark.kernel("bound_cap")
@every_kind
def test_the_cap_holds_every_apex_that_is_as_good(kind):
    bounded = 0
    for seed in range(3):
        rng, points, step = sample(kind, seed, 60)
        words = step.words
        for side, p, q, r in triples(rng, points, 60):
            for place, *point in (at.P, p), (at.Q, q), (at.R, r, 0):
                put(words, place, *point)
            with locked():
                kernels.bound_cap(words, side)
            mantissa = words[at.MANTISSA] - at.MANTISSA_BIAS
            exponent = words[at.EXPONENT] - at.EXPONENT_BIAS
            least = cotangent(p, q, side, r)
            assert least <= mantissa * Fraction(2) ** exponent
            bounded += max(words[at.CAP : at.CAP + 4]) < 4 * max(distance(p, q), distance(p, r))
            for s in points:
                if side * cross(p, q, s) > 0 and cotangent(p, q, side, s) <= least:
                    ways = p[0] - s[0], p[1] - s[1], s[0] - p[0], s[1] - p[1]
                    assert all(way < words[at.CAP + wall] for wall, way in enumerate(ways))
    assert bounded > 10


@pytest.mark.kernel("radius_above")
@every_kind
def test_the_radius_is_bounded_from_above(kind):
    close = 0
    for seed in range(4):
        rng, points, step = sample(kind, seed)
        for side, p, *others in triples(rng, points, 100):
            corners = [p, *others[::side]]
            for place, point in zip((at.P, at.Q, at.R), corners, strict=True):
                put(step.words, place, point)
            with locked():
                radius = cells.radius_above(step.words)
            squared = circle(corners, (0, 1, 2, -1))[1]
            assert radius == MAX or radius**2 >= squared
            close += radius**2 < 4 * squared
    assert close > 40


@pytest.mark.kernel("inner_cell")
def test_an_inner_cell_has_all_its_sides_and_lies_in_the_box():
    listed, sides = 0, array("I", range(MOST_SIDES))
    for seed in range(4):
        _, points, step = sample("uniform", seed, 80)
        top = max(map(max, points))
        step.words[at.MODE], box = at.CELLS, (top // 9, top // 8, top, top - top // 7)
        for p in sites(points).values():
            kernels.gather(step.pages.words, p, step.words, step)
            with locked():
                ring = sides[: cells.inner_cell(step.words, sides, step, box)]
            listed += len(ring) > 0
            for q, r in pairwise(ring + ring[:1]):
                assert r in plain_apexes(points, points[p], points[q], at.LEFT)
                x, y = circle(points, (p, q, r, -1))[0]
                assert box[0] < x < box[2]
                assert box[1] < y < box[3]
    assert listed > 40
