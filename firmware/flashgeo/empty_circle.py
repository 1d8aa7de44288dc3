"""The largest empty circle with its centre in the hull: the worst gap in a network's coverage."""

from ._circles.empty import EmptyCircleFinder as _Workspace
from ._runtime.compiler import TYPE_CHECKING

if TYPE_CHECKING:
    from ._circles.circle import Circle
    from ._store.records import Dataset

__all__ = ("empty_circle",)


def empty_circle(points: "Dataset") -> "Circle | None":
    """The largest circle with no point inside and its centre in the hull; None if no points.

    Of equal circles, that with the first centre by x and then y wins. The first call on a dataset
    allocates the workspace, and later ones reuse the result object.
    """
    finder: _Workspace = points._shared(_Workspace)
    return finder.find()
