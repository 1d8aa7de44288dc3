"""Chrystal's method for the smallest enclosing circle: shrink one through two hull corners."""

from .._exact.in_circle import in_circle
from .._exact.signs import dot, orient
from .._hull.wrapping import first_point, wrap
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import INCONSISTENT
from .._runtime.word import MAX_INT
from .._search.scan import Scan
from .._store.layout import INDEX, X, Y
from .._store.pages import MILLISECOND
from .centre import CENTRE_X, CENTRE_Y, Centre
from .circle import Circle

if TYPE_CHECKING:
    from .._store.records import Dataset


class EnclosingCircleFinder:
    def __init__(self, points: "Dataset") -> None:
        self.points = points
        self.scan = Scan(points)
        self.centre = Centre(points)
        self.circle = Circle(self.centre)

    def find(self) -> "Circle | None":
        """Some enclosing circle passes through a and b, with its centre to the left. Shrink it."""
        points = self.points
        a = first_point(points, self.scan)
        if a < 0:
            return None
        b = wrap(points, self.scan, a, -1, -1, True)
        if b < 0:
            return self.circle._set(a, a, a, -1)
        for _ in range(2 * len(points)):
            c = self._stopper(a, b)
            if c < 0:
                return self.circle._set(a, b, a, b)
            if self._is_obtuse(a, b, c):
                a = c
            elif self._is_obtuse(b, a, c):
                b = c
            else:
                return self.circle._set(a, b, c, -1)
        raise INCONSISTENT

    def _is_obtuse(self, corner: int, a: int, b: int) -> bool:
        points = self.points
        x, y = points.x(corner), points.y(corner)
        return dot(points.x(a) - x, points.y(a) - y, points.x(b) - x, points.y(b) - y) < 0

    def _stopper(self, a: int, b: int) -> int:
        """The point to the left of ab that sees it at the smallest angle; -1 if none is acute."""
        points, scan = self.points, self.scan
        hit = scan.hit
        ax, ay = points.x(a), points.y(a)
        bx, by = points.x(b), points.y(b)
        best = -1
        cx = cy = 0
        scan.start(_far(ax, ay - by), _far(ay, bx - ax))
        scan.left_of(0, ax, ay, bx - ax, by - ay)
        self._skip_inside(a, b, a, b)
        while scan.next() >= 0:
            x, y = hit[X], hit[Y]
            if orient(ax, ay, bx, by, x, y) <= 0:
                continue
            if not hit[INDEX] & 7:
                points._pages.work(2 * MILLISECOND)
            if best >= 0 and x == cx and y == cy:  # a repeat, and the scan is in no order
                best = min(best, hit[INDEX])
                continue
            if best < 0:
                if dot(ax - x, ay - y, bx - x, by - y) <= 0:
                    continue
            elif in_circle(self.centre.wide, ax, ay, bx, by, cx, cy, x, y) >= 0:
                continue
            best, cx, cy = hit[INDEX], x, y
            self._skip_inside(a, b, best, -1)
        return best

    def _skip_inside(self, p: int, q: int, a: int, b: int) -> None:
        """Narrow the scan by a circle, made smaller by what rounding its centre may hide."""
        centre = self.centre
        centre.define(p, q, a, b)
        dx, dy = centre.rounded(CENTRE_X, 0), centre.rounded(CENTRE_Y, 0)
        if (
            max(abs(dx), abs(dy)) < MAX_INT
            and dx <= MAX_INT - centre.px
            and dy <= MAX_INT - centre.py
        ):
            self.scan.beyond(
                centre.px + dx, centre.py + dy, max(abs(dx) - 2, 0), max(abs(dy) - 2, 0)
            )


def _far(start: int, way: int) -> int:
    return start + min(way, MAX_INT - start)
