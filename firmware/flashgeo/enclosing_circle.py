"""The smallest enclosing circle, by Chrystal's method: constant workspace, O(n^2) at worst."""

from ._circles.enclosing import EnclosingCircleFinder as _Workspace
from ._runtime.compiler import TYPE_CHECKING

if TYPE_CHECKING:
    from ._circles.circle import Circle
    from ._store.records import Dataset

__all__ = ("enclosing_circle",)


def enclosing_circle(points: "Dataset") -> "Circle | None":
    """The smallest circle around all the points, or None if there are none.

    The first call on a dataset allocates the workspace, and later ones reuse the result object.
    """
    finder: _Workspace = points._shared(_Workspace)
    return finder.find()
