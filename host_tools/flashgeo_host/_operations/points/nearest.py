"""`nearest`: one record, the index of the nearest point."""

from collections.abc import Sequence

from ..._model.dataset import Dataset
from ..._model.operation import Feature, Job, Length, Operation, Record, Request, given
from ..._verify.plane import squared_distance
from ..._verify.points.queries import check_nearest


def _features(dataset: Dataset, request: Request, records: Sequence[Record]) -> list[Feature]:
    points, at = dataset.points, given(request.at)
    return [
        Feature("Point", [points[p]], [p], {"distance": Length(squared_distance(points[p], at))})
        for (p,) in records
    ]


OPERATION = Operation(
    lambda data, request: Job("nearest", None, given(request.at)),
    _features,
    lambda data, request, found: check_nearest(data.points, given(request.at), found),
)
