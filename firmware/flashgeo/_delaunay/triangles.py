"""The triangles of `fans`, from a window around each site: for data whose boxes prune nothing."""

from .._runtime.compiler import TYPE_CHECKING
from .._store.layout import INDEX
from .step import FIRST, LEFT, NO_INDEX, RIGHT, P, R, Step
from .window import gather

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator


def stored_sites(step: Step) -> "Iterator[int]":
    """Move to each site in turn, and yield its index."""
    pages, words = step.pages, step.words
    cache = pages.words
    for p in range(pages.count):
        if gather(cache, p, words, step):
            yield p


def triangles_at(
    step: Step, sites: "Iterator[int]", apex: "Callable[..., int]", triangle: "list[int]"
) -> "Iterator[list[int]]":
    """Yield the triangles whose first corner, by x and then y, is one of the sites.

    The neighbours that come after a site are consecutive around it, so only they are walked: from
    a first one counter-clockwise, and then clockwise. The outside of the hull ends a walk, where
    the paper would report a false triangle. `apex` is `find_apex`, or works like it.
    """
    words = step.words
    for p in sites:
        first = q = apex(words, P, step, LEFT)
        if first < 0:
            continue
        r = apex(words, FIRST, step, LEFT)
        nothing_left = words[R + INDEX] == NO_INDEX
        while r >= 0:
            triangle[0], triangle[1], triangle[2] = p, q, r
            yield triangle
            q = r
            r = apex(words, R, step, LEFT)
        q = first
        r = apex(words, FIRST, step, RIGHT)
        if nothing_left and words[R + INDEX] == NO_INDEX:  # all points lie on one line
            return
        while r >= 0:
            triangle[0], triangle[1], triangle[2] = p, r, q
            yield triangle
            q = r
            r = apex(words, R, step, RIGHT)
