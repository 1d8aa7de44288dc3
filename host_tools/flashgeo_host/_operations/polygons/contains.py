"""`contains`: one record, the location (1 inside, 0 boundary, -1 outside) and the nearest edge."""

from collections.abc import Sequence

from ..._model.dataset import Dataset
from ..._model.operation import Feature, Job, Length, Operation, Place, Record, Request, given
from ..._verify.polygons.contains import check_contains
from ..._verify.rings import foot
from .. import TABLE

_LOCATIONS = {1: "inside", 0: "boundary", -1: "outside"}


def _job(dataset: Dataset, request: Request) -> Job:
    return Job("contains", None, given(request.at), imports=TABLE["contains"].also_calls)


def _features(dataset: Dataset, request: Request, records: Sequence[Record]) -> list[Feature]:
    """The query point. Its indices are the ends of the nearest edge."""
    ((side, edge),) = records
    point = given(request.at)
    squared, nearest = foot(dataset.points[edge], dataset.points[edge + 1], point)
    properties: dict[str, str | Length | Place] = {
        "location": _LOCATIONS[side],
        "distance": Length(squared),
        "nearest": Place(nearest),
    }
    return [Feature("Point", [point], [edge, edge + 1], properties)]


def _verify(dataset: Dataset, request: Request, records: Sequence[Record]) -> None:
    check_contains(dataset, given(request.at), records)


OPERATION = Operation(_job, _features, _verify)
