"""Where Voronoi vertices lie with respect to a box. The vertex is that of a step's p, q and r."""

from .._delaunay.apex import find_apex
from .._delaunay.step import LEFT, MATRIX, P, Q, R, from_p
from .._exact.determinant import (
    LOWER_LEFT,
    LOWER_RIGHT,
    UPPER_LEFT,
    UPPER_RIGHT,
    determinant_sign,
    set_entry,
)
from .._runtime.compiler import TYPE_CHECKING, const, micropython, object, ptr32
from .._runtime.word import MAX_INT, every
from .._store.layout import X0, X1, Y1
from .._tiles.radius import radius_bound

if TYPE_CHECKING:
    from array import array

MOST_SIDES = const(12)  # of a cell that `inner_cell` lists
# The bits of an `outcode`, for the right side.
ON_SIDE = const(1)
BEYOND_SIDE = const(16)


@micropython.viper
def radius_above(words: ptr32) -> int:
    """At least the radius of the circle through the counter-clockwise p, q, r; or MAX_INT."""
    return radius_bound(words, LEFT)


@micropython.viper
def inner_cell(words: ptr32, sides: ptr32, step: object, box: object) -> int:
    """List the sides of p's cell and count them, if it is seen to lie inside the box; or give 0."""
    room = MAX_INT
    for wall in every(X0, Y1, 1):
        way = int(box[wall]) - words[P + (wall & 1)]
        to_wall = way if wall >= X1 else 0 - way
        if to_wall < room:
            room = to_wall
    boxed = step.words
    first = neighbour = int(find_apex(boxed, P, step, LEFT))
    count = 0
    while neighbour >= 0 and count < MOST_SIDES:
        sides[count] = neighbour
        count += 1
        neighbour = int(find_apex(boxed, R, step, LEFT))
        if neighbour < 0 or int(radius_above(boxed)) >= room:
            break
        if neighbour == first:
            return count
    return 0


def outcode(words: "array[int]", box: "tuple[int, ...]") -> int:
    """Bits 0 to 3 for lying on or beyond the right, upper, left and lower side; 4 to 7 for beyond.

    From p, twice the vertex is q plus q turned left and scaled by dot / cross. So a side that is
    `way` off along x leaves the sign of (qx - 2 way) * cross - dot * qy.
    """
    radius = radius_above(words)
    qx, qy = from_p(words, Q)
    rx, ry = from_p(words, R)
    set_entry(words, MATRIX + LOWER_RIGHT, qx, ry, -qy, rx)
    set_entry(words, MATRIX + UPPER_RIGHT, rx, rx - qx, ry, ry - qy)
    code = 0
    for axis in range(4):
        way = box[axis ^ 2] - words[P + (axis & 1)]
        beyond = -way
        if abs(way) <= radius:
            set_entry(words, MATRIX + UPPER_LEFT, qy if axis & 1 else qx, 1, way, -2)
            set_entry(words, MATRIX + LOWER_LEFT, -qx if axis & 1 else qy, 1, 0, 0)
            beyond = determinant_sign(words, MATRIX)
        if not beyond:
            code |= ON_SIDE << axis
        elif (beyond > 0) == (axis < 2):
            code |= (ON_SIDE | BEYOND_SIDE) << axis
    return code
