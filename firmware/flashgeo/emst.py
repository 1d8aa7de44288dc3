"""The Euclidean minimum spanning tree.

Edges are ordered by length, then by their first end and then by their second, and ends by x and
then y. That makes the tree unique, so every method finds the same one. Of repeated points the
lowest index stands for all.
"""

from ._runtime.compiler import TYPE_CHECKING
from ._runtime.errors import WorkspaceError
from ._search.nearest import MOST_LABELS
from ._store.pages import TURN
from ._tiles.choice import are_scattered

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._store.records import Dataset

__all__ = ("emst", "is_tree_edge")


def emst(
    points: "Dataset", method: "str | None" = None, workspace: "int | None" = None
) -> "Iterator[list[int]]":
    """Yield each edge once, as [p, q] with p < q. **The list is reused.**

    "face-walk" needs constant workspace. "s-net" yields the shortest edges first, and is the faster
    the more workspace it has. "boruvka" takes 2.2 to 3.2 bytes a point. With no method, that is
    used if it fits and the boxes prune. Otherwise a sweep is, which needs about 40 bytes times the
    square root of the count and slows gently with less, but has 50 KB more code. "face-walk" is the
    last resort. `workspace` is in bytes, and None allows half of the free heap. WorkspaceError
    names the least that would do.
    """
    if method == "s-net":
        from ._emst.kruskal import net_tree

        points._pages.work(TURN)
        return net_tree(points, workspace)
    if method == "boruvka":
        return _boruvka(points, workspace)
    if method is None:
        scattered = are_scattered(points._pages)
        for tree in (_sweep, _boruvka) if scattered else (_boruvka, _sweep):
            try:
                if tree is _sweep or len(points) <= MOST_LABELS:
                    return tree(points, workspace)
            except (WorkspaceError, MemoryError):
                pass
    elif method != "face-walk":
        raise ValueError("the method must be 'face-walk', 's-net' or 'boruvka'")
    from ._emst.face_walk import face_walk_tree

    points._pages.work(TURN)
    return face_walk_tree(points)


def _boruvka(points: "Dataset", workspace: "int | None") -> "Iterator[list[int]]":
    from ._emst.boruvka import boruvka_tree

    points._pages.work(TURN)
    return boruvka_tree(points, workspace)


def _sweep(points: "Dataset", workspace: "int | None") -> "Iterator[list[int]]":
    from ._emst.sweep import swept_tree

    points._pages.work(TURN)
    return swept_tree(points, workspace)


def is_tree_edge(points: "Dataset", p: int, q: int) -> bool:
    """Whether the tree joins the positions of two points. The first call allocates a workspace."""
    return points._shared(_tester).test(p, q)


def _tester(points: "Dataset") -> object:
    from ._emst.face_walk import Tester

    points._pages.work(TURN)
    from ._search.nearest import NearestSearch

    points._pages.work(TURN)
    return Tester(points, NearestSearch(points))
