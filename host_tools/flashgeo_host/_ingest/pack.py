"""Make datasets: from coordinates that are already on the grid, or from what a user has."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
from numpy.typing import NDArray

from flashgeo._store.format import MAX_COORDINATE

from .._geometry.graph import graph_dataset, normalise_graph
from .._geometry.polygon import ShapeError, normalise, polygon_dataset
from .._geometry.sweep import Point
from .._model.dataset import KINDS, MISSING, Column, Dataset, Kind
from .._model.grid import MAX_EXPONENT, Grid, Number
from ..errors import InputError
from .adopt import adopt
from .assemble import assemble, point_dataset
from .fit import Query, reaches
from .options import ReadOptions
from .readers import read
from .region import Fix, placed
from .span import span_of
from .wording import quoted

GridPoints = Iterable[Sequence[int]] | NDArray[np.int64]


@dataclass(frozen=True)
class Loaded:
    """A dataset, the sentences that tell the user how it was made, and the queries on its grid."""

    dataset: Dataset
    notes: list[str]
    queries: list[Point]
    around: Fix | None = None
    """Where a board must centre a log of fixes to get the same records."""


def load(
    source: object,
    options: ReadOptions | None = None,
    *,
    want: Iterable[Kind] = KINDS,
    include: Iterable[Query] = (),
    to_compute: bool = False,
) -> Loaded:
    """Read any input of docs/input.md as one of the kinds in `want`.

    The query points in `include` make the grid finer or wider. Any rounding is noted. A log of
    fixes stays whole, unless it is `to_compute` on: then only those that a grid holds are left.
    """
    options, kinds, queries = options or ReadOptions(), tuple(want), list(include)
    _check_options(options, kinds)
    found = read(source, options)
    notes: list[str] = []
    if isinstance(found, Dataset):
        dataset = adopt(found, options, kinds, queries, notes)
    else:
        dataset = assemble(found, kinds, queries, notes)
    around = None
    if to_compute and dataset.fixes is not None:
        dataset, around = placed(dataset, options.decimals, queries, notes)
    if dataset.columns and options.values is None:
        notes.append(f"Value columns: {', '.join(quoted(c.name) for c in dataset.columns)}.")
    return Loaded(dataset, notes, locate_all(dataset, queries, notes), around)


def locate_all(dataset: Dataset, queries: Iterable[Query], notes: list[str]) -> list[Point]:
    """The grid point of each query. Any that moves is added to `notes`."""
    located = [locate(dataset, x, y) for x, y in queries]
    notes += [note for _, note in located if note]
    return [point for point, _ in located]


def locate(dataset: Dataset, x: Number, y: Number) -> tuple[Point, str | None]:
    """The grid point of a query, and a note if that moves it. Refuses one that is out of range."""
    grid = dataset.grid
    point, moved_by = grid.to_grid(x, y)
    corners = dataset.xy if len(dataset) else np.zeros((1, 2), np.int64)
    if not reaches(point, corners.min(axis=0).tolist(), corners.max(axis=0).tolist()):
        raise InputError(
            f"The point ({x}, {y}) is too far from the data for a grid of 30 bits; give a nearer "
            f"one, or read the input with --decimals below {grid.decimals}."
        )
    if not moved_by:
        return point, None
    return point, (
        f"The point ({x}, {y}) is moved by {moved_by:.3g}{' m' if grid.geographic else ''} to "
        f"{grid.describe(*point)}, the nearest on the dataset's grid."
    )


def _check_options(options: ReadOptions, want: Sequence[Kind]) -> None:
    if options.kind is not None and options.kind not in want:
        raise InputError(
            f"The operation does not take {quoted(options.kind)}; give --as {' or '.join(want)}."
        )
    span_of(options)
    if options.decimal_mark not in (None, ".", ","):
        raise InputError(
            f"{quoted(options.decimal_mark)} is no decimal mark; give a point or a comma."
        )
    if options.decimals is not None and abs(options.decimals) > MAX_EXPONENT:
        raise InputError(
            f"--decimals is out of range; give a number from -{MAX_EXPONENT} to {MAX_EXPONENT}."
        )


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
        return polygon_dataset(normalise(numbered), Grid())
    except ShapeError as error:
        raise InputError(f"The polygon is not valid: {error.text(Grid())}; correct it.") from None


def from_grid_graph(points: GridPoints, edges: Iterable[Sequence[int]]) -> Dataset:
    """A plane graph on the identity grid. An edge is a pair of indices into `points`."""
    vertices, pairs = _grid_list(points), [(int(a), int(b)) for a, b in edges]
    if not all(0 <= end < len(vertices) for pair in pairs for end in pair):
        raise InputError("An edge names a vertex that does not exist; number them from 0.")
    try:
        return graph_dataset(vertices, normalise_graph(vertices, pairs), Grid())
    except ShapeError as error:
        raise InputError(f"The graph is not plane: {error.text(Grid())}; correct it.") from None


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
