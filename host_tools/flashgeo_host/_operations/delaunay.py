"""`delaunay`: a record is the three indices of a triangle."""

from collections.abc import Sequence

from .._dataset import Dataset
from ..verify.delaunay import check_delaunay
from ._base import Feature, Job, Operation, Record, Request


def _job(dataset: Dataset, request: Request) -> Job:
    return Job("delaunay", "delaunay", expected_records=2 * len(dataset.xy))


def triangle_features(
    dataset: Dataset, request: Request, records: Sequence[Record]
) -> list[Feature]:
    points = dataset.points
    return [Feature("Polygon", [points[i] for i in record], record) for record in records]


def _verify(dataset: Dataset, request: Request, records: Sequence[Record]) -> None:
    check_delaunay(dataset.points, records)


OPERATION = Operation(_job, triangle_features, _verify)
