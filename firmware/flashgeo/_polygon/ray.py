"""Ray shooting: the first edge that a ray meets, in one scan.

This is the step that section 2 of Asano, Buchin, Buchin and others assumes, as do the papers on
paths and visibility. Edges do not cross, so two hits are ordered by orientation tests alone, and no
point is constructed.
"""

from .._exact.signs import orient
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.word import MAX_INT
from .._search.scan import Scan
from .._store.layout import END_X, END_Y, X, Y

if TYPE_CHECKING:
    from .._store.records import Dataset


def in_front(ax: int, ay: int, bx: int, by: int, cx: int, cy: int, dx: int, dy: int) -> bool:
    """Whether ab comes before cd on a ray that meets both, from an origin to the left of both."""
    sides = orient(cx, cy, dx, dy, ax, ay) + orient(cx, cy, dx, dy, bx, by)
    if sides:
        return sides > 0
    # ab reaches across the line of cd, so cd keeps to one side of ab.
    return orient(ax, ay, bx, by, cx, cy) + orient(ax, ay, bx, by, dx, dy) < 0


class Ray:
    """Shoots rays at the edges of a polygon or a graph. `scan` is free for others between shots.

    After a shot that hits, the edge runs from `ax`, `ay` to `bx`, `by`. `facing` is 1 if the origin
    lies to its left, so that the ray leaves a polygon there, and -1 if to its right. `vertex` is
    the record (`edge` or `edge + 1`) that lies exactly on the ray, or -1. After any shot, `under`
    is the lowest edge that holds the origin itself, or -1.
    """

    def __init__(self, data: "Dataset") -> None:
        self.scan = Scan(data, True)
        self.ax = self.ay = self.bx = self.by = self.facing = 0
        self.vertex = self.under = -1

    def aim(self, x: int, y: int, dx: int, dy: int) -> Scan:
        """Start the scan on the edges that may touch a ray."""
        scan = self.scan
        scan.start(x, y)
        scan.clip(
            0 if dx < 0 else x,
            0 if dy < 0 else y,
            MAX_INT if dx > 0 else x,
            MAX_INT if dy > 0 else y,
        )
        if dx and dy:
            scan.left_of(0, x, y, dx, dy)
            scan.left_of(1, x, y, -dx, -dy)
        return scan

    def stop_at(self, dx: int, dy: int, ax: int, ay: int, bx: int, by: int) -> None:
        """End that scan at an edge ab that the ray meets, and that has the origin on its left."""
        scan = self.scan
        scan.clip(
            (ax if ax < bx else bx) if dx < 0 else 0,
            (ay if ay < by else by) if dy < 0 else 0,
            (ax if ax > bx else bx) if dx > 0 else MAX_INT,
            (ay if ay > by else by) if dy > 0 else MAX_INT,
        )
        if dx and dy:
            scan.left_of(2, ax, ay, bx - ax, by - ay)

    def shoot(self, x: int, y: int, dx: int, dy: int, turn: int) -> int:
        """The first edge that the ray from x, y in the direction dx, dy meets, or -1.

        Edges that hold the origin or lie along the ray are never hit. With `turn` 1 or -1 the ray
        is turned left or right by a vanishing angle, so that it meets no vertex and the answer is
        unique. With 0 it stops at the first touch, and at a vertex gives any one of the edges.
        """
        scan = self.aim(x, y, dx, dy)
        hit = scan.hit
        best = under = -1
        px = py = qx = qy = 0  # the best edge, turned to have the origin on its left
        while True:
            edge = scan.next()
            if edge < 0:
                self.under = under
                return best
            ax, ay = hit[X], hit[Y]
            bx, by = hit[END_X], hit[END_Y]
            side_a = orient(0, 0, dx, dy, ax - x, ay - y)
            side_b = orient(0, 0, dx, dy, bx - x, by - y)
            if side_a == side_b and side_a:
                continue
            facing = orient(ax, ay, bx, by, x, y)
            if not facing:
                holds = (ax <= x <= bx or bx <= x <= ax) and (ay <= y <= by or by <= y <= ay)
                if holds and not 0 <= under < edge:
                    under = edge
                continue
            # An edge that lies ahead and has the origin on its left crosses from right to left.
            if ((side_b or -turn) - (side_a or -turn)) * facing <= 0:
                continue
            if facing < 0:
                ax, bx = bx, ax
                ay, by = by, ay
            if best >= 0 and not in_front(ax, ay, bx, by, px, py, qx, qy):
                continue
            best = edge
            px, py = ax, ay
            qx, qy = bx, by
            self.ax, self.ay = hit[X], hit[Y]
            self.bx, self.by = hit[END_X], hit[END_Y]
            self.facing = facing
            self.vertex = -1 if side_a and side_b else (edge if side_b else edge + 1)
            self.stop_at(dx, dy, ax, ay, bx, by)

    def location(self, x: int, y: int) -> int:
        """1 if x, y is inside the polygon, 0 if it is on the edge `under`, and -1 if outside."""
        edge = self.shoot(x, y, 1, 0, 1)
        if self.under >= 0:
            return 0
        return self.facing if edge >= 0 else -1
