"""The total order on edges, and the lens test of the relative neighbourhood graph.

Section 2 of Banyassady, Barba and Mulzer defines the lens, and assumes that no two lengths are
equal. With this order they may be.
"""

from .._exact.lengths import compare_lengths
from .._exact.signs import precedes
from .._runtime.compiler import TYPE_CHECKING, const
from .._store.layout import X, Y

if TYPE_CHECKING:
    from .._search.scan import Scan
    from .._store.records import Dataset

# An edge that is kept for comparing: its ends, and how far apart they are on each axis.
EDGE_P = const(0)
EDGE_Q = const(1)
EDGE_DX = const(2)
EDGE_DY = const(3)
EDGE_WORDS = const(4)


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
        x, y = hit[X], hit[Y]
        to_p = compare_lengths(x - px, y - py, dx, dy)
        to_q = compare_lengths(x - qx, y - qy, dx, dy)
        if ties_count and to_p <= 0 and to_q <= 0:
            to_p = to_p or compare_edges(px, py, x, y, px, py, qx, qy)
            to_q = to_q or compare_edges(qx, qy, x, y, px, py, qx, qy)
        if to_p < 0 and to_q < 0:
            return False
    return True
