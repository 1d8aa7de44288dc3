"""`nearest`: one record, the index of the nearest point.

With a column, 1 or 0 for whether that place has a reading follows, and then the reading or 0.
"""

from collections.abc import Sequence

from ..._model.dataset import Dataset
from ..._model.operation import Feature, Job, Length, Operation, Record, Request, given
from ..._verify.plane import squared_distance
from ..._verify.points.queries import check_nearest, check_nearest_reading, reading_at
from ...errors import InputError
from .. import TABLE
from ..features import in_units


def _job(dataset: Dataset, request: Request) -> Job:
    if request.column is not None:
        query = *given(request.at), request.column, request.repeats
        return Job("nearest", None, query, imports=TABLE["nearest"].also_calls)
    if request.repeats != "first":
        raise InputError("--repeats chooses among readings; give --value COLUMN too.")
    return Job("nearest", None, given(request.at))


def _features(dataset: Dataset, request: Request, records: Sequence[Record]) -> list[Feature]:
    return [_feature(dataset, request, record[0]) for record in records]


def _feature(dataset: Dataset, request: Request, p: int) -> Feature:
    """The board rounds a mean to the column's steps, and the host does not."""
    points = dataset.points
    properties: dict[str, Length | float | None] = {
        "distance": Length(squared_distance(points[p], given(request.at)))
    }
    if request.column is not None:
        column = dataset.columns[request.column]
        properties["value"] = in_units(column, reading_at(points, column, p, request.repeats))
    return Feature("Point", [points[p]], [p], properties)


def _verify(dataset: Dataset, request: Request, records: Sequence[Record]) -> None:
    points, at = dataset.points, given(request.at)
    if request.column is None:
        check_nearest(points, at, records)
    else:
        check_nearest_reading(points, dataset.columns[request.column], at, records, request.repeats)


OPERATION = Operation(_job, _features, _verify)
