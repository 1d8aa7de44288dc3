"""The smallest enclosing circle, by Chrystal's method: constant workspace, O(n^2) at worst."""

from ._centre import Centre, Circle, X, Y, only_circle
from ._circle import in_circle
from ._errors import INCONSISTENT
from ._exact import dot, orient
from ._port import TYPE_CHECKING, const
from ._scan import Scan
from ._wrap import first_point, wrap

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .dataset import Dataset

__all__ = ("enclosing_circle",)

_MAX = const(0x3FFFFFFF)


def enclosing_circle(points: "Dataset") -> "Circle | None":
    """The smallest circle around all the points, or None if there are none.

    The first call on a dataset allocates the workspace, and later ones reuse the result object.
    """
    finder: _Finder = points._shared(_Finder)
    return finder.find()


class _Finder:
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
            x, y = hit[0], hit[1]
            if orient(ax, ay, bx, by, x, y) <= 0:
                continue
            if best < 0:
                if dot(ax - x, ay - y, bx - x, by - y) <= 0:
                    continue
            elif in_circle(self.centre.wide, ax, ay, bx, by, cx, cy, x, y) >= 0:
                continue
            best, cx, cy = hit[2], x, y
            self._skip_inside(a, b, best, -1)
        return best

    def _skip_inside(self, p: int, q: int, a: int, b: int) -> None:
        """Narrow the scan by a circle, made smaller by what rounding its centre may hide."""
        centre = self.centre
        centre.define(p, q, a, b)
        dx, dy = centre.rounded(X, 0), centre.rounded(Y, 0)
        if max(abs(dx), abs(dy)) < _MAX and dx <= _MAX - centre.px and dy <= _MAX - centre.py:
            self.scan.beyond(
                centre.px + dx, centre.py + dy, max(abs(dx) - 2, 0), max(abs(dy) - 2, 0)
            )


def _far(start: int, way: int) -> int:
    return start + min(way, _MAX - start)


def _records(points: "Dataset") -> "Iterator[list[int]]":
    """One record, the circle's indices; or none."""
    return only_circle(_Finder(points))
