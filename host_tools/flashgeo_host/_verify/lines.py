"""Bisectors, other lines and their crossings, in integers."""

from collections.abc import Sequence
from fractions import Fraction

from .._model.operation import GridPoint, Position, Record

Line = tuple[int, int, int]
"""a, b, c stands for a x + b y = c. Its inside is where a x + b y is less."""

Box = tuple[int, int, int, int]


def bisector(p: GridPoint, q: GridPoint) -> Line:
    """The line halfway between two points, with p inside."""
    return 2 * (q[0] - p[0]), 2 * (q[1] - p[1]), q[0] ** 2 + q[1] ** 2 - p[0] ** 2 - p[1] ** 2


def through(p: GridPoint, q: GridPoint) -> Line:
    return q[1] - p[1], p[0] - q[0], p[0] * q[1] - p[1] * q[0]


def cell_side(points: Sequence[GridPoint], box: Box, p: int, side: int) -> Line:
    """A side of p's cell: towards another site, or -1 to -4 for a side of the box."""
    if side >= 0:
        return bisector(points[p], points[side])
    return ((0, -1, -box[1]), (-1, 0, -box[0]), (0, 1, box[3]), (1, 0, box[2]))[side]


def homogeneous(a: Line, b: Line) -> tuple[int, int, int]:
    """x, y, w for the crossing at x / w, y / w. w is positive if b turns left from a."""
    return a[2] * b[1] - b[2] * a[1], a[0] * b[2] - b[0] * a[2], a[0] * b[1] - b[0] * a[1]


def crossing(a: Line, b: Line) -> Position:
    x, y, w = homogeneous(a, b)
    return Fraction(x, w), Fraction(y, w)


def circle(points: Sequence[GridPoint], record: Record) -> tuple[Position, int | Fraction]:
    """The centre and the squared radius of the circle with the indices p, q, a, b."""
    p, q, a, b = (points[index] for index in record)
    if p == q:
        return p, 0
    x, y = crossing(bisector(p, q), bisector(p, a) if record[3] < 0 else through(a, b))
    return (x, y), (x - p[0]) ** 2 + (y - p[1]) ** 2
