"""`triangulate`: a record is the three indices of a triangle."""

from ..._model.dataset import Dataset
from ..._model.operation import Job, Operation, Request
from ..._verify.triangles import check_triangles
from ..features import triangles


def _job(dataset: Dataset, request: Request) -> Job:
    return Job(
        "triangulate",
        "triangulate",
        expected_records=len(dataset) * (1 if dataset.kind == "polygon" else 2),
        imports=("_decompose.plane_sweep" if dataset.kind == "points" else "_decompose.mountains",),
    )


OPERATION = Operation(_job, triangles, lambda data, _, found: check_triangles(data, found))
