"""Check a trapezoidal decomposition.

If no trapezoid is upside down, and floors and ceilings together cover every edge that is not
vertical exactly once, then the trapezoids cover each place in the polygon exactly once.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from ..._model.dataset import Dataset
from ..._model.operation import GridPoint, Record
from ...errors import VerificationError
from ..plane import sites
from ..rings import edges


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
        if not _is_sound(points, spans, record):
            raise VerificationError(f"The result {record} is no trapezoid of the polygon.")
        left, right = (_on_side(points, columns, record, end) for end in record[2:])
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


def _on_side(
    points: Sequence[GridPoint], columns: dict[int, list[tuple[int, int]]], record: Record, end: int
) -> list[int]:
    """The vertices on the trapezoid's vertical side through `end`, from the floor up."""
    x = points[end][0]
    low, high = (height(points, edge, x) for edge in record[:2])
    column = columns[x]
    first, stop = bisect_left(column, (low, 0)), bisect_left(column, (high, len(points)))
    return [index for _, index in column[first:stop]]


def _is_sound(
    points: Sequence[GridPoint], spans: dict[int, tuple[int, int]], record: Record
) -> bool:
    if len(record) != 4 or not all(0 <= index < len(points) for index in record):
        return False
    floor, ceiling, left, right = record
    if floor not in spans or ceiling not in spans or points[left][0] >= points[right][0]:
        return False
    if spans[floor][0] > spans[floor][1] or spans[ceiling][0] < spans[ceiling][1]:
        return False
    sides = [
        (height(points, floor, x), y, height(points, ceiling, x))
        for x, y in (points[left], points[right])
    ]
    return all(low <= y <= high for low, y, high in sides) and any(s[0] < s[2] for s in sides)
