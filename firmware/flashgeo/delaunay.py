"""The Delaunay triangulation, in constant workspace.

This follows section 4.1 of Asano, Mulzer, Rote and Wang, "Constant-work-space algorithms for
geometric problems". Points are named by their index, and y points up. Of repeated points the
lowest index stands for all. Points on one empty circle are joined in a fan from the first of them
by x and then y, so the triangles do not depend on the order of the records.
"""

from ._port import TYPE_CHECKING, const
from ._star import Star, apex, visit

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from .dataset import Dataset

__all__ = ("delaunay",)

# As in `_star`.
_P = const(0)
_R = const(6)
_FIRST = const(12)
_FORWARD = const(1)
_NONE = const(0x3FFFFFFF)


def delaunay(points: "Dataset", workspace: "int | None" = None) -> "Iterator[list[int]]":
    """Yield each triangle once, as three indices in counter-clockwise order.

    **The same list is yielded every time.** Unpack it, as in `for a, b, c in delaunay(points)`, or
    copy it. Fewer than three distinct points, or points on one line, give no triangles.

    A `workspace` of 4,000 bytes or more buys speed where boxes are missing or overlap, as in a log
    of scattered samples. The triangles are then the same, in another order.
    """
    if workspace is not None and workspace >= 4000:
        from . import _tiles

        tiled = _tiles.triangles(points, workspace, _triangles) if _tiles.pay_off(points) else None
        if tiled:
            return tiled
    star = Star(points._pages, points.bounds, _FORWARD)
    return _triangles(star, _sites(star), apex, [0, 0, 0])


def _sites(star: Star) -> "Iterator[int]":
    pages, words = star.pages, star.words
    cache = pages.words
    for p in range(pages.count):
        if not p & 7:
            pages.work()
        if visit(cache, p, words, star):
            yield p


def _triangles(
    star: Star, sites: "Iterator[int]", apex: "Callable[..., int]", triangle: "list[int]"
) -> "Iterator[list[int]]":
    """Algorithm 3, with each triangle left to its first corner by x and then y.

    The neighbours that come after a site are consecutive around it, so only they are walked: from
    a first one counter-clockwise (`side` 1), and then clockwise.
    """
    words = star.words
    for p in sites:
        first = q = apex(words, _P, star, 1)
        if first < 0:
            continue
        r = apex(words, _FIRST, star, 1)
        nothing_left = words[_R + 2] == _NONE
        while r >= 0:
            triangle[0], triangle[1], triangle[2] = p, q, r
            yield triangle
            q = r
            r = apex(words, _R, star, 1)
        r = apex(words, _FIRST, star, -1)
        if nothing_left and words[_R + 2] == _NONE:  # all points lie on one line
            return
        while r >= 0:
            triangle[0], triangle[1], triangle[2] = p, r, first
            yield triangle
            first = r
            r = apex(words, _R, star, -1)
