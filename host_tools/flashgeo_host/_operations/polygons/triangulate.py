"""`triangulate`: a record is the three indices of a triangle."""

from ..._model.dataset import Dataset
from ..._model.operation import Job, Operation, Request
from ..._verify.triangles import check_triangles
from ..features import triangles


def _job(dataset: Dataset, request: Request) -> Job:
    if dataset.kind == "points":
        methods = ["plane_sweep", "hull_sweep"]
    else:
        has_rings = dataset.kind == "polygon" and len(dataset.chains) > 1
        methods = ["mountains", *["swept_mountains"] * has_rings]
    return Job(
        "triangulate",
        "triangulate",
        budgeted=request.workspace is not None,
        expected_records=len(dataset) * (1 if dataset.kind == "polygon" else 2),
        imports=tuple(f"_decompose.{method}" for method in methods),
    )


OPERATION = Operation(_job, triangles, lambda data, _, found: check_triangles(data, found))
