"""Check the Delaunay property, edge by edge."""

from collections.abc import Sequence

from ..._model.operation import GridPoint, Record
from ...errors import VerificationError
from ..plane import in_circle
from ..triangles import check_triangulation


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
