"""`rng`: a record is the two indices of an edge."""

from .._verify.graphs import check_rng
from ._base import Job, Operation
from ._shapes import edges

OPERATION = Operation(
    lambda data, _: Job("rng", "rng", expected_records=4 * len(data) // 3),
    edges,
    lambda data, _, found: check_rng(data.points, found),
)
