"""`enclosing-circle`: one record, the indices p, q, a, b of the firmware's `Circle`."""

from ..._model.operation import Job, Operation
from ..._verify.points.circles import check_enclosing_circle
from ..features import circles

OPERATION = Operation(
    lambda data, _: Job("enclosing_circle", None),
    circles,
    lambda data, _, found: check_enclosing_circle(data.points, found),
)
