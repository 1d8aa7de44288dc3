"""The convex hull, by gift wrapping: one scan for each corner, in constant workspace."""

from ._errors import INCONSISTENT
from ._port import TYPE_CHECKING
from ._scan import Scan
from ._wrap import first_point, wrap

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .dataset import Dataset

__all__ = ("hull",)


def hull(points: "Dataset") -> "Iterator[int]":
    """Yield the index of each corner, counter-clockwise from the first by x and then y.

    Points inside a hull edge are not corners, and of repeated points the lowest index stands for
    all. Points on one line give its two ends, one distinct point gives itself, and none nothing.
    """
    return _corners(points, Scan(points))


def _corners(points: "Dataset", scan: Scan) -> "Iterator[int]":
    first = p = first_point(points, scan)
    previous = -1
    for _ in range(len(points) + 1):
        if p < 0:
            return
        yield p
        previous, p = p, wrap(points, scan, p, previous, -1, True)
        if p == first:
            return
    raise INCONSISTENT
