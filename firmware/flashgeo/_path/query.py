"""The shortest path through a partition: section 5.2 of Asano, Buchin, Buchin and others.

A funnel grows towards the target q, by the paper's two procedures. Extend shoots a ray R from the
end of one side. Catch-up brings the other side after it, one vertex w at a time.

                 p+ ●─────────● w
          ╭─────────┤       .    │
    v ════╡   mouth │    .       │ the hit: the edge or cut at which R ends
          ╰─────────┤ .          │
                 p- ●───── R ───→│

Here R stops at the piece's exit, where the paper follows it into later pieces. So both ends of the
funnel are always vertices of one piece, no point is constructed, and the triangle p+ p- w is empty.
The standard situation is the funnel whose sides are single edges, and needs no code of its own.

Theorem 5.3: each triangle puts a vertex behind the mouth for good, and takes at most a ray and two
sweeps. A vertex leaves the funnel once, for at most one sweep. Each of these reads O(n / s) edges.
"""

from .._exact.signs import orient
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import INCONSISTENT
from .._store.layout import X, Y
from .cuts import cut_into_pieces
from .funnel import LOWER, SLOTS_PER_BLOCK, UPPER, Funnel
from .pieces import UNCUT, Pieces
from .target import Target

if TYPE_CHECKING:
    from .._runtime.budget import Budget
    from .._store.records import Dataset

# In the place of a side.
_ARRIVED = const(0)  # the triangle holds the target
_STOPPED = const(2)

_TRIANGLE_COST = const(100)


