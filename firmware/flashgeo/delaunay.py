"""The Delaunay triangulation, in constant workspace.

This is Theorem 4.5 of Asano, Mulzer, Rote and Wang, "Constant-work-space algorithms for geometric
problems". Points are named by their index, and y points up. Of repeated points the lowest index
stands for all. Points on one empty circle are joined in a fan from the first of them by x and then
y, so the triangles do not depend on the order of the records.
"""

from ._delaunay.fans import FAN_WORDS, fanned_triangles
from ._delaunay.step import Step
from ._runtime.compiler import TYPE_CHECKING
from ._store.layout import TOP
from ._store.pages import TURN
from ._tiles.choice import are_scattered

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
    room, and less than about 6,000 buys nothing. Other data takes none of it.
    """
    pages = points._pages
    scattered = are_scattered(pages)
    if scattered or not pages.words[TOP]:
        from ._tiles.scattered import scattered_triangles

        pages.work(TURN)
        return scattered_triangles(points, workspace)
    return fanned_triangles(Step(pages, points.bounds, 0, FAN_WORDS), [0, 0, 0])
