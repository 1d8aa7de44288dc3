"""The total order on edges, and the lens test that it makes exact for spanning trees."""

from ._exact import compare_lengths, precedes
from ._port import TYPE_CHECKING

if TYPE_CHECKING:
    from ._scan import Scan
    from .dataset import Dataset


def compare_edges(ax: int, ay: int, bx: int, by: int, cx: int, cy: int, dx: int, dy: int) -> int:
    """Negative if ab comes before cd: by length, then by first end, then by second end.

    Ends are ordered by x and then y.
    """
    order = compare_lengths(bx - ax, by - ay, dx - cx, dy - cy)
    if order:
        return order
    if precedes(bx, by, ax, ay):
        ax, bx = bx, ax
        ay, by = by, ay
    if precedes(dx, dy, cx, cy):
        cx, dx = dx, cx
        cy, dy = dy, cy
    return ax - cx or ay - cy or bx - dx or by - dy


def lens_is_empty(points: "Dataset", scan: "Scan", p: int, q: int, ties_count: bool) -> bool:
    """Whether no point is nearer to both p and q than they are to each other.

    With `ties_count`, "nearer" means that the edge comes earlier in the total order.
    """
    hit = scan.hit
    px, py = points.x(p), points.y(p)
    qx, qy = points.x(q), points.y(q)
    dx, dy = qx - px, qy - py
    scan.start(px + (dx >> 1), py + (dy >> 1))
    scan.within(qx, qy, dx, dy)  # its window outlasts it
    scan.within(px, py, dx, dy)
    while scan.next() >= 0:
        x, y = hit[0], hit[1]
        to_p = compare_lengths(x - px, y - py, dx, dy)
        to_q = compare_lengths(x - qx, y - qy, dx, dy)
        if ties_count and to_p <= 0 and to_q <= 0:
            to_p = to_p or compare_edges(px, py, x, y, px, py, qx, qy)
            to_q = to_q or compare_edges(qx, qy, x, y, px, py, qx, qy)
        if to_p < 0 and to_q < 0:
            return False
    return True
