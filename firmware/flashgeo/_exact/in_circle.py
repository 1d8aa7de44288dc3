"""The exact in-circle test."""

from .._runtime.compiler import TYPE_CHECKING
from .limbs import LIMB_BITS
from .signs import orient

if TYPE_CHECKING:
    from .wide import Wide


def in_circle(
    wide: "Wide", ax: int, ay: int, bx: int, by: int, cx: int, cy: int, dx: int, dy: int
) -> int:
    """1 if d is inside the circle through a, b, c, -1 if outside, 0 if on it.

    The signs swap if a, b, c run clockwise. Overwrites registers 0 to 2, which need 124 bits.
    """
    # This compares cot(acb) with cot(adb), each a dot product over a cross product.
    ux, uy = cx - ax, cy - ay
    vx, vy = cx - bx, cy - by
    sx, sy = dx - ax, dy - ay
    tx, ty = dx - bx, dy - by
    size = abs(ux) | abs(uy) | abs(vx) | abs(vy) | abs(sx) | abs(sy) | abs(tx) | abs(ty)
    if not size >> LIMB_BITS - 1:  # each of the four is a small int
        return orient(
            0, 0, ux * vx + uy * vy, ux * vy - uy * vx, sx * tx + sy * ty, sx * ty - sy * tx
        )
    wide.products(0, ux, vx, uy, vy)
    wide.products(1, sx, ty, -sy, tx)
    wide.multiply(2, 0, 1)
    wide.products(0, sx, tx, sy, ty)
    wide.products(1, ux, vy, -uy, vx)
    wide.add_product(2, 0, 1, -1)
    return wide.sign(2)
