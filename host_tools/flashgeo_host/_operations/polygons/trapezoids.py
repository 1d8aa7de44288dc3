"""`trapezoids`: a record is two edges, the floor and the ceiling, and two vertices."""

from collections.abc import Sequence

from ..._model.dataset import Dataset
from ..._model.operation import Feature, Job, Operation, Record, Request
from ..._verify.polygons.trapezoids import check_trapezoids, height


def _job(dataset: Dataset, request: Request) -> Job:
    return Job(
        "trapezoids",
        "trapezoids",
        budgeted=request.workspace is not None,
        expected_records=len(dataset),
        imports=("_decompose.swept_trapezoids",) if len(dataset.chains) > 1 else (),
    )


def _features(dataset: Dataset, request: Request, records: Sequence[Record]) -> list[Feature]:
    """Floor by floor, from the left. The indices are the vertices on the two vertical sides."""
    points, features = dataset.points, []
    in_order = sorted(records, key=lambda record: (record[0], points[record[2]]))
    for floor, ceiling, left, right in in_order:
        x0, x1 = points[left][0], points[right][0]
        sides = (floor, x0), (floor, x1), (ceiling, x1), (ceiling, x0)
        corners = dict.fromkeys((x, height(points, edge, x)) for edge, x in sides)
        features.append(Feature("Polygon", list(corners), [left, right]))
    return features


OPERATION = Operation(
    _job,
    _features,
    lambda data, _, found: check_trapezoids(data, found),
)
