"""The kernels of the spanning tree's sweep: Z-order, octants and the frontier."""

import random
from array import array
from itertools import combinations

import pytest

from flashgeo._emst.frontier import START
from flashgeo._emst.octants import BEST, SITE_WORDS, SITES, SITES_END
from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._verify.plane import sites, squared_distance
from support import KINDS, MAX, open_checked, scattered
from word32 import checked, locked

sweep = checked("_emst.sweep")


def z_key(point):
    x, y = (f"{part:030b}" for part in point)
    return "".join(up + across for up, across in zip(y, x, strict=True))


def edge_key(a, b):
    return squared_distance(a, b), min(a, b), max(a, b)


def octant(site, point):
    dx, dy = point[0] - site[0], point[1] - site[1]
    return dx < 0, dy < 0, abs(dy) > abs(dx)


def in_lens(other, a, b):
    return max(squared_distance(other, a), squared_distance(other, b)) < squared_distance(a, b)


def nearest_by_octant(site, places):
    by_distance = sorted(set(places) - {site}, key=lambda place: edge_key(site, place))
    return list({octant(site, place): place for place in reversed(by_distance)}.values())


def named(words, at):
    return (words[at], words[at + 1]), words[at + 2]


@pytest.mark.kernel(
    "enqueue", "start_batch", "wants_box", "offer", "keep_neighbours", "_serve_batch"
)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("keep_order", [False, True])
def test_each_site_comes_in_z_order_with_its_later_neighbours(kind, keep_order):
    points = scattered(kind, random.Random(keep_order), 140)
    dataset = from_grid_points(points + points[:9], keep_order=keep_order)
    data = open_checked(dataset)
    index = sites([(x - data.bounds[0], y - data.bounds[1]) for x, y in dataset.points])
    batches, seen = sweep._Batches(data), []
    batches.allocate(7, data.bounds)
    batch = batches.batch
    while batches.advance():
        for at in range(SITES, batch[SITES_END], SITE_WORDS):
            seen.append(named(batch, at))
            site = seen[-1][0]
            with locked():
                bits = sweep.keep_neighbours(batch, at, 0, 0)
            kept = dict(named(batch, at + BEST + 3 * n) for n in range(8) if bits >> n & 1)
            later = [q for q in nearest_by_octant(site, index) if z_key(q) > z_key(site)]
            assert kept.items() <= {q: index[q] for q in later}.items()
            for q in later:
                assert q in kept or any(in_lens(other, site, q) for other in index)
            assert not any(in_lens(other, site, q) for q in kept for other in kept)
    assert seen == sorted(index.items(), key=lambda item: z_key(item[0]))


def plain_forest(edges):
    groups, forest = {}, set()
    for a, b in sorted(edges, key=lambda edge: edge_key(*edge)):
        if b not in groups.setdefault(a, {a}):
            forest.add(frozenset((a, b)))
            joined = groups[a] | groups.get(b, {b})
            groups.update(dict.fromkeys(joined, joined))
    return forest


@pytest.mark.kernel("entry_of", "join", "_break_tie")
@pytest.mark.parametrize("entries", [2, 5, 30])
@pytest.mark.parametrize("step", [1, 40_001, MAX // 6])
def test_the_frontier_finds_the_forest_of_any_graph_but_for_its_doubts(step, entries):
    rng = random.Random(step + entries)
    cells = [(x * step + rng.randint(0, step > 1), y * step) for x in range(6) for y in range(6)]
    places = sorted(rng.sample(cells, 24), key=z_key)
    edges = rng.sample(list(combinations(places, 2)), 70)
    frontier = sweep.Frontier(open_checked(from_grid_points(places, keep_order=True)))
    pair, sure, doubts = array("I", bytes(24)), [], []
    frontier.allocate(entries, pair)
    words = frontier.words

    def note(found, is_there):
        if is_there:
            found.append(frozenset(places[end] for end in frontier.edge))

    for p, site in enumerate(places):
        pair[:3] = array("I", [*site, p])
        entry = sweep.entry_of(words, 0, pair, 1)
        for q, other in enumerate(places):
            is_due = q > p or z_key(other) < z_key(words[START : START + 2])
            if is_due and ((site, other) in edges or (other, site) in edges):
                pair[3:] = array("I", [*other, q])
                note(doubts, frontier.make_room())
                note(doubts, sweep.join(words, entry, pair, 0, 3, frontier))
        note(sure, frontier.leave(entry))
    forest = plain_forest(edges)
    assert set(sure) <= forest <= {*sure, *doubts}
    assert len({*sure, *doubts}) == len(sure) + len(doubts)
    assert bool(doubts) == (entries < len(places))
