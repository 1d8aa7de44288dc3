"""Bring polygons into the form that a dataset stores, and refuse those that are not valid.

Valid means what it does in the OGC's Simple Features: rings neither cross nor share a side, no ring
touches itself, each hole lies in its own shell, and touching rings leave the interior connected.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np

from .._model.dataset import Dataset
from .._model.grid import Grid
from .sweep import CrossingError, Event, Point, sweep

Vertex = tuple[Point, int]
"""A position, and its number in the input."""

Polygon = list[list[Vertex]]
"""A shell, then its holes."""


class ShapeError(Exception):
    """Why a polygon or a graph is not valid. The text has `{}` where the place belongs."""

    def __init__(self, fault: str, place: tuple[int | Fraction, int | Fraction]) -> None:
        super().__init__(fault, place)
        self.fault = fault
        self.place = place

    def text(self, grid: Grid) -> str:
        """The fault, with its place in the input's coordinates."""
        return self.fault.format(grid.describe(*self.place))


@dataclass(frozen=True)
class _Ring:
    vertices: list[Vertex]
    polygon: int
    is_hole: bool


def normalise(polygons: Sequence[Polygon]) -> list[Polygon]:
    """Return open rings with no repeated vertex and the interior on their left.

    A vertex that touches another ring inside an edge is inserted there too. Raises ShapeError.
    """
    rings = [
        _Ring(_oriented(ring, clockwise=position > 0), number, position > 0)
        for number, polygon in enumerate(polygons)
        for position, ring in enumerate(polygon)
    ]
    touches = _Checker(rings).run()
    result: list[Polygon] = [[] for _ in polygons]
    edge = 0
    for ring in rings:
        vertices = []
        for vertex in ring.vertices:
            vertices.append(vertex)
            if edge in touches:
                vertices += sorted(touches[edge], reverse=touches[edge][0] < vertex)
            edge += 1
        result[ring.polygon].append(vertices)
    return result


def twice_area(ring: Sequence[Vertex]) -> int:
    """Twice the signed area of a ring: positive if it runs counter-clockwise."""
    return sum(a[0] * b[1] - a[1] * b[0] for (a, _), (b, _) in pairwise([*ring, ring[0]]))


def _oriented(ring: list[Vertex], clockwise: bool) -> list[Vertex]:
    kept = ring[:1] + [b for a, b in pairwise(ring) if a[0] != b[0]]
    if kept[-1][0] == kept[0][0]:
        kept.pop()
    if len(kept) < 3:
        raise ShapeError("the ring at {} has fewer than 3 distinct vertices", ring[0][0])
    if (twice_area(kept) < 0) != clockwise:
        kept[1:] = kept[:0:-1]
    return kept


class _Checker:
    """One sweep over the edges of all rings."""

    def __init__(self, rings: list[_Ring]) -> None:
        self.rings = rings
        self.ring_of = [number for number, ring in enumerate(rings) for _ in ring.vertices]
        self.edges = [
            edge for ring in rings for edge in pairwise([*ring.vertices, ring.vertices[0]])
        ]
        self.groups = list(range(len(rings)))  # union-find over rings that touch
        self.touches: dict[int, list[Vertex]] = {}

    def run(self) -> dict[int, list[Vertex]]:
        """Raise the first fault, or return the vertices that lie inside each edge."""
        # A crossing also upsets the nesting, and is the more useful fault to hear of.
        misplaced = None
        try:
            for event in sweep([(a[0], b[0]) for a, b in self.edges]):
                if len(event.arriving) + len(event.leaving) > 2 or event.overlaps:
                    misplaced = self._meet(event) or misplaced
                if len(event.arriving) != 1 and not misplaced:
                    misplaced = self._nesting(event)
        except CrossingError as crossing:
            first, second = (self._name(number) for number in crossing.numbers)
            raise ShapeError(f"{first} crosses {second} at {{}}", crossing.place) from None
        if misplaced:
            raise misplaced
        return self.touches

    def _name(self, edge: int) -> str:
        first, second = sorted(number for _, number in self.edges[edge])
        return f"the edge between vertices {first} and {second}"

    def _meet(self, event: Event) -> ShapeError | None:
        """Handle a place where more than two edges meet, or two leave in one direction."""
        place = event.vertex
        for a, b in event.overlaps:
            same = self.ring_of[a.number] == self.ring_of[b.number]
            fault = "a ring doubles back on itself" if same else "two rings share a side"
            raise ShapeError(fault + " at {}", place)
        segments = event.arriving + event.leaving
        rings = {self.ring_of[segment.number] for segment in segments}
        if 2 * len(rings) != len(segments):
            raise ShapeError("a ring touches or crosses itself at {}", place)
        around = [self.ring_of[s.number] for s in event.leaving + event.arriving[::-1]]
        unclosed: list[int] = []
        for ring in around:
            if unclosed[-1:] == [ring]:
                unclosed.pop()
            else:
                unclosed.append(ring)
        if unclosed:
            raise ShapeError("two rings cross at {}", place)
        vertex = next(v for s in segments for v in self.edges[s.number] if v[0] == place)
        for segment in event.arriving:
            if segment.end != place:
                self.touches.setdefault(segment.number, []).append(vertex)
        first_of: dict[int, int] = {}
        for ring in sorted(rings):
            first = first_of.setdefault(self.rings[ring].polygon, ring)
            if first != ring:
                if self._group(first) == self._group(ring):
                    return ShapeError("rings that touch at {} cut the interior in two", place)
                self.groups[self._group(ring)] = self._group(first)
        return None

    def _group(self, ring: int) -> int:
        while self.groups[ring] != ring:
            self.groups[ring] = self.groups[self.groups[ring]]
            ring = self.groups[ring]
        return ring

    def _nesting(self, event: Event) -> ShapeError | None:
        """Check that going up the sweep line enters and leaves one polygon at a time."""
        inside = self._polygon_above(event.below.number) if event.below else None
        for segment in event.leaving:
            ring = self.rings[self.ring_of[segment.number]]
            entered = self._polygon_above(segment.number)
            if inside != (ring.polygon if entered is None else None):
                fault = (
                    "the hole at {} lies outside its shell or inside another hole"
                    if ring.is_hole
                    else "the shell at {} lies inside another polygon"
                )
                return ShapeError(fault, event.vertex)
            inside = entered
        return None

    def _polygon_above(self, edge: int) -> int | None:
        start, end = self.edges[edge]
        return self.rings[self.ring_of[edge]].polygon if start[0] < end[0] else None


def moved(polygons: Iterable[Polygon], position: Callable[[int], Point]) -> list[Polygon]:
    """The same rings, with each vertex at the position that its number gives."""
    return [[[(position(n), n) for _, n in ring] for ring in polygon] for polygon in polygons]


def polygon_dataset(polygons: Sequence[Polygon], grid: Grid) -> Dataset:
    """Store normalised polygons. Row numbers are left out when they equal the indices."""
    rings = [[*ring, ring[0]] for polygon in polygons for ring in polygon]
    xy = np.array([point for ring in rings for point, _ in ring], np.int64)
    rows = np.array([number for ring in rings for _, number in ring], np.int64)
    ends = np.zeros(len(xy), np.bool_)
    ends[np.cumsum([len(ring) for ring in rings]) - 1] = True
    implied = ((rows == np.arange(len(rows))) | ends).all()
    return Dataset("polygon", xy, ends, None if implied else rows, grid=grid)
