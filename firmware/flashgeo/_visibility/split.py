"""Visibility by divide and conquer: Algorithm 2 of Barba, Korman, Langerman and Silveira.

A chain is split where a ray towards one of its reflex vertices meets it (Lemma 3), until no reflex
vertex is left in its cone, and then all of it is visible. The second parts wait on a stack of fixed
size. Where that is too small, the paper starts again, and this forgets one split.
"""

from array import array

from .._exact.signs import orient
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.word import bits_over
from .._store.layout import POINT_WORDS, X, Y
from .._store.pages import TURN
from .chain import Chain

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .median_pivots import MedianPivots
    from .random_pivots import RandomPivots
    from .view import View

    # Either has `choose`, which sets x, y to a reflex vertex in a cone or says that there is none.
    Pivots = RandomPivots | MedianPivots


# A split on the stack: its direction x, y, and the edges seen just before and just after it.
_BEFORE = const(POINT_WORDS)
_AFTER = const(_BEFORE + 1)
_SPLIT_WORDS = const(_AFTER + 1)


def split_edges(view: "View", at_random: bool, depth: int = 0) -> "Iterator[int]":
    """Yield the visible edges counter-clockwise, and then -1. An edge may repeat at once.

    The stack holds `depth` splits, at least 3; or for 0, twice as many as even splits would need.
    """
    pivots = _pivots(view, at_random)
    halvings = bits_over(view.count, 0)
    depth = depth or 2 * halvings + 2
    return _conquer(view, Chain(view), pivots, array("i", bytes(4 * _SPLIT_WORDS * depth)))


def _pivots(view: "View", at_random: bool) -> "Pivots":
    """In one file with the rest, these would make an import that is too long for `on_work`."""
    if at_random:
        from .random_pivots import RandomPivots

        view.pages.work(TURN)
        return RandomPivots()
    from .median_pivots import MedianPivots

    view.pages.work(TURN)
    return MedianPivots(view.count)


def _conquer(view: "View", chain: Chain, pivots: "Pivots", stack: "array[int]") -> "Iterator[int]":
    count = view.count
    x, y = view.start_x, view.start_y
    chain.low_x, chain.low_y = x, y
    chain.first = view.shoot(x, y, 1)
    top = _put(stack, 0, view.end_x, view.end_y, view.shoot(view.end_x, view.end_y, -1), 0)
    # A view of more than a half turn is first split opposite its start.
    if view.ahead < 0 or orient(0, 0, x, y, view.end_x, view.end_y) < 0:
        top = _put(stack, top, -x, -y, view.shoot(-x, -y, -1), view.shoot(-x, -y, 1))

    while top:
        top -= _SPLIT_WORDS
        chain.high_x, chain.high_y = stack[top + X], stack[top + Y]
        chain.last = stack[top + _BEFORE]
        if pivots.choose(chain):
            x, y = pivots.x - view.x, pivots.y - view.y
            view.pages.work()
            chain.shoot(x, y)
            # A full stack forgets its last split, whose two parts will be split anew.
            if top + _SPLIT_WORDS < len(stack):
                top += _SPLIT_WORDS
            top = _put(stack, top, x, y, chain.before, chain.after)
            continue
        edge = chain.first
        yield edge
        while edge != chain.last:
            edge = (edge + 1) % count
            yield edge
        chain.low_x, chain.low_y = chain.high_x, chain.high_y
        chain.first = stack[top + _AFTER]
    yield -1


def _put(stack: "array[int]", top: int, x: int, y: int, before: int, after: int) -> int:
    stack[top + X], stack[top + Y] = x, y
    stack[top + _BEFORE], stack[top + _AFTER] = before, after
    return top + _SPLIT_WORDS
