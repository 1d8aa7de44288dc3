"""The s-net: its neighbours of many sites at once, its passes, and its steps on hard input."""

import math
import random
from contextlib import suppress
from itertools import pairwise

import pytest

from flashgeo._emst.candidates import NO_POINT, candidate_at
from flashgeo._emst.kruskal import _SHARE_BYTES as SHARE_BYTES
from flashgeo._emst.mesh import Mesh
from flashgeo._emst.sites import Sites, site_at
from flashgeo._store.format import LEAF_RECORDS
from flashgeo._store.layout import FIRST_SLOT, INDEX
from flashgeo._store.source import FILE_SPAN
from flashgeo.dataset import DatasetError, load
from flashgeo.emst import emst
from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.codec import encode
from flashgeo_host._verify.points.graphs import check_emst
from support import MAX, verified


def uniform(count):
    rng = random.Random(count)
    return [(rng.getrandbits(15), rng.getrandbits(15)) for _ in range(count)]


COUNT_READS = """
from flashgeo.dataset import WorkspaceError, load
from flashgeo.emst import emst
data = load({name!r}, {boxes}, cache=0)
for _ in range(2):  # the first call imports
    try:
        emst(data, "s-net", 1)
    except WorkspaceError as refusal:
        least = refusal.minimum
before = data.bytes_read
tree = emst(data, "s-net", least + {more})
result = [p << 16 | q for p, q in tree], data.bytes_read - before
"""


def passes(virtual, dataset, s, boxes):
    """All reads from flash, in units of one for each leaf. The cache holds only 9 pages."""
    name, more = virtual.stage(encode(dataset)), (s - 1) * SHARE_BYTES
    edges, read = virtual.execute(COUNT_READS.format(name=name, boxes=boxes, more=more), 600)
    check_emst(dataset.points, [divmod(edge, 1 << 16) for edge in edges], in_order=True)
    return read / FILE_SPAN / (len(dataset) / LEAF_RECORDS)


@pytest.mark.parametrize(
    ("count", "s"), [(640, 16), pytest.param(1600, 24, marks=pytest.mark.slow)]
)
def test_with_no_boxes_the_passes_fall_with_the_square_of_s(virtual, count, s):
    dataset = from_grid_points(uniform(count), keep_order=True)
    counts = {size: passes(virtual, dataset, size, False) for size in (s, 2 * s, 4 * s)}
    assert all(3 < many / few < 4.4 for many, few in pairwise(counts.values()))
    for size, read in counts.items():  # each batch also takes a few passes whatever s is
        assert 1.1 < (read - 9 * count / size) / (count / size) ** 2 < 1.3


@pytest.mark.slow
def test_boxes_that_prune_nothing_cost_little_and_those_that_prune_save_most(virtual):
    logged, packed = (from_grid_points(uniform(640), keep_order=keep) for keep in (True, False))
    without = passes(virtual, logged, 32, False)
    assert passes(virtual, logged, 32, True) < 1.15 * without
    assert passes(virtual, packed, 32, True) < without / 2


def rails(count):
    """Each point is all but the nearest, in its octant, to every point of the other rail."""
    return [(n, n % 2 * 10**6) for n in range(count)]


def steps_a_record(size, visits_a_bit, monkeypatch):
    """The work that is counted while the neighbours of `size` sites are found."""
    points = rails(4 * size)
    data = load(encode(from_grid_points(points, keep_order=True)), boxes=False)
    monkeypatch.setattr("flashgeo._emst.sites._VISITS_A_BIT", visits_a_bit)
    sites, mesh, turns = Sites(data), Mesh(data._pages), []
    mesh.allocate_for(size)
    sites.allocate(size, mesh)
    for number in range(size):
        sites.put(number, points[3 * number], 0, 3 * number)
    data.on_work = lambda: turns.append(1)
    sites.find(size, MAX)
    for number in range(1, size):
        found = {sites.words[candidate_at(site_at(number), n) + INDEX] for n in range(8)}
        assert found >= {3 * number - 2, 3 * number + 2, NO_POINT}
    return len(turns) / len(points)


def test_where_the_tree_of_sites_fails_the_mesh_keeps_a_record_to_log_s(monkeypatch):
    def growth(visits_a_bit):
        few, many = (steps_a_record(size, visits_a_bit, monkeypatch) for size in (12, 96))
        return many / few

    assert growth(10**6) > 6
    assert growth(1) < math.log(96) / math.log(12)


@pytest.mark.parametrize("seed", range(4))
def test_the_tree_is_the_same_from_the_mesh(seed, monkeypatch):
    rng = random.Random(seed)
    cells = [(rng.randrange(6), rng.randrange(6)) for _ in range(24)]
    dataset = from_grid_points([(x << 9 * seed, y << 9 * seed) for x, y in cells])
    due = verified("emst", dataset, method="s-net")
    monkeypatch.setattr("flashgeo._emst.kruskal.MOST_WITHOUT_MESH", 3)
    monkeypatch.setattr("flashgeo._emst.sites._VISITS_A_BIT", 0)
    for workspace in 4400, 11_000:  # too little for a mesh, and enough
        data = load(encode(dataset), boxes=False)
        assert [tuple(edge) for edge in emst(data, "s-net", workspace)] == due


@pytest.mark.parametrize("seed", range(12))
def test_wrong_boxes_end_in_some_edges_or_in_a_refusal(seed):
    rng = random.Random(seed)
    data = load(encode(from_grid_points(uniform(60))))
    words = data._pages.words
    for _ in range(6):  # the root is worked out on opening, and stays in the first slot
        words[FIRST_SLOT + rng.randrange(16)] = rng.getrandbits(15)
    with suppress(DatasetError):
        assert len(list(emst(data, "s-net", 4000))) < 8 * len(data)
