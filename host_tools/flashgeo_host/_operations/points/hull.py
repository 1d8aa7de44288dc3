"""`hull`: a record is the index of a corner."""

from collections.abc import Sequence

from ..._model.dataset import Dataset
from ..._model.operation import Feature, Job, Operation, Record, Request
from ..._verify.points.hull import check_hull


def _job(dataset: Dataset, request: Request) -> Job:
    return Job("hull", "hull")


def _features(dataset: Dataset, request: Request, records: Sequence[Record]) -> list[Feature]:
    """One polygon; or the segment or the point that the hull shrinks to."""
    corners = [index for (index,) in records]
    if not corners:
        return []
    positions = [dataset.points[index] for index in corners]
    if len(corners) < 3:
        return [Feature("Point" if len(corners) == 1 else "LineString", positions, corners)]
    return [Feature("Polygon", positions, corners)]


def _verify(dataset: Dataset, request: Request, records: Sequence[Record]) -> None:
    check_hull(dataset.points, records)


OPERATION = Operation(_job, _features, _verify)
