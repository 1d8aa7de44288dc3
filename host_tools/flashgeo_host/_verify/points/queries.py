"""Check `nearest` and `interpolate` against every point."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from ..._model.dataset import MISSING, Column
from ..._model.operation import GridPoint, Record
from ...errors import VerificationError
from ..plane import cross, hull_ring, in_circle, sites, squared_distance
from ..rings import dot


def check_nearest(points: Sequence[GridPoint], at: GridPoint, records: Sequence[Record]) -> None:
    ranks = ((squared_distance(point, at), point, index) for index, point in enumerate(points))
    due = [(min(ranks)[2],)] if points else []
    if list(records) != due:
        raise VerificationError(f"The nearest point is {due[0][0] if due else 'none'}.")


def check_nearest_reading(
    points: Sequence[GridPoint],
    column: Column,
    at: GridPoint,
    records: Sequence[Record],
    repeats: str,
) -> None:
    """Check for the nearest point, followed by whether its place has a reading, and that."""
    check_nearest(points, at, [record[:1] for record in records])
    for record in records:
        _check_value(record[1:], reading_at(points, column, record[0], repeats))


def reading_at(
    points: Sequence[GridPoint], column: Column, index: int, repeats: str
) -> Fraction | None:
    """The first, last or mean of the readings at a record's place that are not missing."""
    there = (int(column.readings[n]) for n, point in enumerate(points) if point == points[index])
    readings = [reading for reading in there if reading != MISSING]
    chosen = {"first": readings[:1], "last": readings[-1:], "mean": readings}[repeats]
    return Fraction(sum(chosen), len(chosen)) if chosen else None


def interpolated(
    points: Sequence[GridPoint], column: Column, corners: Sequence[int], at: GridPoint, repeats: str
) -> Fraction | None:
    """The exact reading at a point between corners, or None if any of them has none."""
    total = Fraction(0)
    for share, corner in zip(_weights([points[n] for n in corners], at), corners, strict=True):
        reading = reading_at(points, column, corner, repeats)
        if reading is None:
            return None
        total += share * reading
    return total if corners else None


def _check_value(found: Record, exact: Fraction | None) -> None:
    due = (0, 0) if exact is None else (1, floor(exact + Fraction(1, 2)))
    if found != due:
        raise VerificationError(f"The stored value there is {due[1] if due[0] else 'missing'}.")


def _weights(corners: Sequence[GridPoint], at: GridPoint) -> list[Fraction]:
    """The barycentric coordinates of a point in a triangle, on a segment or at a point."""
    if len(corners) == 3:
        sizes = [cross(at, corners[n - 2], corners[n - 1]) for n in range(3)]
    elif len(corners) == 2:
        sizes = [dot(corners[n - 1], corners[n], at) for n in range(2)]
    else:
        sizes = [1] * len(corners)
    return [Fraction(size, sum(sizes)) for size in sizes]


def check_interpolation(
    points: Sequence[GridPoint],
    column: Column,
    at: GridPoint,
    records: Sequence[Record],
    repeats: str = "first",
) -> None:
    """Check for one record: whether there is a value, that value, and the corners or -1."""
    if len(records) != 1 or len(records[0]) != 5:
        raise VerificationError("The result is not one value and three corners.")
    index = sites(points)
    corners = [corner for corner in records[0][2:] if corner != -1]
    if not set(index.values()).issuperset(corners) or not _is_face(
        list(index), [points[corner] for corner in corners], at
    ):
        raise VerificationError("The corners are not those of the Delaunay face around the point.")
    _check_value(records[0][:2], interpolated(points, column, corners, at, repeats))


def _is_face(points: list[GridPoint], corners: list[GridPoint], at: GridPoint) -> bool:
    """Whether the point lies strictly inside this Delaunay triangle or edge."""
    if not corners:
        ring = hull_ring(points, corners_only=True)
        return at not in ring and ring != hull_ring([*ring, at], corners_only=True)
    if len(corners) == 1:
        return corners[0] == at
    a, b = corners[:2]
    if len(corners) == 2:
        return not cross(a, b, at) and dot(at, a, b) < 0 and _is_edge(points, a, b)
    c = corners[2]
    return all(in_circle(a, b, c, point) <= 0 for point in points) and all(
        cross(u, v, at) > 0 and _is_edge(points, u, v) for u, v in ((a, b), (b, c), (c, a))
    )


def _is_edge(points: list[GridPoint], a: GridPoint, b: GridPoint) -> bool:
    apexes = []
    for u, v in ((a, b), (b, a)):
        apex = None
        for point in points:
            turn = cross(u, v, point)
            if not turn and dot(point, u, v) < 0:
                return False
            if turn > 0 and (apex is None or (in_circle(u, v, apex, point), apex) > (0, point)):
                apex = point
        apexes.append(apex)
    left, right = apexes
    if left is None or right is None:
        return True
    # On one circle, the edges fan out from the first point.
    return (in_circle(a, b, left, right), min(a, b)) < (0, min(left, right))
