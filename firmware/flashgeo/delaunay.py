"""The Delaunay triangulation, in constant workspace.

This is Theorem 4.5 of Asano, Mulzer, Rote and Wang, "Constant-work-space algorithms for geometric
problems". Points are named by their index, and y points up. Of repeated points the lowest index
stands for all. Points on one empty circle are joined in a fan from the first of them by x and then
y, so the triangles do not depend on the order of the records.
"""

from ._delaunay.fans import fanned_triangles
from ._delaunay.step import FORWARD, Step
from ._runtime.compiler import TYPE_CHECKING
from ._store.pages import TURN
from ._tiles.choice import tiles_pay

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._store.records import Dataset

__all__ = ("delaunay",)


def delaunay(points: "Dataset", workspace: "int | None" = None) -> "Iterator[list[int]]":
    """Yield each triangle once, as three indices in counter-clockwise order.

    **The same list is yielded every time.** Unpack it, as in `for a, b, c in delaunay(points)`, or
    copy it. Fewer than three distinct points, or points on one line, give no triangles.

    Where boxes are missing or overlap, as in a log of scattered samples, a `workspace` buys speed.
    The triangles are then the same, in another order. The default is 12,000 bytes if the heap has
    room, and less than 4,000 buys nothing. Other data takes none of it.
    """
    if tiles_pay(points._pages, workspace):
        from ._tiles.operations import tiled_triangles

        points._pages.work(TURN)
        tiled = tiled_triangles(points, workspace)
        if tiled:
            return tiled
    if not points._pages.words[1]:
        from ._delaunay.apex import find_apex
        from ._delaunay.triangles import stored_sites, triangles_at

        step = Step(points._pages, points.bounds, FORWARD)
        return triangles_at(step, stored_sites(step), find_apex, [0, 0, 0])
    step = Step(points._pages, points.bounds, FORWARD)
    return fanned_triangles(step, [0, 0, 0])
