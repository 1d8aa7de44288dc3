"""`emst`: a record is the two indices of an edge."""

from collections.abc import Sequence

from ..._model.dataset import Dataset
from ..._model.operation import Job, Operation, Record, Request
from ..._verify.points.graphs import check_emst
from ..features import edges

_MODULES = {
    None: ("_emst.boruvka",),
    "boruvka": ("_emst.boruvka",),
    "face-walk": ("_emst.face_walk",),
    "s-net": ("_emst.kruskal",),
}


def _job(dataset: Dataset, request: Request) -> Job:
    return Job("emst", "emst", (request.method,), True, len(dataset), _MODULES[request.method])


def _verify(dataset: Dataset, request: Request, records: Sequence[Record]) -> None:
    check_emst(dataset.points, records, in_order=request.method == "s-net")


OPERATION = Operation(_job, edges, _verify)
