"""The geodesic in constant workspace: Algorithm 5 and Theorem 5.3 of Asano, Mulzer, Rote and Wang.

The path is known as far as an apex p, and the target t lies in the part of the polygon that a cone
from p cuts off (Invariant 5.1). Each step splits the cone at a vertex. Then t is in one half, or in
a pocket behind the vertex, and in that case the path goes on from there.

Two things make every tie harmless. A split shoots just before and just after its direction, where
the rays meet no vertex. And t is stood in for by its anchor, the edge that a ray from t meets when
it points away from p: no ray from p can pass between the two, so comparing the positions of edges
along the boundary tells where t is.
"""

from .._exact.signs import dot, orient
from .._polygon.ray import Ray, in_front
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import INCONSISTENT
from .._store.layout import NEXT_X, NEXT_Y, Y

if TYPE_CHECKING:
    from .._store.records import Dataset

_WIDE = const(12)  # a cone that spans more edges is split near their middle every other step


class Cone:
    """The cone turns counter-clockwise from the direction `_low_x`, `_low_y` to the high one.

    `_low` and `_high` are the edges seen just inside it, counted along the ring from `_base`.
    """

    def __init__(self, polygon: "Dataset") -> None:
        self._pages = polygon._pages
        self._count = len(polygon) - 1
        self.ray = Ray(polygon)
        self.x = self.y = self._tx = self._ty = self._base = self._anchor = 0
        self._low = self._low_x = self._low_y = self._high = self._high_x = self._high_y = 0
        self._ahead = self._behind = self._t_edge = self._dx = self._dy = self._left = 0

    def restart(self, sx: int, sy: int, s_edge: int, tx: int, ty: int, t_edge: int) -> None:
        """Start on a new path. Each end's edge is -1 if the end lies inside."""
        self.x, self.y = sx, sy
        self._tx, self._ty, self._t_edge = tx, ty, t_edge
        self._dx = self._dy = 0
        self._left = self._count + 1
        self._stand_on(s_edge)

    def stop(self) -> None:
        self._left = 0

    def next_corner(self) -> int:
        """The next vertex at which the path turns, or -1."""
        words = self._pages.words
        while self._left:
            self._left -= 1
            x, y, apex = self.x, self.y, self._ahead
            dx, dy = self._dx, self._dy
            vertex = self._next_apex(self._t_edge, dx, dy)
            if vertex < 0:
                self.x, self.y, self._left = self._tx, self._ty, 0
            elif not self._left:
                raise INCONSISTENT
            else:
                at = self._pages.locate(vertex)
                self.x, self.y = words[at], words[at + Y]
                self._stand_on(vertex)
            self._dx, self._dy = self.x - x, self.y - y
            if orient(0, 0, dx, dy, self._dx, self._dy):
                return apex
        return -1

    def _stand_on(self, edge: int) -> None:
        """Open the cone between the apex's own edges. The apex lies on `edge`, or inside for -1."""
        self._ahead = self._behind = edge
        if edge >= 0:
            words, at = self._pages.words, self._pages.locate(edge)
            if words[at] == self.x and words[at + Y] == self.y:
                self._behind = (edge - 1) % self._count
            elif words[at + NEXT_X] == self.x and words[at + NEXT_Y] == self.y:
                self._ahead = (edge + 1) % self._count
            self._base = self._ahead
            at = self._vertex(1)
            self._low_x, self._low_y = words[at] - self.x, words[at + Y] - self.y
            at = self._pages.locate(self._behind)
            self._high_x, self._high_y = words[at] - self.x, words[at + Y] - self.y

    def _next_apex(self, t_edge: int, dx: int, dy: int) -> int:
        """The next vertex of the path, which arrived in the direction dx, dy; -1 if t is seen."""
        ray, count = self.ray, self._count
        tx, ty = self._tx - self.x, self._ty - self.y
        if not (tx or ty) or self._sees(tx, ty):
            return -1
        anchor = t_edge if t_edge >= 0 else ray.shoot(self._tx, self._ty, tx, ty, 1)
        if anchor < 0:
            raise INCONSISTENT

        if self._ahead < 0:  # a full turn, from the direction of t
            self._low_x = self._high_x = tx
            self._low_y = self._high_y = ty
            self._base = ray.shoot(self.x, self.y, tx, ty, 1)
            self._anchor = (anchor - self._base) % count
            self._low = 0
            vertex = self._divide(tx, ty, self._shoot(tx, ty, -1) or count, count)
        else:
            self._anchor = (anchor - self._base) % count
            vertex = self._open(dx, dy)

        halve = True
        for _ in range(2 * count + 2):
            if vertex >= 0:
                return vertex
            middle = self._low + self._high + 1 >> 1
            if not (halve and self._high - self._low > _WIDE and self._aims_inside(middle)):
                middle = self._low + 1 if self._aims_inside(self._low + 1) else self._high
            halve = not halve
            at = self._vertex(middle)
            vertex = self._split(self._pages.words[at] - self.x, self._pages.words[at + Y] - self.y)
        raise INCONSISTENT

    def _sees(self, tx: int, ty: int) -> bool:
        """Whether a ray just beside t, and within the polygon at the apex, gets as far as t."""
        ray = self.ray
        inside = self._ahead < 0 or self._is_inside(tx, ty)
        for turn in (1, -1):
            dx = self._low_x if turn > 0 else self._high_x
            dy = self._low_y if turn > 0 else self._high_y
            if inside or (not orient(0, 0, dx, dy, tx, ty) and dot(dx, dy, tx, ty) > 0):
                ray.shoot(self.x, self.y, tx, ty, turn)
                if orient(ray.ax, ray.ay, ray.bx, ray.by, self._tx, self._ty) >= 0:
                    return True
                if ray.vertex < 0:
                    break
        return False

    def _open(self, dx: int, dy: int) -> int:
        """Leave out what lies behind the path, and find the edges seen along the cone's sides."""
        own = (self._behind - self._base) % self._count or self._count
        self._low, self._high = 0, own
        vertex = self._split(dx, dy) if self._is_inside(dx, dy) else -1
        if vertex < 0 and not self._low:
            self._low = self._shoot(self._low_x, self._low_y, 1)
            if self._precedes(self._low, self._low_x, self._low_y):
                return (self._base + 1) % self._count
        if vertex < 0 and self._high == own:
            self._high = self._shoot(self._high_x, self._high_y, -1)
            if not self._precedes(self._high, self._high_x, self._high_y):
                return self._behind
        return vertex

    def _split(self, dx: int, dy: int) -> int:
        """MakeStep, of Lemma 5.2. Returns the next apex, or -1 after narrowing the cone."""
        return self._divide(dx, dy, self._shoot(dx, dy, -1), self._shoot(dx, dy, 1))

    def _divide(self, dx: int, dy: int, before: int, after: int) -> int:
        if self._precedes(before, dx, dy):
            self._high, self._high_x, self._high_y = before, dx, dy
            return -1
        if not self._precedes(after, dx, dy):
            self._low, self._low_x, self._low_y = after, dx, dy
            return -1
        # A pocket. The nearer of the two edges ends on the ray, and the path turns around it.
        words, at = self._pages.words, self._vertex(before)
        ax, ay = words[at], words[at + Y]
        bx, by = words[at + NEXT_X], words[at + NEXT_Y]
        at = self._vertex(after)
        near = in_front(
            ax, ay, bx, by, words[at], words[at + Y], words[at + NEXT_X], words[at + NEXT_Y]
        )
        return (self._base + (before + 1 if near else after)) % self._count

    def _precedes(self, edge: int, dx: int, dy: int) -> bool:
        """Whether the anchor comes before the place where a ray meets an edge."""
        if self._anchor != edge:
            return self._anchor < edge
        return orient(0, 0, dx, dy, self._tx - self.x, self._ty - self.y) < 0

    def _shoot(self, dx: int, dy: int, turn: int) -> int:
        edge = self.ray.shoot(self.x, self.y, dx, dy, turn)
        if edge < 0:
            raise INCONSISTENT
        edge = (edge - self._base) % self._count
        # From inside, a full turn ends on the edge that it started on.
        if not edge and orient(0, 0, self._tx - self.x, self._ty - self.y, dx, dy) < 0:
            return self._count
        return edge

    def _vertex(self, edge: int) -> int:
        """Where in the page cache an edge's start lies."""
        return self._pages.locate((self._base + edge) % self._count)

    def _aims_inside(self, edge: int) -> bool:
        words, at = self._pages.words, self._vertex(edge)
        return self._is_inside(words[at] - self.x, words[at + Y] - self.y)

    def _is_inside(self, dx: int, dy: int) -> bool:
        """Whether a direction lies strictly inside the cone."""
        after_low = orient(0, 0, self._low_x, self._low_y, dx, dy)
        before_high = orient(0, 0, dx, dy, self._high_x, self._high_y)
        if orient(0, 0, self._low_x, self._low_y, self._high_x, self._high_y) > 0:
            return after_low > 0 and before_high > 0
        if after_low or before_high:
            return after_low > 0 or before_high > 0
        # A full or a half turn, and a direction along its line.
        return dot(dx, dy, self._low_x, self._low_y) < 0 > dot(dx, dy, self._high_x, self._high_y)
