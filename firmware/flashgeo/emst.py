"""The Euclidean minimum spanning tree.

Edges are ordered by length, then by their first end and then by their second, and ends by x and
then y. That makes the tree unique, so every method finds the same one. Of repeated points the
lowest index stands for all.
"""

from ._runtime.compiler import TYPE_CHECKING, const
from ._runtime.errors import WorkspaceError
from ._search.nearest import MOST_LABELS
from ._store.pages import TURN

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._store.records import Dataset

__all__ = ("emst", "is_tree_edge")

_FEW_POINTS = const(256)  # their tree takes less time than it would to load the sweep


def emst(
    points: "Dataset", method: "str | None" = None, workspace: "int | None" = None
) -> "Iterator[list[int]]":
    """Yield each edge once, as [p, q] with p < q. **The list is reused.**

    With no method, a sweep that needs about 40 bytes times the square root of the count, and slows
    gently with less. It is also fast on a log of scattered samples. If it has no room at all, or
    for a few points, "boruvka" is used, and failing that "face-walk".

    "face-walk" needs constant workspace. "s-net" yields the shortest edges first, and is the faster
    the more workspace it has. "boruvka" takes 2.2 to 3.2 bytes a point, and half the sweep's code.
    `workspace` is in bytes, and None allows half of the free heap. WorkspaceError names the least
    that would do.
    """
    if method == "s-net":
        from ._emst.kruskal import net_tree

        points._pages.work(TURN)
        return net_tree(points, workspace)
    if method is None and len(points) > _FEW_POINTS:
        try:
            from ._emst.sweep import swept_tree

            points._pages.work(TURN)
            return swept_tree(points, workspace)
        except (WorkspaceError, MemoryError):
            pass
    if method in (None, "boruvka"):
        from ._emst.boruvka import boruvka_tree

        points._pages.work(TURN)
        try:
            if method or len(points) <= MOST_LABELS:
                return boruvka_tree(points, workspace)
        except (WorkspaceError, MemoryError):
            if method:
                raise
    elif method != "face-walk":
        raise ValueError("the method must be 'face-walk', 's-net' or 'boruvka'")
    from ._emst.face_walk import face_walk_tree

    points._pages.work(TURN)
    return face_walk_tree(points)


def is_tree_edge(points: "Dataset", p: int, q: int) -> bool:
    """Whether the tree joins the positions of two points. The first call allocates a workspace."""
    return points._shared(_tester).test(p, q)


def _tester(points: "Dataset") -> object:
    from ._emst.face_walk import Tester

    points._pages.work(TURN)
    from ._search.nearest import NearestSearch

    points._pages.work(TURN)
    return Tester(points, NearestSearch(points))
