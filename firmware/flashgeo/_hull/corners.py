"""Jarvis's march: from corner to corner, with one scan for each."""

from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import INCONSISTENT
from .._search.scan import Scan
from .wrapping import first_point, wrap

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._store.records import Dataset


def hull_corners(points: "Dataset", scan: Scan) -> "Iterator[int]":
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
