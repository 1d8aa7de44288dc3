"""`delaunay` where boxes prune nothing, so that each look at the data is a pass over all of it."""

from .._delaunay.apex import find_apex
from .._delaunay.step import FORWARD, Step
from .._delaunay.triangles import stored_sites, triangles_at
from .._runtime.compiler import TYPE_CHECKING
from .._store.pages import TURN
from .choice import tiles_fit

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._store.records import Dataset


def scattered_triangles(points: "Dataset", workspace: "int | None") -> "Iterator[list[int]]":
    """A pass serves a tile of sites if there is room, and else the window of one site."""
    if tiles_fit(points._pages, workspace):
        from .operations import tiled_triangles

        points._pages.work(TURN)
        tiled = tiled_triangles(points, workspace)
        if tiled:
            return tiled
    step = Step(points._pages, points.bounds, FORWARD)
    return triangles_at(step, stored_sites(step), find_apex, [0, 0, 0])
