"""`empty-circle`: one record, the indices p, q, a, b of the firmware's `Circle`."""

from ..._model.dataset import Dataset
from ..._model.operation import Job, Operation, Request
from ..._verify.points.circles import check_empty_circle
from ..features import circles


def _job(dataset: Dataset, request: Request) -> Job:
    return Job("empty_circle", None, budgeted=bool(request.workspace))


OPERATION = Operation(_job, circles, lambda data, _, found: check_empty_circle(data.points, found))
