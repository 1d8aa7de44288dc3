"""Passes over a chain of the boundary, for Algorithm 2 of Barba, Korman, Langerman and Silveira.

A pass reads the chain's own leaves and no others, so it takes time linear in the chain. With boxes
it also skips every run of leaves that lies outside the cone.
"""

from array import array

from .._exact.signs import orient
from .._runtime.compiler import TYPE_CHECKING, const, inline, micropython, ptr32
from .._runtime.errors import INCONSISTENT
from .._store.format import FAN, LEAF_RECORDS
from .._store.layout import (
    NEXT_X,
    NEXT_Y,
    POINT_WORDS,
    TOP,
    X0,
    X1,
    Y0,
    Y1,
    X,
    Y,
    box_at,
    box_bits,
    key_of,
    page_bits,
    point_at,
)
from .._store.pages import spend

if TYPE_CHECKING:
    from .view import View

# A crossing in a batch is an edge's offset in its run, above the sides on which it meets the ray.
_MEETS_BEFORE = const(1)
_MEETS_AFTER = const(2)
_SIDE_BITS = const(2)

_RUN_COST = const(20)  # of getting to a run of edges
_SKIP_COST = const(15)
_SIGN_COST = const(1)  # of a call of `orient`
_CROSSING_COST = const(50)  # of judging one in `shoot`


@inline
def _farthest_left(words: ptr32, box: int, dx: int, dy: int) -> "tuple[int, int]":
    """The corner of a box that lies farthest to the left of a direction."""
    return words[box + (X0 if dy > 0 else X1)], words[box + (Y1 if dx > 0 else Y0)]


class Chain:
    """The edges from `first` to `last`, and the open cone between the directions low and high.

    The cone spans at most a half turn. `first` is seen just after its low side, and `last` just
    before its high side.
    """

    def __init__(self, view: "View") -> None:
        self.view = view
        self.batch = array("I", bytes(4 * POINT_WORDS * LEAF_RECORDS))
        self.first = self.last = self.before = self.after = 0
        self.low_x = self.low_y = self.high_x = self.high_y = 0
        self.edge = self._left = 0

    def start(self, first: int, last: int) -> None:
        """Start a pass over a part of the chain. `edge` says how far it has come."""
        count = self.view.count
        self.edge = first % count
        self._left = (last - first) % count + 1

    def more_reflex(self) -> int:
        """Put x, y of the next few reflex vertices in the cone into `batch`; return how many.

        The pass is over at 0. It finds the vertices at which its edges start.
        """
        view = self.view
        while True:
            edges = self._next_run(self.low_x, self.low_y, self.high_x, self.high_y)
            if not edges:
                return 0
            edge = self.edge
            self._advance(edges)
            view.load((edge - 1) % view.count)
            found = self._reflex(view.pages.locate(edge), edges, view.ax, view.ay)
            if found:
                return found

    def shoot(self, dx: int, dy: int) -> None:
        """Set `before` and `after` to the edges seen on either side of a direction in the cone."""
        view, batch = self.view, self.batch
        before = after = -1
        self.start(self.first, self.last)
        while True:
            edges = self._next_run(dx, dy, dx, dy)
            if not edges:
                break
            for entry in range(self._crossing(view.pages.locate(self.edge), edges, dx, dy)):
                edge = self.edge + (batch[entry] >> _SIDE_BITS)
                if batch[entry] & _MEETS_BEFORE and (before < 0 or view.hides(edge, before)):
                    before = edge
                if batch[entry] & _MEETS_AFTER and (after < 0 or view.hides(edge, after)):
                    after = edge
            self._advance(edges)
        if before < 0 or after < 0:
            raise INCONSISTENT
        self.before, self.after = before, after

    def _advance(self, edges: int) -> None:
        self._left -= edges
        self.edge = (self.edge + edges) % self.view.count

    def _next_run(self, low_x: int, low_y: int, high_x: int, high_y: int) -> int:
        """Move to a leaf whose box may meet a closed cone; return how many of its edges are due."""
        view = self.view
        pages = view.pages
        words = pages.words
        while self._left > 0:
            edge = self.edge
            # Try the largest box that starts here, and then its first descendants.
            level = min(1, words[TOP])
            while level < words[TOP] and not edge & (1 << page_bits(level)) - 1:
                level += 1
            while level:
                slot = pages.fetch(key_of(level, edge >> page_bits(level)))
                at = box_at(slot, edge >> box_bits(level) & FAN - 1)
                x, y = _farthest_left(words, at, low_x, low_y)
                if orient(0, 0, low_x, low_y, x - view.x, y - view.y) < 0:
                    break
                x, y = _farthest_left(words, at, -high_x, -high_y)
                if orient(0, 0, high_x, high_y, x - view.x, y - view.y) > 0:
                    break
                level -= 1
            size = 1 << box_bits(level) if level else LEAF_RECORDS
            edges = min(size - (edge & size - 1), view.count - edge, self._left)
            if not level:
                return edges
            pages.work(_SKIP_COST)
            self._advance(edges)
        return 0

    @micropython.viper
    def _reflex(self, at: int, edges: int, ax: int, ay: int) -> int:
        """Gather from a run of a leaf, which follows the vertex a.

        A vertex is reflex if the boundary turns right there, and just one of its edges is facing.
        """
        view = self.view
        words = ptr32(view.pages.words)
        batch = ptr32(self.batch)
        x = int(view.x)
        y = int(view.y)
        spend(words, view.pages, _RUN_COST + 3 * _SIGN_COST * edges)
        bx = words[at] - x
        by = words[at + Y] - y
        facing = int(int(orient(0, 0, ax, ay, bx, by)) > 0)
        found = 0
        while edges:
            at += POINT_WORDS
            cx = words[at] - x
            cy = words[at + Y] - y
            was_facing = facing
            facing = int(int(orient(0, 0, bx, by, cx, cy)) > 0)
            if (
                facing != was_facing
                and int(orient(ax, ay, bx, by, cx, cy)) < 0
                and int(orient(0, 0, self.low_x, self.low_y, bx, by)) > 0
                and int(orient(0, 0, self.high_x, self.high_y, bx, by)) < 0
            ):
                batch[point_at(X, found)] = bx + x
                batch[point_at(Y, found)] = by + y
                found += 1
            ax = bx
            ay = by
            bx = cx
            by = cy
            edges -= 1
        return found

    @micropython.viper
    def _crossing(self, at: int, edges: int, dx: int, dy: int) -> int:
        """Gather the facing edges of a run that touch a ray: their offset, and on which sides."""
        view = self.view
        words = ptr32(view.pages.words)
        batch = ptr32(self.batch)
        x = int(view.x)
        y = int(view.y)
        side_b = int(orient(0, 0, dx, dy, words[at] - x, words[at + Y] - y))
        found = 0
        edge = 0
        while edge < edges:
            side_a = side_b
            side_b = int(orient(0, 0, dx, dy, words[at + NEXT_X] - x, words[at + NEXT_Y] - y))
            if (
                side_a < side_b
                and int(
                    orient(words[at], words[at + Y], words[at + NEXT_X], words[at + NEXT_Y], x, y)
                )
                > 0
            ):
                sides = (_MEETS_BEFORE if side_a else 0) | (_MEETS_AFTER if side_b else 0)
                batch[found] = edge << _SIDE_BITS | sides
                found += 1
            at += POINT_WORDS
            edge += 1
        spend(words, view.pages, _RUN_COST + _SIGN_COST * edges + _CROSSING_COST * found)
        return found
