"""Visibility by divide and conquer: Algorithm 2 of Barba, Korman, Langerman and Silveira.

A chain is split where a ray towards one of its reflex vertices meets it, until no reflex vertex is
left in its cone, and then all of it is visible. The second parts wait on a stack of fixed size.
"""

from array import array

from ._exact import orient
from ._port import TYPE_CHECKING, const
from ._sight_chain import Chain

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Protocol

    from ._view import View

    class Pivots(Protocol):
        x: int
        y: int

        def choose(self, chain: Chain) -> bool:
            """Set x, y to a reflex vertex in the chain's cone, or say that there is none."""


# A split on the stack: its direction x, y, and the edges seen just before and just after it.
_SPLIT = const(4)


def levels(count: int) -> int:
    """How often a count can be halved before nothing is left."""
    halvings = 0
    while count >> halvings:
        halvings += 1
    return halvings


def visible_edges(view: "View", pivots: "Pivots", depth: int) -> "Iterator[int]":
    """Yield the visible edges counter-clockwise, and then -1. An edge may repeat at once.

    The stack holds `depth` splits, at least 3.
    """
    return _conquer(view, Chain(view), pivots, array("i", bytes(4 * _SPLIT * depth)))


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
        chain.high_x, chain.high_y = stack[top - 4], stack[top - 3]
        chain.last = stack[top - 2]
        if pivots.choose(chain):
            x, y = pivots.x - view.x, pivots.y - view.y
            chain.shoot(x, y)
            if top == len(stack):  # forget the last split: its two parts will be split anew
                top -= _SPLIT
            top = _put(stack, top, x, y, chain.before, chain.after)
            continue
        edge = chain.first
        yield edge
        while edge != chain.last:
            edge = (edge + 1) % count
            yield edge
        chain.low_x, chain.low_y = chain.high_x, chain.high_y
        chain.first = stack[top - 1]
        top -= _SPLIT
    yield -1


def _put(stack: "array[int]", top: int, x: int, y: int, before: int, after: int) -> int:
    stack[top], stack[top + 1] = x, y
    stack[top + 2], stack[top + 3] = before, after
    return top + _SPLIT
