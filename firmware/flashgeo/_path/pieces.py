"""Ray shooting through the pieces of a partition: section 5.2 of Asano, Buchin, Buchin and others.

In the standard situation both sides of the cone end in one piece, and a ray that stays there reads
that piece's O(n / s) edges and no others. A ray that leaves through a cut makes a long jump: it is
continued from piece to piece until it meets the boundary. While the cone's sides end in different
pieces, rays start in the last piece that both pass through, so the side that lags catches up
without reading again what lies behind. The paper's implicit funnel, which Theorem 5.3 needs for its
bound, is not kept.
"""

from array import array

from .._exact.signs import orient
from .._polygon.ray import in_front
from .._runtime.compiler import TYPE_CHECKING, micropython, ptr32
from .._store.layout import Y
from .._store.pages import spend
from .cone import Shooter
from .cuts import (
    CUT_FROM,
    CUT_TO,
    EARLIER_CHILD,
    FROM_POINT,
    LATER_CHILD,
    PARENT,
    PIECE_COST,
    TO_POINT,
    cut_into_pieces,
)

if TYPE_CHECKING:
    from typing import Any

    from .._runtime.budget import Budget
    from .._store.records import Dataset


class Pieces(Shooter):
    """It stands in for the scan of `Ray.shoot`, and hands out the edges of one piece at a time."""

    def __init__(self, polygon: "Dataset") -> None:
        Shooter.__init__(self, polygon)
        self.hit = self.scan.hit
        self.words = array("I")
        self._count = len(polygon) - 1
        self._home = self._start = self._target = self._root = self._piece = 0
        self._x = self._y = self._dx = self._dy = self._chain = 0
        self._stopped = False

    def divide(self, polygon: "Dataset", budget: "Budget") -> None:
        """Cut the polygon, once all else that counts towards the budget has been allocated."""
        self.words = cut_into_pieces(polygon, budget)

    def stand_at(self, x: int, y: int, edge: int) -> None:
        self._home = self._start = self._find(x, y) if edge < 0 else self._piece_of(edge)

    def aim_for(self, x: int, y: int, edge: int) -> None:
        self._target = self._find(x, y) if edge < 0 else 0

    def keep_to(self, low: int, high: int, convex: bool) -> None:
        start = home = self._home
        if convex:
            # Where the ways from the apex to the two ends part: the deepest common ancestor.
            low, high = self._piece_of(low % self._count), self._piece_of(high % self._count)
            start = self._common(low, high)
            for_low, for_high = self._common(home, low), self._common(home, high)
            if for_low != for_high:
                start = for_high if for_low == start else for_low
        self._start = start

    def shoot_from_target(self, x: int, y: int, dx: int, dy: int) -> int:
        self._start = self._target
        edge = self.shoot(x, y, dx, dy, 1)
        self._start = self._home
        return edge

    def shoot_anywhere(self) -> None:
        self._start = 0

    @micropython.viper
    def _piece_of(self, edge: int) -> int:
        words = ptr32(self.words)
        piece = words[0]
        side = EARLIER_CHILD
        while side <= LATER_CHILD:
            child = words[piece + side]
            side += 1
            if child and words[child + CUT_FROM] <= edge and edge < words[child + CUT_TO]:
                piece = child
                side = EARLIER_CHILD
        return piece

    @micropython.viper
    def _common(self, piece: int, other: int) -> int:
        words = ptr32(self.words)
        first = words[other + CUT_FROM]
        stop = words[other + CUT_TO]
        while words[piece + CUT_FROM] > first or words[piece + CUT_TO] < stop:
            piece = words[piece + PARENT]
        return piece

    def _find(self, x: int, y: int) -> int:
        """The piece around a point inside: that of the edge to its right, but for cuts between."""
        self.shoot_anywhere()
        edge = self.shoot(x, y, 1, 0, 1)
        words = self.words
        piece = words[0]
        side = EARLIER_CHILD
        while side <= LATER_CHILD:
            child = words[piece + side]
            side += 1
            if child:
                self.scan._pages.work(PIECE_COST)
                rising = words[child + TO_POINT + Y] > y
                spans = (words[child + FROM_POINT + Y] > y) != rising
                crossed = spans and self._meets(child, 1 if rising else -1) > 0
                if (words[child + CUT_FROM] <= edge < words[child + CUT_TO]) != crossed:
                    piece, side = child, EARLIER_CHILD
        return piece

    def _meets(self, piece: int, way: int) -> int:
        """1 if the ray reaches a piece's cut before its hit, 0 if it starts on the cut, else -1.

        With `way` 1 it must cross into the piece, and with -1 out of it.
        """
        words = self.words
        a = piece + (FROM_POINT if way > 0 else TO_POINT)
        b = piece + (TO_POINT if way > 0 else FROM_POINT)
        ax, ay = words[a], words[a + Y]
        bx, by = words[b], words[b + Y]
        x, y = self._x, self._y
        side_a = orient(0, 0, self._dx, self._dy, ax - x, ay - y)
        side_b = orient(0, 0, self._dx, self._dy, bx - x, by - y)
        if side_a == side_b and side_a:
            return -1
        facing = orient(ax, ay, bx, by, x, y)
        if not facing:
            return 0
        if facing < 0 or side_a > side_b:
            return -1
        if self._stopped and self.facing > 0:
            return -1 if in_front(self.ax, self.ay, self.bx, self.by, ax, ay, bx, by) else 1
        return 1

    def aim(self, x: int, y: int, dx: int, dy: int) -> "Any":
        scan = Shooter.aim(self, x, y, dx, dy)
        self._x, self._y = x, y
        self._dx, self._dy = dx, dy
        self._stopped = False
        if not self._start:
            return scan
        self._root = self._piece = self._start
        self._chain = 0
        scan.only(0, 0)
        return self

    def stop_at(self, dx: int, dy: int, ax: int, ay: int, bx: int, by: int) -> None:
        self._stopped = True
        Shooter.stop_at(self, dx, dy, ax, ay, bx, by)

    def next(self) -> int:
        while True:
            edge = self.scan.next()
            if edge >= 0 or not (self._next_chain() or self._next_piece()):
                return edge

    @micropython.viper
    def _next_chain(self) -> bool:
        """Turn to the piece's next run of edges, from `_chain` up to a child's cut or its own."""
        words = ptr32(self.words)
        piece = int(self._piece)
        first = int(self._chain)
        if first < words[piece + CUT_FROM]:
            first = words[piece + CUT_FROM]
        stop = words[piece + CUT_TO]
        for side in range(EARLIER_CHILD, LATER_CHILD + 1):
            child = words[piece + side]
            if child and first == words[child + CUT_FROM]:
                first = words[child + CUT_TO]
            elif child and first < words[child + CUT_FROM] and words[child + CUT_FROM] < stop:
                stop = words[child + CUT_FROM]
        if first >= stop:
            return False
        self._read(first, stop)
        return True

    @micropython.viper
    def _next_piece(self) -> bool:
        """Search the tree depth first, through every cut that the ray may leave by."""
        words = ptr32(self.words)
        pages = self.scan._pages
        cache = ptr32(pages.words)
        root = int(self._root)
        piece = int(self._piece)
        side = EARLIER_CHILD  # neighbours are tried in the order of their words
        while True:
            # The neighbour on the way back to the piece in which this ray started.
            back = 0 if piece == root else words[piece + PARENT]
            for at in range(EARLIER_CHILD, LATER_CHILD + 1):
                other = words[piece + at]
                within = words[root + CUT_FROM] - words[other + CUT_FROM]
                if other and (within | words[other + CUT_TO] - words[root + CUT_TO]) >= 0:
                    back = other
            while side <= PARENT:
                other = words[piece + side]
                side += 1
                if other and other != back:
                    spend(cache, pages, PIECE_COST)
                    cut = piece if side > PARENT else other
                    if int(self._meets(cut, -1 if side > PARENT else 1)) >= 0:
                        self._enter(other)
                        return True
            if not back:
                return False
            side = EARLIER_CHILD
            while words[back + side] != piece:
                side += 1
            side += 1
            piece = back

    def _enter(self, piece: int) -> None:
        self._piece, self._chain = piece, 0

    def _read(self, first: int, stop: int) -> None:
        self._chain = stop
        self.scan.only(first, stop)
