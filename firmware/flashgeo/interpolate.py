"""Linear interpolation of a value column over the Delaunay triangle that holds a query point."""

from ._delaunay.interpolator import Interpolator as _Workspace
from ._runtime.compiler import TYPE_CHECKING

if TYPE_CHECKING:
    from ._store.records import Dataset

__all__ = ("interpolate",)


def interpolate(
    points: "Dataset", x: int, y: int, column: int = 0, repeats: str = "first"
) -> "int | None":
    """The reading at a grid point, rounded to the column's own steps. A half goes up.

    None outside the hull, and where a corner that has any weight has no reading. On an edge only
    its ends have weight, and at a site only the site. A corner with several records has their
    "first", "last" or "mean" reading, as in `flashgeo.repeats`, but only the result is rounded. The
    first call on a dataset allocates the workspace.
    """
    # With one more variable, MicroPython would put this frame on the heap.
    return points._shared(_Workspace).value(x, y, column, repeats)