class Query:
    """The vertex `_w` is due to join `_side`.

    R has the direction `_dx`, `_dy`, which is zero when a new one is due. `ray` has its hit.
    """

    def __init__(self, polygon: "Dataset", budget: "Budget") -> None:
        self.ray = Pieces(polygon)
        self._piece = self._dx = self._dy = self._w = 0
        self._side = _STOPPED
        self.ray.words = cut_into_pieces(polygon, budget, SLOTS_PER_BLOCK)
        # Their fixed parts take the place of the triangulation, which is far larger and has ended.
        self._funnel = Funnel(self.ray)
        self._target = Target(self.ray)

    def stop(self) -> None:
        self._side = _STOPPED
        self.ray.read(UNCUT, 0, 0)

    def restart(self, sx: int, sy: int, s_edge: int, tx: int, ty: int, t_edge: int) -> None:
        """Initialization. Each end's edge is -1 if the end lies inside.

        The mouth first goes alone from the start's anchor to a triangle that holds the start. The
        funnel opens towards the side of that triangle which has the target behind it.
        """
        funnel, target, count = self._funnel, self._target, self.ray.count
        if self._sees(sx, sy, tx, ty):
            return
        target.move_to(sx, sy, s_edge)
        self._piece = self.ray.piece_of(target.anchor)
        self._dx = self._dy = 0
        funnel.move_mouth(target.anchor + 1, target.anchor + count)
        while side := self._next_triangle():
            self._move_mouth(side)

        target.move_to(tx, ty, t_edge)
        side = self._side_of_w()
        if side == _ARRIVED:
            return
        if target.is_behind(funnel.lower, funnel.upper):
            self._move_mouth(side)
        else:
            funnel.move_mouth(funnel.upper, funnel.lower + count)
        self._dx = self._dy = 0
        funnel.open(sx, sy)
        self._side = self._next_triangle()

    def next_corner(self) -> int:
        """The next vertex at which the path turns, or -1. Those are the apexes of the funnel."""
        funnel, target = self._funnel, self._target
        while self._side != _STOPPED:
            side = self._side
            if side == _ARRIVED:
                corner = funnel.advance(LOWER, target.x, target.y)
                return corner if corner >= 0 else funnel.advance(UPPER, target.x, target.y)
            x, y = self.ray.x(self._w), self.ray.y(self._w)
            corner = funnel.advance(-side, x, y)
            if corner >= 0:
                return corner
            funnel.add(side, self._w, x, y)
            self._move_mouth(side)
            self._side = self._next_triangle()
        return -1

    def _sees(self, x: int, y: int, tx: int, ty: int) -> bool:
        """A short cut: whether a ray just left of the target stays inside as far as that."""
        ray = self.ray
        if ray.shoot(x, y, tx - x, ty - y, 1) < 0:
            return False
        return ray.facing > 0 and orient(ray.ax, ray.ay, ray.bx, ray.by, tx, ty) >= 0

    def _next_triangle(self) -> int:
        """Find w, and return its side."""
        self.ray.scan._pages.work(_TRIANGLE_COST)
        if not (self._dx or self._dy):
            self._extend()
        self._w = self._catch_up()
        return self._side_of_w()

    def _extend(self) -> None:
        """Procedure Extend: shoot R from p- into the piece that lies beyond the mouth.

        Any direction will do. That of the middle vertex crosses a round room in O(log n) steps.
        """
        ray, funnel = self.ray, self._funnel
        lower, upper = funnel.lower, funnel.upper
        neighbour = ray.next_cut(self._piece, lower)
        if ray.cut_from == lower and ray.cut_to == upper:  # the exit becomes the entrance
            self._piece = neighbour
            ray.next_cut(neighbour, lower)
        following = ray.cut_to if ray.cut_from == lower else lower + 1

        x, y = funnel.lx, funnel.ly
        mouth_x, mouth_y = x - funnel.ux, y - funnel.uy
        wall_x, wall_y = ray.x(following) - x, ray.y(following) - y
        dx, dy = ray.x(lower + upper >> 1) - x, ray.y(lower + upper >> 1) - y
        is_ahead = orient(0, 0, mouth_x, mouth_y, dx, dy) > 0
        is_convex = orient(0, 0, mouth_x, mouth_y, wall_x, wall_y) > 0
        if is_convex and not (is_ahead and orient(0, 0, wall_x, wall_y, dx, dy) > 0):
            # The wall's own edge serves as R, and the line from its end to p+ as the hit.
            self._dx, self._dy = wall_x, wall_y
            ray.ax, ray.ay = x + wall_x, y + wall_y
            ray.bx, ray.by = funnel.ux, funnel.uy
            return
        self._dx = dx if is_ahead else -mouth_y
        self._dy = dy if is_ahead else mouth_x
        ray.read(self._piece, lower, upper)
        if ray.shoot(x, y, self._dx, self._dy, 1) < 0:
            raise INCONSISTENT

    def _catch_up(self) -> int:
        """Procedure Catch-up: turn the mouth about p+, along R and the hit, to the first vertex w.

        No edge crosses the mouth, R or the hit, so what the sweep passes over is empty. If that
        side of R has no vertex at all, the mouth turns about p- instead.
        """
        funnel = self._funnel
        w = self._sweep(funnel.ux, funnel.uy, 1)
        if w < 0:
            w = self._sweep(funnel.lx, funnel.ly, -1)
        if w < 0:
            raise INCONSISTENT
        return w

    def _sweep(self, x: int, y: int, turn: int) -> int:
        """The first vertex met as the mouth turns about x, y, to the left if `turn` is 1."""
        ray, funnel = self.ray, self._funnel
        scan, hit = ray.scan, ray.hit
        lx, ly = funnel.lx, funnel.ly
        ray_x, ray_y = self._dx, self._dy
        if turn < 0:  # R is no bound
            ray_x = ray_y = 0
        hit_x, hit_y = ray.bx - ray.ax, ray.by - ray.ay
        if orient(ray.ax, ray.ay, ray.bx, ray.by, x, y) < 0:  # nor is a hit whose end is met first
            hit_x = hit_y = 0
        scan.start(x, y)
        scan.left_of(0, lx, ly, lx - funnel.ux, ly - funnel.uy)
        scan.left_of(1, lx, ly, ray_x, ray_y)
        scan.left_of(2, ray.ax, ray.ay, hit_x, hit_y)
        best, dx, dy = -1, 0, 0
        vertex = ray.start_sweep(self._piece, funnel.lower, funnel.upper)
        while vertex >= 0:
            vx, vy = hit[X] - x, hit[Y] - y
            order = orient(0, 0, vx, vy, dx, dy) * turn or abs(dx or dy) - abs(vx or vy)
            if (
                (order > 0 or best < 0)
                and orient(funnel.ux, funnel.uy, lx, ly, hit[X], hit[Y]) > 0
                and orient(0, 0, ray_x, ray_y, hit[X] - lx, hit[Y] - ly) >= 0
                and orient(0, 0, hit_x, hit_y, hit[X] - ray.ax, hit[Y] - ray.ay) >= 0
            ):
                best, dx, dy = funnel.lower + (vertex - funnel.lower) % ray.count, vx, vy
                scan.left_of(2, x, y, -dx * turn, -dy * turn)
            vertex = ray.next()
        return best

    def _side_of_w(self) -> int:
        """The side that w must join for the target to stay beyond the mouth, or _ARRIVED."""
        funnel, x, y = self._funnel, self._target.x, self._target.y
        wx, wy = self.ray.x(self._w), self.ray.y(self._w)
        if (
            orient(funnel.lx, funnel.ly, wx, wy, x, y) >= 0
            and orient(wx, wy, funnel.ux, funnel.uy, x, y) >= 0
            and orient(funnel.ux, funnel.uy, funnel.lx, funnel.ly, x, y) >= 0
        ):
            return _ARRIVED
        return UPPER if self._target.is_behind(funnel.lower, self._w) else LOWER

    def _move_mouth(self, side: int) -> None:
        """Make w an end of the mouth. Catch-up goes on for as long as R lies ahead of that."""
        funnel = self._funnel
        wx, wy = self.ray.x(self._w) - funnel.lx, self.ray.y(self._w) - funnel.ly
        if side == LOWER or orient(0, 0, self._dx, self._dy, wx, wy) <= 0:
            self._dx = self._dy = 0
        if side == LOWER:
            funnel.move_mouth(self._w, funnel.upper)
        else:
            funnel.move_mouth(funnel.lower, self._w)
