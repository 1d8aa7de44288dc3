"""Check a triangulation of a point set, and the Delaunay property, in O(n log n)."""

from collections.abc import Sequence

from ..errors import VerificationError
from ..operations._base import GridPoint, Record
from ._plane import check_sites, cross, hull_ring, in_circle, sites


def check_triangulation(
    points: Sequence[GridPoint], triangles: Sequence[Record]
) -> dict[tuple[int, int], int]:
    """Check that the triangles tile the hull and use every site. Return each edge's left apex.

    If all triangles are positive and their edges cancel in pairs but for the hull's, then each
    place in the hull is covered exactly once.
    """
    check_sites(points, triangles, 3)
    apex: dict[tuple[int, int], int] = {}
    for a, b, c in triangles:
        if cross(points[a], points[b], points[c]) <= 0:
            raise VerificationError(f"The triangle {a, b, c} is flat or clockwise.")
        for edge, third in (((a, b), c), ((b, c), a), ((c, a), b)):
            if edge in apex:
                raise VerificationError(f"The triangle {a, b, c} repeats or overlaps another.")
            apex[edge] = third

    index = sites(points)
    ring = [index[point] for point in hull_ring(index, corners_only=False)]
    if len(ring) < 3:
        return apex
    boundary = set(zip(ring, ring[1:] + ring[:1], strict=True))
    unpaired = {edge for edge in apex if edge[::-1] not in apex}
    if unpaired != boundary:
        edge = min(unpaired ^ boundary)
        raise VerificationError(f"Triangles are missing or overlap beside the edge {edge}.")
    if unused := set(index.values()) - set(apex.values()):
        raise VerificationError(f"No triangle uses the point {min(unused)}.")
    return apex


def check_delaunay(points: Sequence[GridPoint], triangles: Sequence[Record]) -> None:
    """Check that the triangles are the Delaunay triangulation, with ties broken as documented."""
    apex = check_triangulation(points, triangles)
    for (a, b), c in apex.items():
        if a < b and (b, a) in apex:
            d = apex[b, a]
            inside = in_circle(points[a], points[b], points[c], points[d])
            if inside > 0:
                raise VerificationError(f"The circle of triangle {a, b, c} holds the point {d}.")
            if not inside and min(points[c], points[d]) < min(points[a], points[b]):
                raise VerificationError(f"The edge {a, b} breaks a tie against the rule.")
