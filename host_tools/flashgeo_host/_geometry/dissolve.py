"""Join polygons that share sides, such as adjacent fields or the halves of a cut at 180 degrees."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from .polygon import Polygon, ShapeError, twice_area
from .sweep import CrossingError, Point, sweep

Edge = tuple[Point, Point]

_OVERLAP = "two polygons overlap at {}"


def dissolve(polygons: Sequence[Polygon]) -> list[Polygon]:
    """The exact union of polygons that are each normalised. Raises ShapeError if any overlap."""
    number_of = {point: n for polygon in polygons[::-1] for ring in polygon for point, n in ring}
    try:
        faces = _faces(list(_unshared(polygons)))
    except CrossingError as crossing:
        raise ShapeError(_OVERLAP, crossing.place) from None
    union = []
    for edges in faces:
        rings = [[(point, number_of[point]) for point in loop] for loop in _loops(edges)]
        union.append(sorted(rings, key=twice_area, reverse=True))
    return union


def _unshared(polygons: Sequence[Polygon]) -> Iterator[Edge]:
    """The parts of edges that no opposite edge cancels, found line by line."""
    lines: defaultdict[tuple[int, int, int], Counter[Point]] = defaultdict(Counter)
    for ring in (ring for polygon in polygons for ring in polygon):
        for (a, _), (b, _) in pairwise([*ring, ring[0]]):
            dx, dy = b[0] - a[0], b[1] - a[1]
            divisor = math.gcd(dx, dy) * (1 if a < b else -1)
            dx, dy = dx // divisor, dy // divisor
            changes = lines[dx, dy, dx * a[1] - dy * a[0]]
            changes[a] += 1
            changes[b] -= 1
    for changes in lines.values():
        forward = 0
        for a, b in pairwise(sorted(changes)):
            forward += changes[a]
            if abs(forward) > 1:
                raise ShapeError(_OVERLAP, a)
            if forward:
                yield (a, b) if forward > 0 else (b, a)


def _faces(edges: list[Edge]) -> list[list[Edge]]:
    """Split edges where others touch them, and group them by the connected area on their left."""
    groups = list(range(len(edges)))  # union-find over pieces of edges

    def find(piece: int) -> int:
        while groups[piece] != piece:
            groups[piece] = groups[groups[piece]]
            piece = groups[piece]
        return piece

    def has_interior_above(edge: int) -> bool:
        return edges[edge][0] < edges[edge][1]

    pieces = dict(enumerate(edges))
    current = list(range(len(edges)))  # the piece of each edge that the sweep line is on
    for event in sweep(edges):
        for side in (event.arriving, event.leaving):
            column = [s.number for s in (event.below, *side, event.above) if s]
            for lower, upper in pairwise(column):
                if has_interior_above(lower) == has_interior_above(upper):
                    raise ShapeError(_OVERLAP, event.vertex)
                if has_interior_above(lower):
                    groups[find(current[lower])] = find(current[upper])
            for edge in (
                s.number for s in side if side is event.arriving and s.end != event.vertex
            ):
                a, b = pieces[current[edge]]
                before, after = ((a, event.vertex), (event.vertex, b))[:: 1 if a < b else -1]
                pieces[current[edge]], pieces[len(groups)] = before, after
                current[edge] = len(groups)
                groups.append(len(groups))
    faces = defaultdict(list)
    for piece, ends in pieces.items():
        faces[find(piece)].append(ends)
    return list(faces.values())


def _loops(edges: list[Edge]) -> Iterator[list[Point]]:
    """The rings of one connected area. They touch like a tree, so any simple loop is a ring."""
    onward = defaultdict(list)
    for a, b in edges:
        onward[a].append(b)
    for start in list(onward):
        path = {start: 0}
        point = start
        while onward[point]:
            point = onward[point].pop()
            if point in path:
                loop = [path.popitem()[0] for _ in range(len(path) - path[point])]
                yield loop[::-1]
            path[point] = len(path)
