"""`path`: a record is a vertex at which the path turns."""

from collections.abc import Sequence

from ..._model.dataset import Dataset
from ..._model.operation import Feature, Job, Operation, Record, Request, given
from ..._verify.polygons.path import check_path
from .one_ring import require_inside, require_one_ring


def _job(dataset: Dataset, request: Request) -> Job:
    start, end, method = given(request.source), given(request.target), request.method or "cone"
    require_one_ring(dataset, "path")
    require_inside(dataset, start, "start")
    require_inside(dataset, end, "end")
    imports = ("_path.cuts", "_path.pieces", "_runtime.budget") if method == "partition" else ()
    return Job("path", None, (method, *start, *end), True, imports=imports)


def _features(dataset: Dataset, request: Request, records: Sequence[Record]) -> list[Feature]:
    corners = [vertex for (vertex,) in records]
    turns = [dataset.points[vertex] for vertex in corners]
    return [Feature("LineString", [given(request.source), *turns, given(request.target)], corners)]


def _verify(dataset: Dataset, request: Request, records: Sequence[Record]) -> None:
    check_path(dataset, given(request.source), given(request.target), records)


OPERATION = Operation(_job, _features, _verify)
