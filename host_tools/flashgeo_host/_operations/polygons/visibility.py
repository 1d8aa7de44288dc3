"""`visibility`: a record is a corner, as a vertex and the edge that its shadow falls on, or -1."""

from collections.abc import Sequence
from fractions import Fraction

from ..._model.dataset import Dataset
from ..._model.operation import Feature, GridPoint, Job, Operation, Position, Record, Request, given
from ..._verify.plane import cross
from ..._verify.polygons.visibility import check_visibility
from .one_ring import require_inside, require_one_ring

_MODULES = {
    "walk": ("_visibility.walk",),
    "random-split": ("_visibility.split", "_visibility.random_pivots"),
    "median-split": ("_visibility.split", "_visibility.median_pivots"),
}


def _job(dataset: Dataset, request: Request) -> Job:
    viewpoint = given(request.at)
    require_one_ring(dataset, "visibility")
    require_inside(dataset, viewpoint, "viewpoint")
    method = request.method or "walk"
    return Job("visibility", "visibility", (*viewpoint, method), imports=_MODULES[method])


def _position(points: Sequence[GridPoint], eye: GridPoint, vertex: int, edge: int) -> Position:
    if edge < 0:
        return points[vertex]
    a, b = points[edge], points[edge + 1]
    side_a, side_b = cross(eye, points[vertex], a), cross(eye, points[vertex], b)
    share = Fraction(side_a, side_a - side_b)
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])


def _features(dataset: Dataset, request: Request, records: Sequence[Record]) -> list[Feature]:
    """One polygon. The index of a shadow is that of the vertex that casts it."""
    eye = given(request.at)
    positions = [_position(dataset.points, eye, vertex, edge) for vertex, edge in records]
    return [Feature("Polygon", positions, [vertex for vertex, _ in records])]


def _verify(dataset: Dataset, request: Request, records: Sequence[Record]) -> None:
    check_visibility(dataset, given(request.at), records)


OPERATION = Operation(_job, _features, _verify)
