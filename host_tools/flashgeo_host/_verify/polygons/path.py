"""Check a shortest path. In a simple polygon, one that is inside and taut is the only such path."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..._model.dataset import Dataset
from ..._model.operation import GridPoint, Record
from ...errors import VerificationError
from ..plane import cross
from ..rings import dot, location


def check_path(
    polygon: Dataset, start: GridPoint, end: GridPoint, records: Sequence[Record]
) -> None:
    """Check that the records are the vertices at which the path turns."""
    ring = polygon.points[:-1]
    if any(len(record) != 1 or not 0 <= record[0] < len(ring) for record in records):
        raise VerificationError("A corner of the path is not a vertex.")
    chain = [start, *(ring[vertex] for (vertex,) in records), end]
    for (vertex,), a, v, b in zip(records, chain, chain[1:], chain[2:], strict=False):
        before, after = ring[vertex - 1], ring[(vertex + 1) % len(ring)]
        first, last = (a, b) if cross(v, a, b) > 0 else (b, a)
        wraps = all(cross(v, first, w) >= 0 >= cross(v, last, w) for w in (before, after))
        if not (cross(a, v, b) and wraps and cross(before, v, after) < 0):
            raise VerificationError(f"The path is not taut at {polygon.grid.describe(*v)}.")
    for a, b in pairwise(chain):
        if (a is start and location(polygon, a) < 0) or not _stays_inside(polygon, a, b):
            raise VerificationError(
                f"The path leaves the polygon after {polygon.grid.describe(*a)}."
            )


def _stays_inside(polygon: Dataset, a: GridPoint, b: GridPoint) -> bool:
    """Whether a segment from a place in the polygon crosses the boundary nowhere."""
    points, offsets = polygon.points, polygon.xy - a
    # Each product is below 2^60.
    sides = np.sign((b[0] - a[0]) * offsets[:, 1] - (b[1] - a[1]) * offsets[:, 0])
    for edge in np.flatnonzero(sides[:-1] * sides[1:] <= 0).tolist() if a != b else ():
        u, v = points[edge], points[edge + 1]
        if sides[edge] and sides[edge + 1]:
            ends = cross(u, v, a), cross(u, v, b)
            if min(ends) < 0 <= max(ends):
                return False
        elif not sides[edge] and dot(u, a, b) <= 0:
            before = points[edge - 1 if edge else -2]
            lefts = [(cross(before, u, end) >= 0, cross(u, v, end) >= 0) for end in (a, b)]
            if not all(map(all if cross(before, u, v) > 0 else any, lefts)):
                return False
    return True
