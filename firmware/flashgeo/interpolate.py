"""Linear interpolation of a value column over the Delaunay triangle that holds a query point."""

from ._delaunay.interpolator import Interpolator as _Workspace
from ._runtime.compiler import TYPE_CHECKING

if TYPE_CHECKING:
    from ._store.records import Dataset

__all__ = ("interpolate",)


def interpolate(points: "Dataset", x: int, y: int, column: int = 0) -> "int | None":
    """The reading at a grid point, rounded to the column's own steps. A half goes up.

    None outside the hull, and where a corner that has any weight has no reading. On an edge only
    its ends have weight, and at a site only the site. Of repeated points, the reading of the lowest
    index is used. The first call on a dataset allocates the workspace.
    """
    interpolator: _Workspace = points._shared(_Workspace)
    return interpolator.value(x, y, column)
