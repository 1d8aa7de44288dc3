"""The verifiers' own geometry, in Python's unbounded integers."""

from collections.abc import Iterable, Sequence

from .._model.operation import GridPoint, Record
from ..errors import VerificationError


def cross(a: GridPoint, b: GridPoint, c: GridPoint) -> int:
    """Twice the signed area of abc: positive if it runs counter-clockwise."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def squared_distance(a: GridPoint, b: GridPoint) -> int:
    return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2


def in_circle(a: GridPoint, b: GridPoint, c: GridPoint, d: GridPoint) -> int:
    """Positive if d is inside the circle of the counter-clockwise triangle abc, 0 if on it."""
    return (
        squared_distance(a, d) * cross(d, b, c)
        + squared_distance(b, d) * cross(d, c, a)
        + squared_distance(c, d) * cross(d, a, b)
    )


def sites(points: Sequence[GridPoint]) -> dict[GridPoint, int]:
    """Each distinct position, with the lowest index that lies there."""
    first: dict[GridPoint, int] = {}
    for index, point in enumerate(points):
        first.setdefault(point, index)
    return first


def hull_ring(points: Iterable[GridPoint], *, corners_only: bool) -> list[GridPoint]:
    """The hull, counter-clockwise from its least point. Collinear points give just the two ends."""
    ordered = sorted(set(points))
    if len(ordered) < 3:
        return ordered
    if not any(cross(ordered[0], ordered[-1], point) for point in ordered):
        return [ordered[0], ordered[-1]]
    ring: list[GridPoint] = []
    for sweep in (ordered, ordered[::-1]):
        chain: list[GridPoint] = []
        for point in sweep:
            while len(chain) > 1 and cross(chain[-2], chain[-1], point) < int(corners_only):
                chain.pop()
            chain.append(point)
        ring += chain[:-1]
    return ring


def check_sites(points: Sequence[GridPoint], records: Iterable[Record], size: int) -> None:
    """Check that each record is `size` indices, each the lowest at its position."""
    valid = set(sites(points).values())
    for record in records:
        if len(record) != size or not valid.issuperset(record):
            raise VerificationError(f"The result {record} does not name {size} of the sites.")
