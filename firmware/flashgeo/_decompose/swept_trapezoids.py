"""The same trapezoids as `trapezoids`, from one sweep. A span's first note is its last wall."""

from .._runtime.compiler import TYPE_CHECKING
from .sweep_line import SweepLine
from .trapezoids import trapezoids_by_floor

if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._store.records import Dataset


def swept_trapezoids(polygon: "Dataset", workspace: "int | None") -> "Iterator[list[int]] | None":
    """The trapezoids, or None if the workspace is too small."""
    line = SweepLine(polygon, workspace)
    trapezoids = _sweep_once(
        polygon, line, line.walls(1), trapezoids_by_floor(polygon), [0, 0, 0, 0]
    )
    return trapezoids if line.reserve(0, 0) else None


def _sweep_once(
    polygon: "Dataset",
    line: SweepLine,
    spans: "Iterator[int]",
    by_floor: "Iterator[list[int]]",
    trapezoid: "list[int]",
) -> "Iterator[list[int]]":
    for span in spans:
        left = line.notes[span]
        line.notes[span] = line.vertex
        if polygon.x(left) < line.x:
            trapezoid[0], trapezoid[1] = line.edges[span], line.edges[span + 1]
            trapezoid[2], trapezoid[3] = left, line.vertex
            yield trapezoid
    if line.is_full:
        for trapezoid in by_floor:
            right = trapezoid[3]
            if (polygon.x(right) - line.x or polygon.y(right) - line.y) >= 0:
                yield trapezoid
