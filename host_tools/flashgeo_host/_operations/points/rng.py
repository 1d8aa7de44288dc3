"""`rng`: a record is the two indices of an edge."""

from ..._model.dataset import Dataset
from ..._model.operation import Job, Operation, Request
from ..._verify.points.graphs import check_rng
from ..features import edges


def _job(dataset: Dataset, request: Request) -> Job:
    return Job("rng", "rng", (), bool(request.workspace), 4 * len(dataset) // 3)


OPERATION = Operation(_job, edges, lambda data, _, found: check_rng(data.points, found))
