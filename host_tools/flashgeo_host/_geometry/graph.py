"""Bring a plane graph into the form that a dataset stores, and refuse edges that cross."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .._model.dataset import Dataset
from .._model.grid import Grid
from .order import spatial_order
from .polygon import ShapeError
from .sweep import CrossingError, Point, sweep

Edge = tuple[int, int]

_CELL_BITS = 6


@dataclass(frozen=True)
class PlaneGraph:
    """Edges that meet only at their ends. Of vertices at one position, the first stands for all."""

    edges: list[Edge]
    lone: list[int]
    splits: int
    """The number of times that an edge was split at a vertex inside it."""
    dropped: int
    """The number of edges that had no length or ran along another."""


def normalise_graph(points: Sequence[Point], edges: Sequence[Edge]) -> PlaneGraph:
    """Split edges at the vertices inside them and drop repeats. Raises ShapeError at a crossing."""
    number_of = {point: number for number, point in reversed(list(enumerate(points)))}
    proper = [(a, b) for a, b in edges if points[a] != points[b]]
    pieces: list[Edge] = []
    lone: list[int] = []
    splits, dropped = 0, len(edges) - len(proper)
    last_vertex: dict[int, int] = {}
    try:
        for event in sweep([(points[a], points[b]) for a, b in proper], number_of):
            vertex = number_of[event.vertex]
            for segment in event.arriving:
                pieces.append((last_vertex.pop(segment.number), vertex))
                splits += segment.end != event.vertex
            for segment in event.leaving:
                last_vertex[segment.number] = vertex
            dropped += len(event.overlaps)
            if not event.arriving and not event.leaving:
                lone.append(vertex)
    except CrossingError as crossing:
        raise ShapeError("two edges cross at {}", crossing.place) from None
    return PlaneGraph(pieces, lone, splits, dropped)


def graph_dataset(points: Sequence[Point], graph: PlaneGraph, grid: Grid) -> Dataset:
    """Store a normalised graph, with each record's vertex number as its row."""
    xy = np.array(points, np.int64).reshape(-1, 2)
    edges = graph.edges + [(vertex, vertex) for vertex in graph.lone]
    middles = xy[np.array(edges, np.int64).reshape(-1, 2)].sum(axis=1) // 2
    chains = list(_chains([edges[index] for index in spatial_order(middles).tolist()]))
    rows = np.array([vertex for chain in chains for vertex in chain], np.int64)
    ends = np.zeros(len(rows), np.bool_)
    ends[np.cumsum([len(chain) for chain in chains], dtype=np.int64) - 1] = True
    return Dataset("graph", xy[rows], ends, rows, grid=grid)


def _chains(edges: list[Edge]) -> Iterator[list[int]]:
    """Join edges, given in k-d order, into chains. An edge from a vertex to itself stays alone.

    A chain follows an outline wherever it leads, but at a junction it only takes an edge of the
    k-d cell in which it began. So the records of a mesh stay as local as those of a point set.
    """
    unused: dict[int, dict[int, None]] = {}
    for number, edge in enumerate(edges):
        for vertex in edge:
            unused.setdefault(vertex, {})[number] = None
    on_outline = {vertex for vertex, numbers in unused.items() if len(numbers) == 2}

    def take(number: int, vertex: int) -> int:
        a, b = edges[number]
        del unused[a][number], unused[b][number]
        return a + b - vertex

    def walk(vertex: int, cell: int) -> Iterable[int]:
        yield vertex
        while (number := next(iter(unused[vertex]), None)) is not None:
            if vertex not in on_outline and number >> _CELL_BITS != cell:
                break
            vertex = take(number, vertex)
            yield vertex

    for number, (a, b) in enumerate(edges):
        if a == b:
            yield [a]
        elif number in unused[a]:
            take(number, a)
            ahead = list(walk(b, number >> _CELL_BITS))
            yield list(walk(a, number >> _CELL_BITS))[::-1] + ahead
