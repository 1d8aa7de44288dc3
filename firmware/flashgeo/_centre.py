"""Constructed points: where bisectors and straight lines meet, held exactly.

Everything is relative to a site p. A line is the set of z with 2 n.z = c, for a normal n of small
ints and |c| <= 2^62. Two lines meet at (X, Y) / 2D, with |X|, |Y| <= 2^93 and 0 < D <= 2^61.
"""

from ._divide import quotient, root
from ._exact import orient
from ._port import TYPE_CHECKING, const
from ._wide import Wide

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from .dataset import Dataset

_MAX = const(0x3FFFFFFF)
# Registers 0 and 1 hold the c of two lines.
_SPARE = const(2)
X = const(3)
Y = const(4)
D = const(5)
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
        wide.products(D, ax, by, -ay, bx)
        wide.scale(X, first, by)
        wide.add(X, second, -ay)
        wide.scale(Y, second, ax)
        wide.add(Y, first, -bx)

    def beyond(self, slot: int) -> int:
        """1 if the point lies on the side that a line's normal points to, 0 if on it, or -1."""
        wide = self.wide
        wide.scale(SUM, X, self.normals[2 * slot])
        wide.add(SUM, Y, self.normals[2 * slot + 1])
        wide.add_product(SUM, slot, D, -1)
        return wide.sign(SUM)

    def define(self, p: int, q: int, a: int, b: int) -> None:
        """Go to the centre of the circle with these `Circle.indices`."""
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
        """`start` plus the offset in X or Y, to the nearest grid step."""
        wide = self.wide
        wide.scale(SUM, register, 1)
        wide.add(SUM, D, 1)
        wide.scale(TERM, D, 2)
        return start + min(quotient(wide, SUM, TERM, _SPARE), _MAX - start)

    def square(self) -> None:
        """Put the squared distance from p into SUM / TERM."""
        wide = self.wide
        wide.multiply(SUM, X, X)
        wide.add_product(SUM, Y, Y, 1)
        wide.scale(_SPARE, D, 2)
        wide.multiply(TERM, _SPARE, _SPARE)

    def distance(self) -> int:
        """The distance from p, rounded down. Overwrites the line in 1."""
        self.square()
        return root(self.wide, SUM, TERM, 1, _SPARE)


class Circle:
    """A circle, given exactly by its `indices` [p, q, a, b].

    It passes through the points p and q. If b is -1 it passes through a too, and otherwise its
    centre lies on the line through a and b. If p is q, it is that one point.
    """

    def __init__(self, centre: Centre) -> None:
        self.indices = [0, 0, 0, 0]
        self._centre = centre

    def _set(self, p: int, q: int, a: int, b: int) -> "Circle":
        indices = self.indices
        indices[0], indices[1] = p, q
        indices[2], indices[3] = a, b
        return self

    def _defined(self) -> Centre:
        indices = self.indices
        self._centre.define(indices[0], indices[1], indices[2], indices[3])
        return self._centre

    def x(self) -> int:
        """The centre's x, rounded to the grid."""
        centre = self._defined()
        return centre.rounded(X, centre.px)

    def y(self) -> int:
        """The centre's y, rounded to the grid."""
        centre = self._defined()
        return centre.rounded(Y, centre.py)

    def radius(self) -> int:
        """The radius in grid steps, rounded down."""
        return self._defined().distance()


def only_circle(finder: "Any") -> "Iterator[list[int]]":
    """Yield the indices of the circle that `finder.find()` gives, if there is one."""
    circle = finder.find()
    if circle:
        yield circle.indices
