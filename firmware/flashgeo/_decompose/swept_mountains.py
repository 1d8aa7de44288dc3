"""The triangles of `mountains`, for all the mountains that a sweep line crosses at once.

One sweep serves the bases that run forwards, and a second those that run backwards. A span's notes
are its base's first vertex, and the top of a stack that holds the rest of the chain's lower hull.
The stacks share a pool of cells. When that runs out, each keeps only its top, and scans find what
lay beneath.
"""

from .._exact.signs import orient
from .._runtime.budget import zeros
from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import INCONSISTENT
from .mountains import beneath, triangles_by_base
from .sweep_line import SPAN_WORDS, SweepLine
from .walls import Walls

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._store.records import Dataset

_TOP_CELL = const(1)  # among a span's notes
# What lies beneath a cell, if not another cell.
_BASE = const(0)
_FORGOTTEN = const(1)
_FIRST_CELL = const(2)
_CELLS_A_SPAN = const(2)  # a line keeps two spans spare, so forgetting always frees a cell
_CELL_BYTES = const(6)
_CELL_COST = const(4)
_CORNER_COST = const(20)


class _Stacks:
    """Cell c holds `vertices[c]`, and lies on `links[c]`. The free cells are a stack too."""

    def __init__(self, polygon: "Dataset", line: SweepLine) -> None:
        self._pages, self._line = polygon._pages, line
        self.vertices = self.links = zeros("I", 0)
        self._free = _BASE

    def clear(self) -> None:
        self._free = _BASE
        for cell in range(_FIRST_CELL, len(self.links)):
            self.release(cell)

    def push(self, span: int) -> None:
        """Put the line's vertex on a span's stack."""
        if not self._free:
            self._forget()
        notes, cell = self._line.notes, self._free
        self._free = self.links[cell]
        self.vertices[cell] = self._line.vertex
        self.links[cell] = notes[span + _TOP_CELL]
        notes[span + _TOP_CELL] = cell

    def release(self, cell: int) -> None:
        self.links[cell] = self._free
        self._free = cell
        self._pages.work(_CELL_COST)

    def _forget(self) -> None:
        line, links = self._line, self.links
        for span in range(0, line.size, SPAN_WORDS):
            top = line.notes[span + _TOP_CELL]
            while top and links[top] >= _FIRST_CELL:
                cell = links[top]
                links[top] = links[cell] or _FORGOTTEN
                self.release(cell)


def swept_mountains(polygon: "Dataset", workspace: "int | None") -> "Iterator[list[int]] | None":
    """The triangles, or None if the workspace is too small."""
    line, walls = SweepLine(polygon, workspace), Walls(polygon)
    stacks, triangle = _Stacks(polygon, line), [0, 0, 0]
    forwards = _sweep(polygon, line, line.walls(1), stacks, walls, triangle)
    backwards = _sweep(polygon, line, line.walls(-1), stacks, walls, triangle)
    triangles = _all(polygon, line, forwards, backwards, triangles_by_base(polygon, walls), walls)
    cells = _CELLS_A_SPAN * line.reserve(_CELLS_A_SPAN * _CELL_BYTES, 2)
    stacks.vertices, stacks.links = zeros("I", cells), zeros("H", cells)
    return triangles if cells else None


def _all(
    polygon: "Dataset",
    line: SweepLine,
    forwards: "Iterator[list[int]]",
    backwards: "Iterator[list[int]]",
    by_base: "Iterator[list[int]]",
    walls: Walls,
) -> "Iterator[list[int]]":
    """Both sweeps, and then by scans the triangles from where either had to stop."""
    yield from forwards
    stopped, x, y = line.is_full, line.x, line.y
    yield from backwards
    if not (stopped or line.is_full):
        return
    for triangle in by_base:
        if walls.sense > 0:
            is_due = stopped and (walls.x - x or walls.y - y) >= 0
        else:
            is_due = line.is_full and (walls.x - line.x or walls.y - line.y) <= 0
        if is_due:
            yield triangle


def _sweep(
    polygon: "Dataset",
    line: SweepLine,
    spans: "Iterator[int]",
    stacks: _Stacks,
    walls: Walls,
    triangle: "list[int]",
) -> "Iterator[list[int]]":
    notes, vertices, links = line.notes, stacks.vertices, stacks.links
    stacks.clear()
    for span in spans:
        a, cell = notes[span], notes[span + _TOP_CELL]
        if cell:
            tx, ty = polygon.x(vertices[cell]), polygon.y(vertices[cell])
        while cell:
            polygon._pages.work(_CORNER_COST)
            link = links[cell]
            under = vertices[link] if link else a
            if link == _FORGOTTEN:
                walls.start(line.edges[span], line.edges[span] + 1)
                under = beneath(walls, tx, ty, a)
            ux, uy = polygon.x(under), polygon.y(under)
            if orient(ux, uy, line.x, line.y, tx, ty) <= 0:
                break
            triangle[0], triangle[1], triangle[2] = under, line.vertex, vertices[cell]
            yield triangle
            tx, ty = ux, uy
            if link == _FORGOTTEN and under != a:
                vertices[cell] = under
            else:
                stacks.release(cell)
                cell = _BASE if under == a else link
        notes[span + _TOP_CELL] = cell
        if not line.ends(span):
            stacks.push(span)
        elif cell:
            raise INCONSISTENT
