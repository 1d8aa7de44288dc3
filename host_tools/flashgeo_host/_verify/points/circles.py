"""Check the smallest enclosing circle and the largest empty one."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import lcm

from ..._model.operation import GridPoint, Position, Record
from ...errors import VerificationError
from ..lines import bisector, circle, crossing, through
from ..plane import check_sites, cross, hull_ring, sites
from ..rings import dot
from .mesh import delaunay_neighbours

Circle = tuple[Position, int | Fraction]


def check_enclosing_circle(points: Sequence[GridPoint], records: Sequence[Record]) -> None:
    """A circle is the smallest if it holds all, and its centre lies between the points on it."""
    if not points and not records:
        return
    centre, squared = _only_circle(points, records)
    scale = lcm(centre[0].denominator, centre[1].denominator)
    cx, cy, limit = int(centre[0] * scale), int(centre[1] * scale), int(squared * scale**2)
    on_circle = []
    for index, (x, y) in enumerate(points):
        offset = x * scale - cx, y * scale - cy
        reach = offset[0] ** 2 + offset[1] ** 2
        if reach > limit:
            raise VerificationError(f"The point {index} lies outside the circle.")
        if reach == limit:
            on_circle.append(offset)
    if not _holds(hull_ring(on_circle, corners_only=True), (0, 0)):
        raise VerificationError("A smaller circle holds all the points.")


def check_empty_circle(points: Sequence[GridPoint], records: Sequence[Record]) -> None:
    """Compare with the best of all Voronoi vertices in the hull and all crossings of the hull."""
    if not points and not records:
        return
    found = _only_circle(points, records)
    around, corners = delaunay_neighbours(points), hull_ring(points, corners_only=True)
    best = min([(points[0], 0), *_on_hull(points, around, corners)], key=_rank)
    triangles = (
        (p, q, r, -1)
        for p, ring in around.items()
        for q, r in pairwise(ring + ring[:1])
        if p < min(q, r) and cross(points[p], points[q], points[r]) > 0
    )
    larger = (c for c in (circle(points, triangle) for triangle in triangles) if c[1] >= best[1])
    inside = next((c for c in sorted(larger, key=_rank) if _holds(corners, c[0])), best)
    if found != min(best, inside, key=_rank):
        raise VerificationError(
            "The circle is not the largest empty one with its centre in the hull."
        )


def _rank(candidate: Circle) -> tuple[int | Fraction, Position]:
    return -candidate[1], candidate[0]


def _only_circle(points: Sequence[GridPoint], records: Sequence[Record]) -> Circle:
    try:
        (record,) = records
        found = circle(points, record)
    except (ValueError, IndexError, ZeroDivisionError):
        raise VerificationError("The result is not one circle.") from None
    named = record[:3] if record[3] == -1 else record
    check_sites(points, [named], len(named))
    return found


def _holds(corners: list[GridPoint], place: Position) -> bool:
    """Whether a place lies in a convex ring, which may be a segment or a point."""
    sides = (through(a, b) for a, b in pairwise(corners + corners[:1]))
    return min(corners) <= place <= max(corners) and all(
        a * place[0] + b * place[1] <= c for a, b, c in sides
    )


def _on_hull(
    points: Sequence[GridPoint], around: dict[int, list[int]], corners: list[GridPoint]
) -> Iterator[Circle]:
    """Follow each hull edge from cell to cell."""
    index = sites(points)
    for a, b in pairwise(corners + corners[:1]):
        site, way = index[a], 1 if a < b else -1
        while (p := points[site]) != b:
            ahead = [q for q in around[site] if dot(a, b, points[q]) > dot(a, b, p)]
            places = {q: crossing(through(a, b), bisector(p, points[q])) for q in ahead}
            site = min((way * x, way * y, q) for q, (x, y) in places.items())[2]
            x, y = places[site]
            yield (x, y), (x - p[0]) ** 2 + (y - p[1]) ** 2
