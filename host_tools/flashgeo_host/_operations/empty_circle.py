"""`empty-circle`: one record, the indices p, q, a, b of the firmware's `Circle`."""

from .._verify.circles import check_empty_circle
from ._base import Job, Operation
from ._shapes import circles

OPERATION = Operation(
    lambda data, _: Job("empty_circle", "_records"),
    circles,
    lambda data, _, found: check_empty_circle(data.points, found),
)
