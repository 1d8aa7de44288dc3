"""Check a trapezoidal decomposition.

If no trapezoid is upside down, and floors and ceilings together cover every edge that is not
vertical exactly once, then the trapezoids cover each place in the polygon exactly once.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from operator import itemgetter

from ..._model.dataset import Dataset
from ..._model.operation import GridPoint, Record
from ...errors import VerificationError
from ..plane import sites
from ..rings import edges

_Y = itemgetter(0)  # of a vertex in a column, which is its y and its index


def height(points: Sequence[GridPoint], edge: int, x: int) -> Fraction:
    """The y of an edge at x."""
    (ax, ay), (bx, by) = points[edge], points[edge + 1]
    return Fraction(ay * (bx - x) + by * (x - ax), bx - ax)


def check_trapezoids(polygon: Dataset, records: Sequence[Record]) -> None:
    """Check the records (floor, ceiling, left, right)."""
    points = polygon.points
    spans = {edge: (a[0], b[0]) for edge, a, b in edges(polygon) if a[0] != b[0]}
    covered, columns = defaultdict(list), defaultdict(list)
    for (x, y), index in sorted(sites(points).items()):
        columns[x].append((y, index))
    for record in records:
        sides = _sound_sides(points, spans, record)
        if not sides:
            raise VerificationError(f"The result {record} is no trapezoid of the polygon.")
        left, right = (_between(columns[x], low, high) for x, low, high in sides)
        if record[2:] != (left[-1], right[0]):
            raise VerificationError(
                f"The result {record} breaks the rule for ties: its sides are those of the "
                f"vertices {left[-1]} and {right[0]}."
            )
        for edge in record[:2]:
            covered[edge].append((points[record[2]][0], points[record[3]][0]))
    for edge, span in spans.items():
        cuts = [min(span), *(x for piece in sorted(covered[edge]) for x in piece), max(span)]
        if cuts[::2] != cuts[1::2]:
            raise VerificationError(f"Trapezoids are missing or overlap along the edge {edge}.")


def _between(column: list[tuple[int, int]], low: Fraction, high: Fraction) -> list[int]:
    """The indices of those of a vertical's vertices that lie from `low` up to `high`."""
    first, stop = bisect_left(column, low, key=_Y), bisect_right(column, high, key=_Y)
    return [index for _, index in column[first:stop]]


def _sound_sides(
    points: Sequence[GridPoint], spans: dict[int, tuple[int, int]], record: Record
) -> list[tuple[int, Fraction, Fraction]] | None:
    """The x, bottom and top of each vertical side; or None if the record is no trapezoid."""
    if len(record) != 4 or not all(0 <= index < len(points) for index in record):
        return None
    floor, ceiling, left, right = record
    if floor not in spans or ceiling not in spans or points[left][0] >= points[right][0]:
        return None
    if spans[floor][0] > spans[floor][1] or spans[ceiling][0] < spans[ceiling][1]:
        return None
    sides = []
    for x, y in points[left], points[right]:
        low, high = height(points, floor, x), height(points, ceiling, x)
        if not low <= y <= high:
            return None
        sides.append((x, low, high))
    return sides if any(low < high for _, low, high in sides) else None
