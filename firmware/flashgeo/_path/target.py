"""On which side of a diagonal a point lies, in constant time.

Section 5.2 of Asano, Buchin, Buchin and others locates a point by shooting one ray from it. The
edge that is hit, its anchor, is on one side of the diagonal by its number alone. The point is on
the same side, unless the ray crossed the diagonal on its way.
"""

from .._exact.signs import orient
from .._polygon.ray import in_front
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import INCONSISTENT

if TYPE_CHECKING:
    from .pieces import Pieces


class Target:
    """The point `x`, `y`. On the boundary, its `anchor` is an edge that holds it."""

    def __init__(self, pieces: "Pieces") -> None:
        self._pieces = pieces
        self.x = self.y = self.anchor = 0

    def move_to(self, x: int, y: int, edge: int) -> None:
        """The point lies on `edge`, or inside for -1."""
        self.x, self.y = x, y
        self.anchor = self._pieces.shoot(x, y, 1, 0, 1) if edge < 0 else edge
        if self.anchor < 0:
            raise INCONSISTENT

    def is_behind(self, first: int, last: int) -> bool:
        """Whether a diagonal that misses the point cuts it off, with the vertices between these."""
        pieces = self._pieces
        anchored = (self.anchor - first) % pieces.count < last - first
        falls = pieces.y(first) > self.y
        if falls == (pieces.y(last) > self.y):
            return anchored
        return anchored != self._crosses(last if falls else first, first if falls else last)

    def _crosses(self, low: int, high: int) -> bool:
        """Whether the ray, which runs to the right, meets a diagonal that spans its height."""
        pieces = self._pieces
        ax, ay = pieces.x(self.anchor), pieces.y(self.anchor)
        bx, by = pieces.x(self.anchor + 1), pieces.y(self.anchor + 1)
        cx, cy = pieces.x(low), pieces.y(low)
        dx, dy = pieces.x(high), pieces.y(high)
        return (
            orient(ax, ay, bx, by, self.x, self.y) > 0
            and orient(cx, cy, dx, dy, self.x, self.y) > 0
            and not in_front(ax, ay, bx, by, cx, cy, dx, dy)
        )
