"""The point nearest to a query."""

from ._nearest import Search
from ._port import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .dataset import Dataset

__all__ = ("nearest",)


def nearest(points: "Dataset", x: int, y: int) -> "int | None":
    """The index of the point nearest to a grid point, or None if there are no points.

    Of points equally near, the first by x and then y wins, and of repeats the lowest index. The
    first call on a dataset allocates the workspace.
    """
    points._check_place(x, y)
    p: int = points._shared(Search).nearest(x, y, False)
    return None if p < 0 else p


def _records(points: "Dataset", x: int, y: int) -> "Iterator[int | None]":
    """One record, the index; or none."""
    points._shared(Search)
    return (nearest(points, x, y) for _ in (0,) if len(points))
