"""The convex hull, by gift wrapping: one scan for each corner, in constant workspace."""

from ._hull.corners import hull_corners
from ._runtime.compiler import TYPE_CHECKING
from ._search.scan import Scan

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._store.records import Dataset

__all__ = ("hull",)


def hull(points: "Dataset") -> "Iterator[int]":
    """Yield the index of each corner, counter-clockwise from the first by x and then y.

    Points inside a hull edge are not corners, and of repeated points the lowest index stands for
    all. Points on one line give its two ends, one distinct point gives itself, and none nothing.
    """
    return hull_corners(points, Scan(points))
