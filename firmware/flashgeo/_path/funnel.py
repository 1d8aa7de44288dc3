"""The implicit funnel, of the long-jump situation in section 5.2 of Asano, Buchin and others.

                  ╭─── p+           Two shortest paths lead from the apex v to the ends of a
          SP+ ╭───╯     │           diagonal, the mouth, and the target lies beyond that.
    v ════════╡         │ mouth     Each side bends only outwards, by less than half a turn in all.
          SP- ╰───╮     │
                  ╰─── p-           The ring's numbers rise along SP-, and fall along SP+.

A side may have n vertices. Only its first edge, its last edge, and the O(s) edges that lead from
one block of n / s vertices to another are stored. Any other is found again by a sweep of its block.
"""

from .._exact.signs import orient
from .._runtime.budget import zeros
from .._runtime.compiler import TYPE_CHECKING, const
from .._store.layout import X, Y
from .cuts import PIECE_WORDS
from .pieces import UNCUT

if TYPE_CHECKING:
    from .pieces import Pieces

# The sides. Each is also the way in which its vertices are numbered and stored.
LOWER = const(1)
UPPER = const(-1)
_APEX = const(0)
# A side keeps its first and last vertex in each block, and the start of its last edge. Two blocks
# count twice: that in which the sides start, and that in which they end.
SLOTS_PER_BLOCK = const(2)
_SPARE_SLOTS = const(2 * SLOTS_PER_BLOCK + 2)

_BEND_COST = const(30)


class Funnel:
    """The apex is at `x`, `y`. The mouth runs from `lower` at `lx`, `ly` to `upper` at `ux`, `uy`.

    The sides grow both ways from the apex, in a ring of slots. `_ends` has all three slots.
    """

    def __init__(self, pieces: "Pieces") -> None:
        blocks = len(pieces.words) // PIECE_WORDS
        self._pieces = pieces
        self._block = pieces.count // blocks + 1
        self._slots = zeros("I", SLOTS_PER_BLOCK * blocks + _SPARE_SLOTS)
        self._ends = [0, 0, 0]
        self.x = self.y = self.lower = self.lx = self.ly = self.upper = self.ux = self.uy = 0

    def move_mouth(self, lower: int, upper: int) -> None:
        pieces = self._pieces
        self.lower, self.lx, self.ly = lower, pieces.x(lower), pieces.y(lower)
        self.upper, self.ux, self.uy = upper, pieces.x(upper), pieces.y(upper)

    def open(self, x: int, y: int) -> None:
        """Start from an apex that sees all of the mouth."""
        self.x, self.y = x, y
        self._ends[_APEX], self._ends[LOWER], self._ends[UPPER] = 0, LOWER, UPPER
        self._put(LOWER, self.lower)
        self._put(UPPER, self.upper)

    def advance(self, side: int, x: int, y: int) -> int:
        """If the way to x, y turns around a side's first vertex, make that the apex. Else -1."""
        ends = self._ends
        first = ends[_APEX] + side
        if not (self._stored(side) and self._bends(side, first, x, y)):
            return -1
        vertex = self._get(first)
        successor = self._hidden(side, first, side) if self._stored(side) > 1 else -1
        if successor < 0:
            ends[_APEX] = first
        else:
            self._put(first, successor)
        ends[-side] = ends[_APEX]
        self.x, self.y = self._pieces.x(vertex), self._pieces.y(vertex)
        return vertex % self._pieces.count

    def add(self, side: int, vertex: int, x: int, y: int) -> None:
        """Make a vertex the end of a side, once the apex has advanced as far as it must."""
        ends = self._ends
        while self._stored(side) and not self._bends(side, ends[side], x, y):
            self._pop(side)
        last = ends[side]
        if self._stored(side) > 2 and self._share_a_block(last - 2 * side, last):
            self._put(last - side, self._get(last))
        else:
            ends[side] += side
        self._put(ends[side], vertex)

    def _pop(self, side: int) -> None:
        last = self._ends[side]
        predecessor = self._hidden(side, last - side, -side) if self._stored(side) > 2 else -1
        if predecessor < 0:
            self._ends[side] -= side
        else:
            self._put(last, self._get(last - side))
            self._put(last - side, predecessor)

    def _hidden(self, side: int, slot: int, way: int) -> int:
        """The predecessor or successor of a slot's vertex z, if it lies before the next slot's.

        It is the vertex between the two that z sees farthest round from their chord. A wall may
        wind to the far side of the funnel, so the first edge's line and the mouth bound the sweep.
        """
        pieces, scan, hit = self._pieces, self._pieces.scan, self._pieces.hit
        z, other = self._get(slot), self._get(slot + way)
        if z + way == other or not self._share_a_block(slot, slot + way):
            return -1
        x, y = pieces.x(z), pieces.y(z)
        chord_x, chord_y = pieces.x(other) - x, pieces.y(other) - y
        first = self._get(self._ends[_APEX] + side)
        first_x, first_y = pieces.x(first), pieces.y(first)
        scan.start(x, y)
        scan.left_of(0, x, y, chord_x * way, chord_y * way)
        best, dx, dy = -1, chord_x, chord_y
        vertex = pieces.start_sweep(UNCUT, min(z, other), max(z, other))
        while vertex >= 0:
            vx, vy = hit[X] - x, hit[Y] - y
            order = orient(0, 0, dx, dy, vx, vy) * way or abs(vx or vy) - abs(dx or dy)
            if (
                order > 0
                and orient(0, 0, chord_x, chord_y, vx, vy) == way
                and orient(self.x, self.y, first_x, first_y, hit[X], hit[Y]) == -side
                and orient(self.lx, self.ly, self.ux, self.uy, hit[X], hit[Y]) > 0
            ):
                best, dx, dy = z + (vertex - z) * way % pieces.count * way, vx, vy
                scan.left_of(0, x, y, dx * way, dy * way)
            vertex = pieces.next()
        return best

    def _bends(self, side: int, slot: int, x: int, y: int) -> bool:
        """Whether x, y lies strictly outwards of the edge that ends in a slot."""
        pieces, vertex = self._pieces, self._get(slot)
        pieces.scan._pages.work(_BEND_COST)
        ax, ay = self.x, self.y
        if slot - side != self._ends[_APEX]:
            ax, ay = pieces.x(self._get(slot - side)), pieces.y(self._get(slot - side))
        return orient(ax, ay, pieces.x(vertex), pieces.y(vertex), x, y) == -side

    def _stored(self, side: int) -> int:
        """How many vertices of a side are stored, the apex not counted."""
        return (self._ends[side] - self._ends[_APEX]) * side

    def _share_a_block(self, slot: int, other: int) -> bool:
        return self._get(slot) // self._block == self._get(other) // self._block

    def _get(self, slot: int) -> int:
        return self._slots[slot % len(self._slots)]

    def _put(self, slot: int, vertex: int) -> None:
        self._slots[slot % len(self._slots)] = vertex
