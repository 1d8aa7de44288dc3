"""An exact plane sweep over segments, on which the checks of polygons and graphs rest.

It is Shamos and Hoey's sweep, in Python integers. Vertices are met in order of x and then y, so a
vertical segment behaves as if it leant slightly to the right.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cmp_to_key
from typing import NamedTuple

Point = tuple[int, int]


class Segment(NamedTuple):
    """A segment from its first end in sweep order to its last, and its place in the input."""

    x: int
    y: int
    dx: int
    dy: int
    end: Point
    number: int


class Event(NamedTuple):
    """What the sweep line holds at a vertex. Lists run from the bottom to the top."""

    vertex: Point
    arriving: list[Segment]
    """Segments that end at the vertex or pass through it."""
    leaving: list[Segment]
    """Segments that start or pass there. Of any that overlap, only the longest goes on."""
    overlaps: list[tuple[Segment, Segment]]
    below: Segment | None
    above: Segment | None


class CrossingError(Exception):
    """Two segments cross at a place that is not a vertex."""

    def __init__(self, first: int, second: int, place: tuple[Fraction, Fraction]) -> None:
        super().__init__(first, second, place)
        self.numbers = sorted((first, second))
        self.place = place


def sweep(edges: Sequence[tuple[Point, Point]], lone: Iterable[Point] = ()) -> Iterator[Event]:
    """Yield an event for each end of an edge and each lone vertex, or raise CrossingError."""
    starting: dict[Point, list[Segment]] = {vertex: [] for vertex in lone}
    for number, (a, b) in enumerate(edges):
        if b < a:
            a, b = b, a
        starting.setdefault(a, []).append(Segment(*a, b[0] - a[0], b[1] - a[1], b, number))
        starting.setdefault(b, [])
    line: list[Segment] = []
    for vertex in sorted(starting):
        px, py = vertex
        low, high = 0, len(line)
        while low < high:
            middle = (low + high) >> 1
            x, y, dx, dy, _, _ = line[middle]
            if dx * (py - y) > dy * (px - x):
                low = middle + 1
            else:
                high = middle
        while high < len(line) and _side(line[high], px, py) == 0:
            high += 1
        arriving = line[low:high]
        leaving = starting[vertex] + [s for s in arriving if s.end != vertex]
        leaving, overlaps = _fan(leaving) if len(leaving) > 1 else (leaving, [])
        below = line[low - 1] if low else None
        above = line[high] if high < len(line) else None
        yield Event(vertex, arriving, leaving, overlaps, below, above)
        line[low:high] = leaving
        if leaving:
            _refuse_crossing(below, leaving[0], starting)
            _refuse_crossing(leaving[-1], above, starting)
        else:
            _refuse_crossing(below, above, starting)


def _side(segment: Segment, px: int, py: int) -> int:
    x, y, dx, dy, _, _ = segment
    return dx * (py - y) - dy * (px - x)


def _turn(first: Segment, second: Segment) -> int:
    return first.dy * second.dx - first.dx * second.dy


def _fan(segments: list[Segment]) -> tuple[list[Segment], list[tuple[Segment, Segment]]]:
    """Order segments through one point by slope, and set aside those that overlap a longer one."""
    kept: list[Segment] = []
    overlaps = []
    for segment in sorted(segments, key=cmp_to_key(_turn)):
        if kept and _turn(kept[-1], segment) == 0:
            overlaps.append((kept[-1], segment))
            if segment.end > kept[-1].end:
                kept[-1] = segment
        else:
            kept.append(segment)
    return kept, overlaps


def _refuse_crossing(
    lower: Segment | None, upper: Segment | None, vertices: dict[Point, list[Segment]]
) -> None:
    if lower is None or upper is None:
        return
    after = _side(lower, *upper.end)
    if after >= 0 or _side(upper, *lower.end) <= 0:
        return
    before = _side(lower, upper.x, upper.y)
    along = Fraction(before, before - after)
    place = upper.x + along * upper.dx, upper.y + along * upper.dy
    if any(value.denominator != 1 for value in place) or tuple(map(int, place)) not in vertices:
        raise CrossingError(lower.number, upper.number, place)
