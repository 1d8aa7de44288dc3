"""The point nearest to a query."""

from ._runtime.compiler import TYPE_CHECKING
from ._search.nearest import NearestSearch as _Workspace

if TYPE_CHECKING:
    from ._store.records import Dataset

__all__ = ("nearest",)


def nearest(points: "Dataset", x: int, y: int) -> "int | None":
    """The index of the point nearest to a grid point, or None if there are no points.

    Of points equally near, the first by x and then y wins, and of repeats the lowest index. The
    first call on a dataset allocates the workspace.
    """
    points._check_place(x, y)
    p: int = points._shared(_Workspace).nearest(x, y, False)
    return None if p < 0 else p
