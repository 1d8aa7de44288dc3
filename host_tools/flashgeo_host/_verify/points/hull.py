"""Check a convex hull against a monotone chain."""

from collections.abc import Sequence
from itertools import zip_longest

from ..._model.operation import GridPoint, Record
from ...errors import VerificationError
from ..plane import hull_ring, sites


def check_hull(points: Sequence[GridPoint], corners: Sequence[Record]) -> None:
    index = sites(points)
    ring = [(index[point],) for point in hull_ring(index, corners_only=True)]
    for place, (found, right) in enumerate(zip_longest(corners, ring)):
        if found != right:
            raise VerificationError(
                f"The hull differs from the true one, of {len(ring)} corners, at corner {place}."
            )
