"""A scan reports every record of its region, and little else."""

import random

import pytest

from flashgeo_host._ingest.pack import from_grid_graph, from_grid_points, from_grid_polygons
from support import MAX, open_checked
from word32 import checked, locked

Scan = checked("_search.scan").Scan


def drain(scan):
    with locked():
        return list(iter(scan.next, -1))


@pytest.mark.parametrize("count", [0, 1, 15, 16, 17, 127, 128, 129, 1024, 1025, 1200])
@pytest.mark.parametrize("boxes", [True, False])
def test_every_point_is_reported_once_whatever_the_shape_of_the_tree(count, boxes):
    points = [(index * 7919 % 10007, index) for index in range(count)]
    data = open_checked(from_grid_points(points, keep_order=True), boxes, cache=0)
    scan = Scan(data)
    scan.start_in_order()
    assert drain(scan) == list(range(count))
    scan.start(5000, 500)
    assert sorted(drain(scan)) == list(range(count))
    assert [(data.x(index), data.y(index)) for index in range(count)] == points
    if count:
        assert data.bounds == (0, 0, max(points)[0], count - 1)


@pytest.mark.kernel("start", "left_of", "_disc", "_next_candidate")
@pytest.mark.parametrize("top", [40, 2**15, 2**22, MAX])
def test_no_point_of_a_region_is_missed_and_few_others_pass(top):
    rng = random.Random(top)
    dataset = from_grid_points(
        list({(rng.randint(0, top), rng.randint(0, top)) for _ in range(150)})
    )
    points, scan = dataset.points, Scan(open_checked(dataset))
    extra = 0
    for _ in range(60):
        # The boundaries pass through points, so that "closed" is tested too.
        (ax, ay), (bx, by), (cx, cy), (dx, dy) = rng.sample(points, 4)
        outside = rng.random() < 0.5
        with locked():
            scan.start(cx, cy)
            scan.left_of(0, ax, ay, bx - ax, by - ay)
            (scan.beyond if outside else scan.within)(cx, cy, dx - cx, dy - cy)
        radius = (dx - cx) ** 2 + (dy - cy) ** 2
        region = {
            index
            for index, (x, y) in enumerate(points)
            if (bx - ax) * (y - ay) >= (by - ay) * (x - ax)
            and ((x - cx) ** 2 + (y - cy) ** 2 - radius) * (-1 if outside else 1) <= 0
        }
        found = set(drain(scan))
        assert region <= found
        extra += len(found - region)
    assert extra < 20


@pytest.mark.kernel("clip")
@pytest.mark.parametrize("boxes", [True, False])
def test_windows_are_exact_and_add_up(boxes):
    rng = random.Random(1)
    dataset = from_grid_points(list({(rng.randrange(40), rng.randrange(40)) for _ in range(300)}))
    scan = Scan(open_checked(dataset, boxes))
    for _ in range(40):
        windows = [[rng.randrange(-5, 25) + side // 2 * 18 for side in range(4)] for _ in range(2)]
        scan.start_in_order()
        for window in windows:
            scan.clip(*window)
        assert drain(scan) == [
            index
            for index, (x, y) in enumerate(dataset.points)
            if all(x0 <= x <= x1 and y0 <= y <= y1 for x0, y0, x1, y1 in windows)
        ]


def test_a_place_off_the_grid_can_be_the_centre():
    scan = Scan(open_checked(from_grid_points([(0, 0), (3, 0), (4, 0)], keep_order=True)))
    scan.start(-7, 0)
    scan.within(-7, 0, 10, 0)
    scan.left_of(0, -7, -7, 1, 0)
    assert drain(scan) == [0, 1]


def test_repeats_that_fill_a_box_are_reported_once():
    scan = Scan(open_checked(from_grid_points([(5, 5)] * 1024 + [(6, 6)], keep_order=True)))
    scan.start_in_order()
    assert drain(scan) == [0, 1024]


@pytest.mark.parametrize("boxes", [True, False])
def test_edges_of_rings_and_graphs(boxes):
    shell = [(x, x * x) for x in range(300)]
    polygon = from_grid_polygons([[shell, [(100, 20000), (110, 20000), (110, 21000)]]])
    graph = from_grid_graph([(0, 0), (4, 0), (4, 4), (9, 9)], [(0, 1), (1, 2)])
    for dataset in (polygon, graph):
        points = dataset.points
        edges = {(i, points[i], points[i + 1]) for chain in dataset.chains for i in chain[:-1]}
        if dataset is graph:
            edges |= {(chain[-1], points[chain[-1]], points[chain[-1]]) for chain in dataset.chains}
        scan = Scan(open_checked(dataset, boxes), edges=True)
        scan.start(50, 50)
        hit = scan.hit
        assert {(i, (hit[0], hit[1]), (hit[3], hit[4])) for i in iter(scan.next, -1)} == edges


@pytest.mark.parametrize("boxes", [True, False])
def test_gaps_leave_out_just_their_records(boxes):
    rng = random.Random(1)
    line = from_grid_points([(n, 0) for n in range(300)], keep_order=True)
    scan = Scan(open_checked(line, boxes), gaps=3)
    for _ in range(20):
        ends = [0, 16, 127, 128, 129, 256, 300, MAX, *rng.sample(range(300), 6)]
        gaps = [range(*sorted(rng.choices(ends, k=2))) for _ in range(rng.randint(1, 3))]
        for number, gap in enumerate(gaps):
            scan.skip(number, gap.start, gap.stop)
        scan.start(150, 0)
        assert sorted(drain(scan)) == [n for n in range(300) if all(n not in gap for gap in gaps)]
