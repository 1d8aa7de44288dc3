"""Where a point lies with respect to a polygon, by looking at every edge."""

from collections.abc import Iterator
from fractions import Fraction

from .._model.dataset import Dataset
from .._model.operation import GridPoint, Position
from .plane import cross, squared_distance


def edges(polygon: Dataset) -> Iterator[tuple[int, GridPoint, GridPoint]]:
    """The index and the two ends of each edge."""
    points = polygon.points
    for ring in polygon.chains:
        for index in ring[:-1]:
            yield index, points[index], points[index + 1]


def dot(origin: GridPoint, a: GridPoint, b: GridPoint) -> int:
    return (a[0] - origin[0]) * (b[0] - origin[0]) + (a[1] - origin[1]) * (b[1] - origin[1])


def location(polygon: Dataset, point: GridPoint) -> int:
    """1 inside, 0 on the boundary and -1 outside, by the parity of a ray's crossings."""
    side, y = -1, point[1]
    for _, a, b in edges(polygon):
        if a[1] <= y <= b[1] or b[1] <= y <= a[1]:
            turn = cross(a, b, point)
            if not turn and dot(point, a, b) <= 0:
                return 0
            if (a[1] > y) != (b[1] > y) and (turn > 0) == (b[1] > y):
                side = -side
    return side


def foot(a: GridPoint, b: GridPoint, point: GridPoint) -> tuple[int | Fraction, Position]:
    """The squared distance from a point to the segment ab, and the nearest point of the segment."""
    along, square = dot(a, b, point), squared_distance(a, b)
    if not 0 < along < square:
        end = a if along <= 0 else b
        return squared_distance(end, point), end
    share = Fraction(along, square)
    nearest = a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])
    return Fraction(cross(a, b, point) ** 2, square), nearest


def nearest_edge(polygon: Dataset, point: GridPoint) -> tuple[int | Fraction, Position, int]:
    """The squared distance to the boundary, its first point so near, and that point's edge."""
    return min((*foot(a, b, point), index) for index, a, b in edges(polygon))
