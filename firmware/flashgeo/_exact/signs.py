"""Exact signs of cross and dot products, with no allocation.

Arguments are small ints, and so is each difference that is formed.
"""

from .._runtime.compiler import micropython
from .._runtime.word import extent
from .limbs import LIMB_BITS, sign_of_limbs, sum_of_products


@micropython.viper
def orient(ax: int, ay: int, bx: int, by: int, cx: int, cy: int) -> int:
    """1 if c lies to the left of the line from a to b, -1 if to the right, 0 if on it.

    With a at 0, 0 this is the sign of the cross product of any two vectors b and c.
    """
    normal_x = ay - by  # ab, turned to the left
    normal_y = bx - ax
    x = cx - ax
    y = cy - ay
    if not (extent(normal_x, normal_y) | extent(x, y)) >> LIMB_BITS:
        # The sum of two products could be 2^31, so one is compared with the other's negative.
        term = normal_y * y
        bar = 0 - normal_x * x
        return int(term > bar) - int(term < bar)
    limb0, limb1, limb2, rest = sum_of_products(normal_x, x, normal_y, y)
    return sign_of_limbs(rest, limb0 | limb1 | limb2)


def dot(ax: int, ay: int, bx: int, by: int) -> int:
    """The sign of the dot product of two vectors."""
    return orient(0, 0, ax, ay, -by, bx)


def precedes(ax: int, ay: int, bx: int, by: int) -> bool:
    """Whether a comes before b in the order that breaks all ties: by x, then by y."""
    return ax < bx or (ax == bx and ay < by)
