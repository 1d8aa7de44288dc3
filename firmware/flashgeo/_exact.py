"""Exact signs of degree 2, for a 32-bit word, with no allocation.

Arguments are small ints, and so is each difference that is formed. A factor is split into a signed
high part and 15 low bits, so that each partial product is at most 2^30.
"""

from ._port import const, micropython

_LOW = const(0x7FFF)


@micropython.viper
def orient(ax: int, ay: int, bx: int, by: int, cx: int, cy: int) -> int:
    """1 if c lies to the left of the line from a to b, -1 if to the right, 0 if on it.

    With a at 0, 0 this is the sign of the cross product of any two vectors b and c.
    """
    bx -= ax
    by -= ay
    cx -= ax
    cy -= ay
    if not ((bx ^ bx >> 31) | (by ^ by >> 31) | (cx ^ cx >> 31) | (cy ^ cy >> 31)) >> 15:
        ax = bx * cy
        ay = by * cx
        return int(ax > ay) - int(ax < ay)
    mask = _LOW
    ax = (bx >> 15) * (cy & mask) + (bx & mask) * (cy >> 15)
    ay = (by >> 15) * (cx & mask) + (by & mask) * (cx >> 15)
    low = (bx & mask) * (cy & mask) - (by & mask) * (cx & mask)
    middle = (ax & mask) - (ay & mask) + (low >> 15)
    # Each side is a product divided by 2^30, give or take 3.
    ax = (bx >> 15) * (cy >> 15) + (ax >> 15) + (middle >> 15)
    ay = (by >> 15) * (cx >> 15) + (ay >> 15)
    if ax == ay:
        return int((middle | low) & mask != 0)
    return 1 if ax > ay else -1


@micropython.viper
def compare_lengths(ax: int, ay: int, bx: int, by: int) -> int:
    """1 if the vector a is longer than the vector b, -1 if it is shorter, 0 if neither."""
    mask = _LOW
    low = 0
    middle = 0
    high = 0
    # Each round adds one axis: a^2 - b^2, of which the high part stays within 2^30.
    rounds = 2
    while rounds:
        cross_a = (ax >> 15) * (ax & mask) * 2
        cross_b = (bx >> 15) * (bx & mask) * 2
        low += (ax & mask) * (ax & mask) - (bx & mask) * (bx & mask)
        middle += (cross_a & mask) - (cross_b & mask)
        high += ((ax >> 15) * (ax >> 15) + (cross_a >> 15)) - (
            (bx >> 15) * (bx >> 15) + (cross_b >> 15)
        )
        ax = ay
        bx = by
        rounds -= 1
    middle += low >> 15
    high += middle >> 15
    if high:
        return 1 if high > 0 else -1
    return int((middle | low) & mask != 0)


def dot(ax: int, ay: int, bx: int, by: int) -> int:
    """The sign of the dot product of two vectors."""
    return orient(0, 0, ax, ay, -by, bx)


def precedes(ax: int, ay: int, bx: int, by: int) -> bool:
    """Whether a comes before b in the order that breaks all ties: by x, then by y."""
    return ax < bx or (ax == bx and ay < by)
