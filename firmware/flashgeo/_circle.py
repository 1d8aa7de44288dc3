"""Circles through three points: the exact test, its tie rule, and the region that a scan needs."""

from ._exact import orient, precedes
from ._port import TYPE_CHECKING
from ._scan import excess

if TYPE_CHECKING:
    from ._scan import Scan
    from ._wide import Wide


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
    if not (abs(ux) | abs(uy) | abs(vx) | abs(vy) | abs(sx) | abs(sy) | abs(tx) | abs(ty)) >> 14:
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


def wins_tie(px: int, py: int, qx: int, qy: int, rx: int, ry: int, sx: int, sy: int) -> bool:
    """Whether s rather than r is the apex on pq, when both lie to its left on one circle with it.

    The rule: points on one empty circle are joined in a fan from the first of them by x, then y.
    """
    p_first = precedes(px, py, qx, qy)
    s_first = precedes(sx, sy, rx, ry)
    x, y = (px if p_first else qx), (py if p_first else qy)
    if precedes(sx if s_first else rx, sy if s_first else ry, x, y):
        return s_first
    return (orient(px, py, rx, ry, sx, sy) < 0) == p_first


def confine(scan: "Scan", px: int, py: int, qx: int, qy: int, rx: int, ry: int) -> None:
    """Narrow a scan to about the cap of the circle pqr that lies to the left of pq, as r does.

    The cap grows with cot(prq), so every rounding raises that. Uses half-plane slot 1.
    """
    # The angle at r, from its two arms cut to 14 bits each.
    ux, uy = rx - px, ry - py
    vx, vy = rx - qx, ry - qy
    cut_u, cut_v = excess(ux, uy), excess(vx, vy)
    ux, uy = ux >> cut_u, uy >> cut_u
    vx, vy = vx >> cut_v, vy >> cut_v
    error = abs(vx) + abs(vy) + 2 if cut_u else 0
    error += abs(ux) + abs(uy) if cut_v else 0
    cosine = ux * vx + uy * vy + error
    sine = ux * vy - uy * vx + (-error if cosine > 0 else error)
    cut = excess(cosine, sine)
    if cut:
        cosine = (cosine >> cut) + 1
        sine = (sine >> cut) + (0 if cosine > 0 else 1)
    if sine <= 0 and cosine > 0:
        return

    wx, wy = qx - px, qy - py
    shift = excess(wx, wy)
    wx, wy = wx >> shift, wy >> shift
    if cosine <= 0:
        # Less than half the disc: it lies in the circle on pq and under the tangent at p. The
        # tangent is lifted by 2^-11 if the direction of pq was cut, which turned it by less.
        if shift:
            sine, cosine = sine + (-cosine >> 11) + 1, cosine + (sine >> 11) + 1
        if cosine < 0:
            scan.left_of(1, px, py, cosine * wx + sine * wy, cosine * wy - sine * wx)
    else:
        wx, wy = wx - wy * cosine // sine, wy + wx * cosine // sine

    # Half of w leads from p to the centre, to within 3.5 steps on each axis once it is cut to 13
    # bits. The disc around that centre therefore needs 10 steps more radius.
    cut = excess(wx, wy)
    wx, wy = wx >> cut + 1, wy >> cut + 1
    if shift + cut <= 30:
        scan.disc(px, py, wx, wy, abs(wx) + 10, abs(wy) + 10, shift + cut, 1)
