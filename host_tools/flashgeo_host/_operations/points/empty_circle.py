"""`empty-circle`: one record, the indices p, q, a, b of the firmware's `Circle`."""

from ..._model.operation import Job, Operation
from ..._verify.points.circles import check_empty_circle
from ..features import circles

OPERATION = Operation(
    lambda data, _: Job("empty_circle", None),
    circles,
    lambda data, _, found: check_empty_circle(data.points, found),
)
