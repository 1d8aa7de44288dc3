"""Check a visibility polygon against an angular sweep, which the board has no room for.

The sweep keeps the edges that face the viewpoint in order of distance along a turning ray. A corner
lies wherever the nearest one changes. That takes O(n log n) comparisons.
"""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise, zip_longest

from ..._model.dataset import Dataset
from ..._model.operation import GridPoint, Record
from ...errors import VerificationError
from ..plane import cross
from ..rings import dot, location

_EYE = (0, 0)
_QUARTER = 1 << 64  # fractions with denominators below 2^31 differ by more than 2^-62


def check_visibility(polygon: Dataset, viewpoint: GridPoint, records: Sequence[Record]) -> None:
    """Check that the records are exactly the corners (vertex, edge), in their order."""
    if len(polygon.chains) != 1 or location(polygon, viewpoint) < 0:
        raise VerificationError("There is no visibility polygon for this polygon and viewpoint.")
    ring = [(x - viewpoint[0], y - viewpoint[1]) for x, y in polygon.points]
    for number, (found, due) in enumerate(zip_longest(records, _corners(ring))):
        if due is None:
            raise VerificationError(f"The visibility polygon has only {number} corners.")
        if found is None or tuple(found) != due:
            vertex = f"the vertex at {polygon.grid.describe(*polygon.points[due[0]])}"
            raise VerificationError(
                f"Corner {number} of the visibility polygon must be "
                f"{vertex if due[1] < 0 else f'the shadow of {vertex} on edge {due[1]}'}."
            )


def _corners(ring: list[GridPoint]) -> Iterator[Record]:
    """The corners seen from the origin, in a closed ring."""
    count = len(ring) - 1
    under = [
        edge
        for edge in range(count)
        if not cross(_EYE, ring[edge], ring[edge + 1]) and dot(_EYE, *ring[edge : edge + 2]) <= 0
    ]

    def meet(vertex: int, edge: int, end: int) -> Record:
        return (vertex, edge) if cross(_EYE, ring[vertex], ring[end]) else (end % count, -1)

    if under:
        ahead = next(edge + 1 for edge in under if ring[edge + 1] != _EYE) % count
        behind = next(edge for edge in under if ring[edge] != _EYE)
        seen = _sweep(ring, ring[ahead], ring[behind])
        yield from ((edge, -1) for edge in under if ring[edge] == _EYE)
        yield meet(ahead, seen[0][0], seen[0][0])
    else:
        seen = _sweep(ring, (1, 0), (1, 0))
        seen.append(seen[0])
    for (old, _), (new, direction) in pairwise(seen):
        end = (old + 1) % count
        if new == end:
            yield end, -1
        elif new != old:
            near = end if _reach(ring, direction, old) < _reach(ring, direction, new) else new
            yield meet(near, old, end)
            yield meet(near, new, new)
    if under:
        yield meet(behind, seen[-1][0], seen[-1][0] + 1)


def _sweep(ring: list[GridPoint], start: GridPoint, end: GridPoint) -> list[tuple[int, GridPoint]]:
    """Each direction from `start` up to `end` in which edges change, with the nearest after it."""
    zero = _angle(start)

    def turned(direction: GridPoint) -> int:
        return (_angle(direction) - zero) % (4 * _QUARTER)

    directions = {0: start}
    opening, closing = defaultdict(list), defaultdict(list)
    for edge in range(len(ring) - 1):
        a, b = ring[edge], ring[edge + 1]
        if cross(_EYE, a, b) > 0:
            low, high = turned(a), turned(b)
            directions[low], directions[high] = a, b
            opening[low].append(edge)
            if high:
                closing[high].append(edge)
                if high < low:
                    opening[0].append(edge)

    stop = turned(end) or 4 * _QUARTER
    crossed: list[int] = []
    seen = []
    for angle in sorted(angle for angle in directions if angle < stop):
        reach = partial(_reach, ring, directions[angle])
        for edge in closing[angle]:
            del crossed[bisect_left(crossed, reach(edge), key=reach)]
        for edge in opening[angle]:
            insort(crossed, edge, key=reach)
        seen.append((crossed[0], directions[angle]))
    return seen


def _angle(direction: GridPoint) -> int:
    """A number that rises with the angle from the x axis, and is equal only for equal angles."""
    x, y = direction
    along = _QUARTER * x // (abs(x) + abs(y))
    return _QUARTER - along if y >= 0 else 3 * _QUARTER + along


def _reach(ring: list[GridPoint], direction: GridPoint, edge: int) -> Fraction:
    """The multiple of a direction that lies on an edge."""
    a, b = ring[edge], ring[edge + 1]
    return Fraction(cross(_EYE, a, b), cross(_EYE, direction, b) - cross(_EYE, direction, a))
