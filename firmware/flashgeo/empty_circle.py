"""The largest empty circle with its centre in the hull: the worst gap in a network's coverage."""

from ._circles.empty import EmptyCircleFinder
from ._delaunay.neighbours import Neighbours
from ._runtime.compiler import TYPE_CHECKING
from ._store.pages import TURN
from ._tiles.choice import tiles_pay

if TYPE_CHECKING:
    from ._circles.circle import Circle
    from ._store.records import Dataset

__all__ = ("empty_circle",)


def empty_circle(points: "Dataset", workspace: "int | None" = None) -> "Circle | None":
    """The largest circle with no point inside and its centre in the hull; None if no points.

    Of equal circles, that with the first centre by x and then y wins. The first call on a dataset
    allocates the workspace, and later ones reuse the result object. `workspace` is as for
    `delaunay`, and counts in that first call alone.
    """
    if workspace is not None:
        points._circle_workspace = workspace  # type: ignore[attr-defined]
    finder: EmptyCircleFinder = points._shared(_Workspace)
    return finder.find()


def _Workspace(points: "Dataset") -> EmptyCircleFinder:
    """`refresh` calls this too, which is why the dataset knows the budget."""
    workspace = getattr(points, "_circle_workspace", None)
    if tiles_pay(points._pages, workspace):
        from ._circles.empty_tiles import TiledFinder

        points._pages.work(TURN)
        finder = TiledFinder(points, workspace)
        if finder.tiles.allocate():
            return finder
    return EmptyCircleFinder(points, Neighbours(points))
