"""Each verifier accepts the right result and no damaged one."""

import random
import re

import pytest

from cases import EVERY_METHOD, question
from flashgeo_host._ingest.pack import from_grid_points, from_grid_polygons
from flashgeo_host._model.operation import Request
from flashgeo_host._operations import find
from flashgeo_host._verify.points.circles import check_empty_circle, check_enclosing_circle
from flashgeo_host._verify.points.delaunay import check_delaunay
from flashgeo_host._verify.points.graphs import check_emst
from flashgeo_host._verify.points.queries import check_interpolation
from flashgeo_host._verify.polygons.path import check_path
from flashgeo_host._verify.polygons.trapezoids import check_trapezoids
from flashgeo_host.errors import VerificationError
from grid_polygons import U
from support import ROOT, run_checked, verified


def damaged(records, count, rng):
    for at in rng.sample(range(len(records)), min(len(records), 6)):
        before, record, after = records[:at], records[at], records[at + 1 :]
        yield before + after
        yield [*before, record, record, *after]
        yield [*before, record[:-1], *after]
        for field in range(len(record)):
            for value in (count + 5, -7, *rng.sample(range(count), 3)):
                yield [*before, (*record[:field], value, *record[field + 1 :]), *after]


@pytest.mark.parametrize(("name", "kind", "method"), EVERY_METHOD)
def test_a_damaged_result_is_rejected_unless_it_means_the_same(name, kind, method):
    (dataset, request), operation = question(kind, method), find(name).load()
    records = run_checked(operation, dataset, request)

    def meaning(result):
        return [(f.positions, f.properties) for f in operation.features(dataset, request, result)]

    operation.verify(dataset, request, records)
    rejected = 0
    for result in damaged(records, len(dataset), random.Random(1)):
        try:
            operation.verify(dataset, request, result)
        except VerificationError:
            rejected += 1
        else:
            assert meaning(result) == meaning(records)
    assert rejected > 3


KITE = [(0, 0), (4, -1), (8, 0), (4, 1)]


@pytest.mark.parametrize(
    ("triangles", "fault"),
    [
        ([(0, 1, 3)], "missing"),
        ([(0, 1, 3), (1, 2, 3), (3, 0, 1)], "repeats"),
        ([(0, 1, 3), (0, 1, 2)], "overlaps"),
        ([(0, 1, 2), (0, 2, 3)], "circle"),
        ([(0, 3, 1), (1, 2, 3)], "clockwise"),
    ],
)
def test_wrong_triangulations(triangles, fault):
    check_delaunay(KITE, [(0, 1, 3), (1, 2, 3)])
    with pytest.raises(VerificationError, match=fault):
        check_delaunay(KITE, triangles)


def test_plausible_answers_that_are_not_the_best():
    square, polygon = [(0, 0), (2, 0), (2, 2), (0, 2)], from_grid_polygons([[U]])
    column = from_grid_points(KITE[:1] * 4, values={"v": [0] * 4}).columns[0]
    detour = [(polygon.points.index(corner),) for corner in ((4, 4), (0, 0), (8, 4))]
    for fault, check, *arguments in (
        ("tie", check_delaunay, square, [(0, 1, 3), (1, 2, 3)]),
        ("smaller", check_enclosing_circle, KITE, [(0, 1, 2, -1)]),
        ("outside", check_enclosing_circle, KITE, [(1, 3, 1, 3)]),
        ("largest", check_empty_circle, KITE, [(1, 3, 1, 3)]),
        ("Delaunay", check_interpolation, KITE, column, (3, 0), [(1, 0, 0, 2, -1)]),
        ("leaves", check_path, polygon, (4, 6), (8, 7), []),
        ("leaves", check_path, polygon, (4, 8), (8, 8), []),
        ("taut", check_path, polygon, (4, 6), (8, 7), detour),
    ):
        with pytest.raises(VerificationError, match=fault):
            check(*arguments)
    with pytest.raises(VerificationError, match="shortest first"):
        check_emst([(0, 0), (5, 0), (6, 0)], [(0, 1), (1, 2)], in_order=True)


@pytest.mark.parametrize("name", ["enclosing-circle", "empty-circle"])
def test_a_circle_may_not_name_a_repeat(name):
    points = [(x, y + 1) for x, y in KITE]
    dataset, operation = from_grid_points(points * 2, keep_order=True), find(name).load()
    (record,) = verified(name, dataset)
    for field in (field for field, index in enumerate(record) if index >= 0):
        repeat = (*record[:field], record[field] + len(KITE), *record[field + 1 :])
        with pytest.raises(VerificationError, match="sites"):
            operation.verify(dataset, Request(), [repeat])


def test_a_trapezoid_has_the_last_vertex_on_its_left_side_and_the_first_on_its_right():
    rectangle = from_grid_polygons([[[(0, 0), (4, 0), (4, 2), (0, 2)]]])
    check_trapezoids(rectangle, [(0, 2, 3, 1)])
    triangle = from_grid_polygons([[[(0, 0), (4, 0), (4, 2)]]])
    check_trapezoids(triangle, [(0, 2, 0, 1)])
    for polygon, record in (
        (rectangle, (0, 2, 0, 1)),
        (rectangle, (0, 2, 3, 2)),
        (triangle, (0, 2, 3, 1)),  # the record that closes the ring
    ):
        with pytest.raises(VerificationError, match="rule for ties"):
            check_trapezoids(polygon, [record])


def test_the_verifiers_import_nothing_from_the_firmware():
    sources = list((ROOT / "host_tools" / "flashgeo_host" / "_verify").rglob("*.py"))
    assert len(sources) > 10
    assert not [
        path for path in sources if re.search(r"(from|import) flashgeo\b", path.read_text())
    ]
