"""Check the answer to `contains` against every edge."""

from collections.abc import Sequence

from ..._model.dataset import Dataset
from ..._model.operation import GridPoint, Record
from ...errors import VerificationError
from ..rings import location, nearest_edge

_WHERE = {1: "inside the polygon", 0: "on the boundary", -1: "outside the polygon"}


def check_contains(polygon: Dataset, point: GridPoint, records: Sequence[Record]) -> None:
    """Check for one record: the location as 1, 0 or -1, and the nearest edge by the tie rule."""
    if len(records) != 1 or len(records[0]) != 2:
        raise VerificationError("The result is not one location and one edge.")
    side, edge = records[0]
    true_side = location(polygon, point)
    if side != true_side:
        raise VerificationError(f"The point is {_WHERE[true_side]}, but the result says otherwise.")
    true_edge = nearest_edge(polygon, point)[2]
    if edge != true_edge:
        raise VerificationError(f"The nearest edge is {true_edge}, but the result names {edge}.")
