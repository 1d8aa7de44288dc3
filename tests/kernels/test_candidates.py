"""Lemma 3.1, by each of its three ways, against the definition of the graph."""

import math
import random

import pytest

from flashgeo._emst.candidates import NO_POINT, OCTANTS, candidate_at
from flashgeo._emst.sites import site_at
from flashgeo._store.layout import INDEX
from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._verify.plane import squared_distance
from support import CIRCLE, KINDS, MAX, open_checked, scattered
from word32 import checked, locked


def rank(a, b):
    return squared_distance(a, b), min(a, b), max(a, b)


def plain_neighbours(points, p):
    """For each octant, the lowest index of the neighbour there."""
    u, places, found = points[p], set(points), [NO_POINT] * OCTANTS
    for v in places - {u}:
        if not any(rank(u, w) < rank(u, v) > rank(v, w) for w in places):
            angle = math.atan2(v[1] - u[1], v[0] - u[0])
            found[math.floor(4 * angle / math.pi + 1e-12) % OCTANTS] = points.index(v)
    return found


def made_up(kind, rng, count):
    if kind in KINDS:
        points = scattered(kind, rng, count)
    elif kind == "cocircular":
        points = [*CIRCLE, (5, 5)]
    else:
        side = rng.choice([1, 4, 9])
        step = rng.choice([1, 40_001, MAX // side])
        points = [(step * rng.randint(0, side), step * rng.randint(0, side)) for _ in range(count)]
    return points + points[:2] * rng.choice([0, 2, 17])


def compare(kind, way, seed, count):
    rng = random.Random(seed)
    dataset = from_grid_points(made_up(kind, rng, count), keep_order=way != "boxes")
    points, data = dataset.points, open_checked(dataset, way == "boxes")
    chosen = sorted(rng.sample(range(len(points)), min(len(points), 5 if way == "mesh" else 12)))
    sites, mesh = checked("_emst.sites").Sites(data), None
    if way == "mesh":
        mesh = checked("_emst.mesh").Mesh(data._pages)
        mesh.allocate_for(len(chosen))
    sites.allocate(len(chosen), mesh)
    sites._allowance = 0
    with locked():
        for number, p in enumerate(chosen):
            sites.put(number, points[p], 0, p)
        sites.find(len(chosen), MAX)
    for number, p in enumerate(chosen):
        site = site_at(number)
        if points.index(points[p]) < p:
            assert sites.words[site + INDEX] == NO_POINT
        else:
            found = [sites.words[candidate_at(site, n) + INDEX] for n in range(OCTANTS)]
            assert found == plain_neighbours(points, p)


EVERY_KIND = pytest.mark.parametrize("kind", [*KINDS, "cocircular", "grid"])


@pytest.mark.kernel("plant", "refit", "offer_leaf", "search_boxes")
@pytest.mark.parametrize(("way", "count"), [("boxes", 150), ("tree", 80), ("mesh", 32)])
@EVERY_KIND
def test_the_neighbours_of_some_sites(kind, way, count):
    compare(kind, way, 1, count)


@pytest.mark.slow
@pytest.mark.parametrize("way", ["boxes", "tree", "mesh"])
@EVERY_KIND
def test_the_neighbours_on_many_sets(kind, way):
    for seed in range(20):
        compare(kind, way, seed, 4 + 7 * seed)
