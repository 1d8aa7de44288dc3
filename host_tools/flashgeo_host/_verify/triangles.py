"""Check a triangulation of points, a polygon or a graph, in O(n log n).

If all triangles are positive and their edges cancel in pairs but for the region's boundary, then
each place in the region is covered exactly once.
"""

from collections.abc import Sequence

from .._model.dataset import Dataset
from .._model.operation import GridPoint, Record
from ..errors import VerificationError
from .plane import check_sites, cross, hull_ring, sites
from .rings import edges

Edge = tuple[int, int]


def check_triangulation(
    points: Sequence[GridPoint], triangles: Sequence[Record]
) -> dict[Edge, int]:
    """Check that the triangles tile the hull and use every site. Return each edge's left apex."""
    index = sites(points)
    ring = [index[point] for point in hull_ring(index, corners_only=False)]
    boundary = set(zip(ring, ring[1:] + ring[:1], strict=True)) if len(ring) > 2 else set()
    apex = _check_tiling(points, triangles, boundary)
    if boundary and (unused := set(index.values()) - set(apex.values())):
        raise VerificationError(f"No triangle uses the point {min(unused)}.")
    return apex


def check_triangles(dataset: Dataset, triangles: Sequence[Record]) -> None:
    index = sites(dataset.points)
    given = {(index[a], index[b]) for _, a, b in edges(dataset)}
    if dataset.kind == "polygon":
        _check_tiling(dataset.points, triangles, given)
    elif apex := check_triangulation(dataset.points, triangles):
        for a, b in given:
            if (a, b) not in apex and (b, a) not in apex:
                raise VerificationError(f"The graph's edge {a, b} is missing.")


def _check_tiling(
    points: Sequence[GridPoint], triangles: Sequence[Record], boundary: set[Edge]
) -> dict[Edge, int]:
    check_sites(points, triangles, 3)
    apex: dict[Edge, int] = {}
    for a, b, c in triangles:
        if cross(points[a], points[b], points[c]) <= 0:
            raise VerificationError(f"The triangle {a, b, c} is flat or clockwise.")
        for edge, third in (((a, b), c), ((b, c), a), ((c, a), b)):
            if edge in apex:
                raise VerificationError(f"The triangle {a, b, c} repeats or overlaps another.")
            apex[edge] = third
    unpaired = {edge for edge in apex if edge[::-1] not in apex}
    if unpaired != boundary:
        edge = min(unpaired ^ boundary)
        raise VerificationError(f"Triangles are missing or overlap beside the edge {edge}.")
    return apex
