"""`interpolate`: one record, 1 if there is a value, the value, and three corners or -1."""

from collections.abc import Sequence

from ..._model.dataset import Dataset
from ..._model.operation import Feature, Job, Operation, Record, Request, given
from ..._verify.points.queries import check_interpolation, weights


def _job(dataset: Dataset, request: Request) -> Job:
    return Job("interpolate", None, (*given(request.at), given(request.column)))


def _features(dataset: Dataset, request: Request, records: Sequence[Record]) -> list[Feature]:
    """The query point. The board rounds to the column's steps, and the host does not."""
    ((known, _, *padded),) = records
    at, column = given(request.at), dataset.columns[given(request.column)]
    corners = [corner for corner in padded if corner >= 0]
    shares = zip(weights([dataset.points[corner] for corner in corners], at), corners, strict=True)
    value = float(sum(share * (column.value(corner) or 0) for share, corner in shares))
    return [Feature("Point", [at], corners, {"value": value if known else None})]


def _verify(dataset: Dataset, request: Request, records: Sequence[Record]) -> None:
    column = dataset.columns[given(request.column)]
    check_interpolation(dataset.points, column, given(request.at), records)


OPERATION = Operation(_job, _features, _verify)
