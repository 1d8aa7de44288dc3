"""Make datasets: from coordinates that are already on the grid, or from what a user has."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

import numpy as np
from numpy.typing import NDArray

from flashgeo._format import MAX_COORDINATE

from . import _graph, _polygon
from ._dataset import MISSING, Column, Dataset
from ._grid import Grid
from ._order import spatial_order
from .errors import InputError

GridPoints = Iterable[Sequence[int]] | NDArray[np.int64]


def from_grid_points(
    points: GridPoints,
    *,
    keep_order: bool = False,
    values: Mapping[str, Sequence[int | None]] | None = None,
) -> Dataset:
    """A point set on the identity grid. `values` gives each column's readings in input order."""
    xy = _grid_array(points)
    columns = []
    for name, cells in (values or {}).items():
        if len(cells) != len(xy) or any(abs(cell or 0) > MAX_COORDINATE for cell in cells):
            raise InputError(f"Column {name!r} needs one reading below 2^30 for each point.")
        readings = np.array([MISSING if cell is None else cell for cell in cells], np.int64)
        columns.append(Column(name, 0, 0, readings))
    return point_dataset(xy, columns, Grid(), keep_order)


def from_grid_polygons(polygons: Iterable[Iterable[GridPoints]]) -> Dataset:
    """Polygons on the identity grid, each a shell and then its holes, in any orientation."""
    numbers = count()
    numbered = [
        [[(point, next(numbers)) for point in _grid_list(ring)] for ring in polygon]
        for polygon in polygons
    ]
    if not numbered or not all(polygon and all(polygon) for polygon in numbered):
        raise InputError("The polygon is empty; give each ring at least 3 vertices.")
    try:
        return _polygon.polygon_dataset(_polygon.normalise(numbered), Grid())
    except _polygon.ShapeError as error:
        raise InputError(f"The polygon is not valid: {error.text(Grid())}; correct it.") from None


def from_grid_graph(points: GridPoints, edges: Iterable[Sequence[int]]) -> Dataset:
    """A plane graph on the identity grid. An edge is a pair of indices into `points`."""
    vertices, pairs = _grid_list(points), [(int(a), int(b)) for a, b in edges]
    if not all(0 <= end < len(vertices) for pair in pairs for end in pair):
        raise InputError("An edge names a vertex that does not exist; number them from 0.")
    try:
        return _graph.graph_dataset(vertices, _graph.normalise(vertices, pairs), Grid())
    except _polygon.ShapeError as error:
        raise InputError(f"The graph is not plane: {error.text(Grid())}; correct it.") from None


def point_dataset(
    xy: NDArray[np.int64], columns: Sequence[Column], grid: Grid, keep_order: bool
) -> Dataset:
    """Store points that are given in input order."""
    ends = np.zeros(len(xy), np.bool_)
    if keep_order:
        return Dataset("points", xy, ends, None, tuple(columns), grid)
    order = spatial_order(xy)
    ordered = tuple(replace(column, readings=column.readings[order]) for column in columns)
    return Dataset("points", xy[order], ends, order, ordered, grid)


def _grid_array(points: GridPoints) -> NDArray[np.int64]:
    xy = np.array(points if isinstance(points, np.ndarray) else list(points))
    if xy.size and (
        xy.shape[1:] != (2,)
        or xy.dtype.kind not in "iu"
        or xy.min() < 0
        or xy.max() > MAX_COORDINATE
    ):
        raise InputError("Grid coordinates must be pairs of integers from 0 to 2^30 - 1.")
    return xy.astype(np.int64).reshape(-1, 2)


def _grid_list(points: GridPoints) -> list[tuple[int, int]]:
    return [(x, y) for x, y in _grid_array(points).tolist()]
