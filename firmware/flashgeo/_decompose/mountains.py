"""Triangulate a polygon or a plane graph: Theorem 4.1 of Asano, Buchin, Buchin and others.

Join the two vertices of every trapezoid. That cuts the plane into mountains: each has one edge as
its base, under a monotone chain of the vertices that see the base from above.

For a mountain, the paper tours a shortest-path tree (Theorem 3.2). This is instead the classic
algorithm of the remark after Corollary 3.3, which keeps a stack of the chain's lower hull. Here
only its top two and its height are kept, and a scan finds what lay beneath.
"""

from .._exact.signs import orient
from .._hull.wrapping import first_point, wrap
from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import INCONSISTENT
from .._store.layout import INDEX, X, Y
from .walls import Walls

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._store.records import Dataset


def mountain_triangles(data: "Dataset") -> "Iterator[list[int]]":
    return triangles_by_base(data, Walls(data))


def triangles_by_base(data: "Dataset", walls: Walls) -> "Iterator[list[int]]":
    """While a triangle is yielded, `walls` stands at its second corner."""
    return _triangles(data, walls, _bases(data, walls), [0, 0, 0])


def _bases(data: "Dataset", walls: Walls) -> "Iterator[None]":
    """Start `walls` on each side of an edge that faces the region."""
    is_graph, chords = data.kind == "graph", walls.chords
    for a in range(len(data) - 1):
        if not a + 1 & 31:
            data._pages.work()
        if chords and a == chords.due:
            chords.advance()
        if not data._pages.ends_chain(a):
            walls.start(a, a + 1)
            yield
            if is_graph:
                walls.start(a + 1, a)
                yield
    if not is_graph:
        return
    first = a = first_point(data, walls.vertices)
    previous = -1
    for _ in range(2 * len(data)):
        b = wrap(data, walls.vertices, a, previous, -1, False)
        if b < 0:
            return
        walls.start(a, b)
        if not walls.is_edge():
            yield
        if b == first:
            return
        previous, a = a, b


def _triangles(
    data: "Dataset", walls: Walls, bases: "Iterator[None]", triangle: "list[int]"
) -> "Iterator[list[int]]":
    for _ in bases:
        walls.advance()
        a = under = walls.left
        ux, uy = walls.ax, walls.ay
        top, tx, ty = walls.vertex, walls.x, walls.y
        height = 1
        while walls.advance():
            x, y = walls.x, walls.y
            while height and orient(ux, uy, x, y, tx, ty) > 0:
                triangle[0], triangle[1], triangle[2] = under, walls.vertex, top
                yield triangle
                top, tx, ty = under, ux, uy
                height -= 1
                if height > 1:
                    under = beneath(walls, tx, ty, a)
                    ux, uy = data.x(under), data.y(under)
                else:
                    under, ux, uy = a, walls.ax, walls.ay
            under, ux, uy = top, tx, ty
            top, tx, ty = walls.vertex, x, y
            height += 1
        if height != 1:
            raise INCONSISTENT


def beneath(walls: Walls, x: int, y: int, a: int) -> int:
    """The vertex before x, y on the lower hull of the chain, which starts at a.

    Vertices above the base that are not on the chain lie above that too, so they do no harm.
    """
    scan, ax, ay = walls.vertices, walls.ax, walls.ay
    scan.start(x, y)
    scan.clip(min(ax, x), min(ay, y, walls.by), max(ax, x), max(ay, y, walls.by))
    scan.left_of(0, x, y, ax - x, ay - y)
    scan.left_of(1, ax, ay, walls.bx - ax, walls.by - ay)
    hit, sense = scan.hit, walls.sense
    best, dx, dy = a, ax - x, ay - y
    while scan.next() >= 0:
        ux, uy = hit[X] - x, hit[Y] - y
        if (ux or uy) * sense >= 0 or orient(ax, ay, walls.bx, walls.by, hit[X], hit[Y]) <= 0:
            continue
        turn = orient(0, 0, dx, dy, ux, uy)
        if turn > 0:
            scan.left_of(0, x, y, ux, uy)
        elif turn or (abs(ux or uy) - abs(dx or dy) or hit[INDEX] - best) > 0:
            continue
        best, dx, dy = hit[INDEX], ux, uy
    return best
