"""`visibility`: a record is a corner, as a vertex and the edge that its shadow falls on, or -1."""

from collections.abc import Sequence
from fractions import Fraction

from .._dataset import Dataset
from ..errors import InputError
from ..verify._plane import cross
from ..verify.visibility import check_visibility
from ._base import Feature, GridPoint, Job, Operation, Position, Record, Request
from ._simple import require_inside, require_simple


def _viewpoint(request: Request) -> GridPoint:
    if request.at is None:
        raise InputError("visibility needs a viewpoint; give one with --at=X,Y.")
    return request.at


def _job(dataset: Dataset, request: Request) -> Job:
    viewpoint = _viewpoint(request)
    require_simple(dataset, "visibility")
    require_inside(dataset, viewpoint, "viewpoint")
    return Job("visibility", "visibility", (*viewpoint, request.method or "walk"))


def _position(points: Sequence[GridPoint], eye: GridPoint, vertex: int, edge: int) -> Position:
    if edge < 0:
        return points[vertex]
    a, b = points[edge], points[edge + 1]
    side_a, side_b = cross(eye, points[vertex], a), cross(eye, points[vertex], b)
    share = Fraction(side_a, side_a - side_b)
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])


def _features(dataset: Dataset, request: Request, records: Sequence[Record]) -> list[Feature]:
    """One polygon. The index of a shadow is that of the vertex that casts it."""
    eye = _viewpoint(request)
    positions = [_position(dataset.points, eye, vertex, edge) for vertex, edge in records]
    return [Feature("Polygon", positions, [vertex for vertex, _ in records])]


def _verify(dataset: Dataset, request: Request, records: Sequence[Record]) -> None:
    check_visibility(dataset, _viewpoint(request), records)


OPERATION = Operation(_job, _features, _verify)
