"""`rng`: a record is the two indices of an edge."""

from ..._model.operation import Job, Operation
from ..._verify.points.graphs import check_rng
from ..features import edges

OPERATION = Operation(
    lambda data, _: Job("rng", "rng", expected_records=4 * len(data) // 3),
    edges,
    lambda data, _, found: check_rng(data.points, found),
)
