"""The kernels of the tiles, against lists and exact circles."""

import io
import random
from array import array
from itertools import combinations

import pytest

from flashgeo._delaunay import step as at
from flashgeo._store.layout import ENCLOSURE
from flashgeo._tiles import caps as cap_words
from flashgeo._tiles import star as star_words
from flashgeo._tiles.copy import FLAG_BITS, KEPT, place_of
from flashgeo._tiles.plan import AREA, CORE, WHOLE
from flashgeo_host._ingest.pack import from_grid_points
from flashgeo_host._model.codec import encode
from flashgeo_host._verify.lines import circle
from flashgeo_host._verify.plane import cross
from support import KINDS, MAX, scattered
from word32 import checked, locked

kernels = checked("_tiles.sites")
every_kind = pytest.mark.parametrize("kind", KINDS)


def tiles_of(points, columns=0, is_file=True):
    """With an area that ends at the middle point, on the right."""
    values = {f"v{n}": [n] * len(points) for n in range(columns)}
    file = encode(from_grid_points(points, values=values, keep_order=True))
    tiles = kernels.Tiles(checked("dataset").load(io.BytesIO(file) if is_file else file), 0, 8000)
    assert tiles.allocate()
    boxes = tiles.plan.boxes
    boxes[AREA + 2] = boxes[CORE + 2] = sorted(points)[len(points) // 2][0]
    return tiles, tiles._copy, boxes


def contents(copy):
    return [
        (copy.names[n] >> FLAG_BITS, tuple(copy.words[place_of(n) : place_of(n) + 2]))
        for n in range(copy.count)
    ]


def firsts(points, is_wanted):
    return [(n, p) for n, p in enumerate(points) if is_wanted(p) and points.index(p) == n]


@pytest.mark.kernel("read_into")
@pytest.mark.parametrize(("columns", "is_file"), [(0, True), (1, True), (3, True), (1, False)])
def test_a_pass_copies_the_first_record_at_each_place_of_the_area(columns, is_file):
    rng = random.Random(columns)
    points = rng.choices(scattered("uniform", rng, 300), k=450)
    tiles, copy, boxes = tiles_of(points, columns, is_file)
    due = firsts(points, lambda point: point[0] <= boxes[AREA + 2])
    room, copy.capacity = copy.capacity, 70
    with locked():
        index = kernels.read_into(copy, 0, boxes, tiles._caps, 0)
    assert (contents(copy), index) == (due[:70], due[70][0])
    copy.capacity = room
    assert kernels.read_into(copy, index, boxes, tiles._caps, 0) == -1
    assert contents(copy) == due


@pytest.mark.kernel("sift", "survey_part", "_split", "fetch")
@every_kind
def test_a_copy_is_surveyed_sifted_and_ordered(kind):
    points = scattered(kind, random.Random(3), 240)
    tiles, copy, boxes = tiles_of(points)
    everywhere = array("I", list(boxes[WHOLE:]) * 3)
    kernels.read_into(copy, 0, everywhere, tiles._caps, 0)
    before = contents(copy)
    inside = [entry for entry in before if entry[1][0] <= boxes[AREA + 2]]
    xs, ys = zip(*(point for _, point in inside), strict=True)
    assert copy.survey_part(0, copy.count, boxes, AREA) == len(inside)
    assert list(copy.words[ENCLOSURE : ENCLOSURE + 4]) == [min(xs), min(ys), max(xs), max(ys)]

    with locked():
        copy.arrange(boxes, WHOLE)
    ordered = contents(copy)
    assert sorted(ordered) == before
    leaves = [[point for _, point in ordered[n : n + 16]] for n in range(0, len(ordered), 16)]
    spans = [[(min(axis), max(axis)) for axis in zip(*leaf, strict=True)] for leaf in leaves]
    for one, other in combinations(spans, 2):
        assert any(a[1] <= b[0] for a, b in zip(one, other, strict=True))
    assert [(tiles._tile.x(n), tiles._tile.y(n)) for n in range(copy.count)] == [
        p for _, p in ordered
    ]

    for n in range(0, copy.count, 3):
        copy.names[n] |= KEPT
    with locked():
        copy.sift(boxes, AREA, KEPT)
    assert contents(copy) == [entry for entry in ordered[::3] if entry in inside]


def in_closed_cap(p, q, r, side, point):
    if r is None:
        return side * cross(p, q, point) > 0
    (x, y), squared = circle([p, q, r], (0, 1, 2, -1))
    return side * cross(p, q, point) >= 0 and (point[0] - x) ** 2 + (point[1] - y) ** 2 <= squared


@pytest.mark.kernel("note_cap")
@every_kind
def test_a_pass_misses_no_point_of_a_cap_beyond_the_area(kind):
    wanted = taken = 0
    for seed in range(3):
        rng = random.Random(seed)
        points = list(dict.fromkeys(scattered(kind, rng, 80)))
        tiles, copy, boxes = tiles_of(points)
        words, caps = tiles.words, tiles._caps
        inside = [point for point in points if point[0] <= boxes[AREA + 2]]
        for _ in range(8):
            p, q, r = rng.sample(inside, 3)
            side = 1 if cross(p, q, r) > 0 else -1
            r = r if cross(p, q, r) and rng.randrange(4) else None
            words[at.P : at.P + 2], words[at.Q : at.Q + 2] = array("I", p), array("I", q)
            words[at.R : at.R + 3] = array("I", [*r, 0] if r else [0, 0, at.NO_INDEX])
            due = {z for z in points if z not in inside and in_closed_cap(p, q, r, side, z)}
            caps[cap_words.CAPS_END], copy.count = cap_words.FIRST_CAP, 0
            with locked():
                copy.sift(boxes, WHOLE, 0)
                kernels.bound_cap(words, side)
                leaves = kernels.note_cap(words, side, boxes, caps, 1)
                kernels.read_into(copy, 0, boxes, caps, 1)
            assert leaves or not due
            assert due <= {point for _, point in contents(copy)}
            wanted, taken = wanted + len(due), taken + copy.count
    assert 0 < wanted <= taken < 2 * wanted


def ring_by_replay(tiles):
    tiles.step.tiles = tiles
    ring = [kernels.replay_apex(tiles.words, at.P, tiles.step, at.LEFT)]
    while (r := kernels.replay_apex(tiles.words, at.R, tiles.step, at.LEFT)) != ring[0]:
        ring.append(r)
    return ring


@pytest.mark.kernel("next_star", "room_at", "replay_apex")
@pytest.mark.parametrize("kind", ["uniform", "clusters"])
def test_a_settled_star_is_the_true_one(kind):
    points = scattered(kind, random.Random(5), 80)
    tiles, copy, boxes = tiles_of(points)
    kernels.read_into(copy, 0, boxes, tiles._caps, 0)
    boxes[CORE + 2] = sorted(points)[30][0]
    tiles._arrange()
    star, seen, settled, p = tiles.star, set(), 0, -1
    while (p := kernels.next_star(tiles.step, p + 1, boxes, tiles._caps, star)) >= 0:
        site = tiles.name(p)
        seen.add(site)
        room = boxes[AREA + 2] - points[site][0] if boxes[AREA + 2] < boxes[WHOLE + 2] else MAX
        assert kernels.room_at(tiles.words, boxes) == room
        if star[star_words.UNREAD]:
            settled += star[star_words.IS_SETTLED]
            ring = ring_by_replay(tiles)
            star[star_words.UNREAD] = 0
            assert ring == ring_by_replay(tiles)
            for q, r in zip(ring, ring[1:] + ring[:1], strict=True):
                (cx, cy), squared = circle(points, (site, q, r, -1))
                assert cross(points[site], points[q], points[r]) > 0
                assert star[star_words.RADIUS] == MAX or squared <= star[star_words.RADIUS] ** 2
                assert all((x - cx) ** 2 + (y - cy) ** 2 >= squared for x, y in points)
    assert seen == {n for n, _ in firsts(points, lambda point: point[0] <= boxes[CORE + 2])}
    assert settled > 5
