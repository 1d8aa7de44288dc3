"""Constructed points: where bisectors and straight lines meet, held exactly.

Everything is relative to a site p. A line is the set of z with 2 n.z = c, for a normal n of small
ints and |c| <= 2^62. Two lines meet at (X, Y) / 2D, with |X|, |Y| <= 2^93 and 0 < D <= 2^61.
"""

from .._exact.divide import quotient, root
from .._exact.signs import orient
from .._exact.wide import Wide
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.word import MAX_INT

if TYPE_CHECKING:
    from .._store.records import Dataset

# Registers. 0 and 1 hold the c of two lines, and 3 to 5 the X, Y and D of the point.
_SPARE = const(2)
CENTRE_X = const(3)
CENTRE_Y = const(4)
DIVISOR = const(5)
TERM = const(6)
SUM = const(7)


class Centre:
    """Two slots for lines, and the last point at which they met."""

    def __init__(self, points: "Dataset", registers: int = 8, bits: int = 188) -> None:
        self.points = points
        self.wide = Wide(registers, bits)
        self.normals = [0, 0, 0, 0]
        self.px = self.py = 0

    def around(self, p: int) -> None:
        self.px, self.py = self.points.x(p), self.points.y(p)

    def bisector(self, slot: int, q: int) -> None:
        """The line halfway to q, whose normal points to q."""
        x, y = self.points.x(q) - self.px, self.points.y(q) - self.py
        self.normals[2 * slot], self.normals[2 * slot + 1] = x, y
        self.wide.products(slot, x, x, y, y)

    def line(self, slot: int, nx: int, ny: int, x: int, y: int) -> None:
        """The line through the grid point x, y."""
        self.normals[2 * slot], self.normals[2 * slot + 1] = nx, ny
        self.wide.products(TERM, nx, x - self.px, ny, y - self.py)
        self.wide.scale(slot, TERM, 2)

    def through(self, slot: int, a: int, b: int) -> None:
        """The line through two points."""
        x, y = self.points.x(a), self.points.y(a)
        self.line(slot, self.points.y(b) - y, x - self.points.x(b), x, y)

    def turn(self, first: int, second: int) -> int:
        """The sign of the cross product of two lines' normals."""
        n = self.normals
        return orient(0, 0, n[2 * first], n[2 * first + 1], n[2 * second], n[2 * second + 1])

    def meet(self, first: int, second: int) -> None:
        """Intersect two lines that are not parallel."""
        if self.turn(first, second) < 0:
            first, second = second, first
        wide, n = self.wide, self.normals
        ax, ay = n[2 * first], n[2 * first + 1]
        bx, by = n[2 * second], n[2 * second + 1]
        wide.products(DIVISOR, ax, by, -ay, bx)
        wide.scale(CENTRE_X, first, by)
        wide.add(CENTRE_X, second, -ay)
        wide.scale(CENTRE_Y, second, ax)
        wide.add(CENTRE_Y, first, -bx)

    def beyond(self, slot: int) -> int:
        """1 if the point lies on the side that a line's normal points to, 0 if on it, or -1."""
        wide = self.wide
        wide.scale(SUM, CENTRE_X, self.normals[2 * slot])
        wide.add(SUM, CENTRE_Y, self.normals[2 * slot + 1])
        wide.add_product(SUM, slot, DIVISOR, -1)
        return wide.sign(SUM)

    def define(self, p: int, q: int, a: int, b: int) -> None:
        """Go to the centre of the circle with these `Circle.indices`."""
        self.points._pages.work()  # with what is then done with the centre
        self.around(p)
        if p == q:
            self.line(0, 1, 0, self.px, self.py)
            self.line(1, 0, 1, self.px, self.py)
        else:
            self.bisector(0, q)
            if b < 0:
                self.bisector(1, a)
            else:
                self.through(1, a, b)
        self.meet(0, 1)

    def rounded(self, register: int, start: int) -> int:
        """`start` plus the offset in CENTRE_X or CENTRE_Y, to the nearest grid step."""
        wide = self.wide
        wide.scale(SUM, register, 1)
        wide.add(SUM, DIVISOR, 1)
        wide.scale(TERM, DIVISOR, 2)
        return start + min(quotient(wide, SUM, TERM, _SPARE), MAX_INT - start)

    def square(self) -> None:
        """Put the squared distance from p into SUM / TERM."""
        wide = self.wide
        wide.multiply(SUM, CENTRE_X, CENTRE_X)
        wide.add_product(SUM, CENTRE_Y, CENTRE_Y, 1)
        wide.scale(_SPARE, DIVISOR, 2)
        wide.multiply(TERM, _SPARE, _SPARE)

    def distance(self) -> int:
        """The distance from p, rounded down. Overwrites the line in 1."""
        self.square()
        return root(self.wide, SUM, TERM, 1, _SPARE)
