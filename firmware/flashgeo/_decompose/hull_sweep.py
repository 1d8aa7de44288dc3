"""The triangles of `plane_sweep`, from points that are taken in the sweep's own order.

The edges that a point sees are then the latest on the lower and the upper hull so far. A few of
those are kept, so a scan is needed only where a point sees beyond them.
"""

from .._exact.signs import orient
from .._runtime.budget import Budget, zeros
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import WorkspaceError
from .._search.scan import Scan
from .._store.layout import INDEX, Y
from .plane_sweep import next_on_hull
from .sweep_order import KEY_WORDS, SweepOrder

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._store.records import Dataset

# The depth is how many vertices each half of the hull keeps. A batch has a multiple of it.
_BATCH_SHARE = const(4)
_DEPTH_BYTES = const(4 * KEY_WORDS * (2 + _BATCH_SHARE))
_LEAST_DEPTH = const(2)
_DEFAULT_DEPTH = const(12)
_TRIANGLE_COST = const(15)


class _Half:
    """The lower hull if `side` is 1, and the upper if -1, with its collinear vertices.

    `ring` holds x, y and index of the latest vertices. They take `kept` words, and end at `top`.
    """

    def __init__(self, side: int) -> None:
        self.side = side
        self.ring = zeros("I", 0)
        self.top = self.kept = 0

    def push(self, x: int, y: int, index: int) -> None:
        ring = self.ring
        top = self.top = (self.top + KEY_WORDS) % len(ring)
        ring[top], ring[top + Y], ring[top + INDEX] = x, y, index
        if self.kept < len(ring):
            self.kept += KEY_WORDS


def sorted_triangles(points: "Dataset", workspace: "int | None") -> "Iterator[list[int]] | None":
    """The triangles, or None if the workspace is too small."""
    budget = None if workspace is None else Budget(points._pages, workspace)
    order, halves = SweepOrder(points._pages), (_Half(-1), _Half(1))
    triangles = _fans(points, order, halves, Scan(points), [0, 0, 0])
    most = len(points) // _BATCH_SHARE + 1
    try:
        depth = budget.items(_DEPTH_BYTES, _LEAST_DEPTH, most, 3) if budget else _DEFAULT_DEPTH
    except WorkspaceError:
        return None
    order.reserve(_BATCH_SHARE * depth)
    for half in halves:
        half.ring = zeros("I", KEY_WORDS * depth)
    return triangles


def _fans(
    points: "Dataset",
    order: SweepOrder,
    halves: "tuple[_Half, _Half]",
    scan: Scan,
    triangle: "list[int]",
) -> "Iterator[list[int]]":
    order.start(1)
    p = first = order.next()
    x = y = -1
    while p >= 0:
        order.pass_repeats()
        if order.x != x or order.y != y:
            x, y = order.x, order.y
            for half in halves:
                ring, side = half.ring, half.side
                while p != first and ring[half.top + INDEX] != first:
                    u = half.top
                    ux, uy = ring[u], ring[u + Y]
                    w = (u or len(ring)) - KEY_WORDS
                    if half.kept == KEY_WORDS:
                        dx, dy = points.x(first) - ux, points.y(first) - uy
                        lost = ring[w + INDEX] = next_on_hull(scan, ux, uy, dx, dy, side, first)
                        ring[w], ring[w + Y] = points.x(lost), points.y(lost)
                        half.kept += KEY_WORDS
                    if orient(x, y, ux, uy, ring[w], ring[w + Y]) != side:
                        break
                    triangle[0], triangle[1], triangle[2] = p, ring[u + INDEX], ring[u + INDEX]
                    triangle[2 if side > 0 else 1] = ring[w + INDEX]
                    points._pages.work(_TRIANGLE_COST)
                    yield triangle
                    half.top = w
                    half.kept -= KEY_WORDS
                half.push(x, y, p)
        p = order.next()
