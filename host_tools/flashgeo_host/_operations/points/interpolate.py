"""`interpolate`: one record, 1 if there is a value, the value, and three corners or -1."""

from collections.abc import Sequence

from ..._model.dataset import Dataset
from ..._model.operation import Feature, Job, Operation, Record, Request, given
from ..._verify.points.queries import check_interpolation, interpolated
from ..features import in_units


def _job(dataset: Dataset, request: Request) -> Job:
    """The default for repeats is left out, since the first release has no such argument."""
    repeats = () if request.repeats == "first" else (request.repeats,)
    return Job("interpolate", None, (*given(request.at), given(request.column), *repeats))


def _features(dataset: Dataset, request: Request, records: Sequence[Record]) -> list[Feature]:
    """The query point. The board rounds to the column's steps, and the host does not."""
    ((_, _, *padded),) = records
    at, column = given(request.at), dataset.columns[given(request.column)]
    corners = [corner for corner in padded if corner >= 0]
    reading = interpolated(dataset.points, column, corners, at, request.repeats)
    return [Feature("Point", [at], corners, {"value": in_units(column, reading)})]


def _verify(dataset: Dataset, request: Request, records: Sequence[Record]) -> None:
    column = dataset.columns[given(request.column)]
    check_interpolation(dataset.points, column, given(request.at), records, request.repeats)


OPERATION = Operation(_job, _features, _verify)
