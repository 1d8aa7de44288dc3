"""`delaunay`: a record is the three indices of a triangle."""

from ..._model.dataset import Dataset
from ..._model.operation import Job, Operation, Request
from ..._verify.points.delaunay import check_delaunay
from ..features import triangles


def _job(dataset: Dataset, request: Request) -> Job:
    return Job("delaunay", "delaunay", (), True, 2 * len(dataset))


OPERATION = Operation(_job, triangles, lambda data, _, found: check_delaunay(data.points, found))
