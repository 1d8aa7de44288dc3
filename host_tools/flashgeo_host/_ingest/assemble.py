"""Turn what a reader found into a dataset of the kind that is wanted, noting every choice."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from .._geometry.dissolve import dissolve
from .._geometry.graph import graph_dataset, normalise_graph
from .._geometry.order import spatial_order
from .._geometry.polygon import Polygon, ShapeError, moved, normalise, polygon_dataset
from .._geometry.sweep import Point
from .._model.dataset import NO_TIME, Column, Dataset, Kind
from .._model.grid import Grid
from .._model.projection import FIX_DECIMALS
from .._model.times import SECOND, STORED
from ..errors import InputError
from .columns import pack_columns
from .fit import Fit, Query, decimals_of, fit_planar, scaled
from .fit_geographic import fit_geographic
from .readers.shapes import Shapes
from .span import check_kind, within_span
from .timestamps import read_times
from .wording import counted, quoted

NOUNS = {"points": "points", "polygon": "a polygon", "graph": "a graph"}


def assemble(
    shapes: Shapes, want: Sequence[Kind], queries: Sequence[Query], notes: list[str]
) -> Dataset:
    """Build the dataset, and append to `notes` what the user should know."""
    kind = _choose_kind(shapes, want)
    check_kind(kind, shapes.options)
    builder = _Builder(shapes, queries, notes)
    dataset = {"points": builder.points, "polygon": builder.polygon, "graph": builder.graph}[kind]()
    if not shapes.skipped:
        return dataset
    rows = np.arange(len(dataset), dtype=np.int64) if dataset.rows is None else dataset.rows
    return replace(dataset, rows=rows + np.searchsorted(shapes.skipped, rows, side="right"))


def _choose_kind(shapes: Shapes, want: Sequence[Kind]) -> Kind:
    if shapes.options.kind:
        return shapes.options.kind
    offered: list[Kind] = ["points"]
    if shapes.polygons:
        offered = ["polygon", "points", "graph"]
    elif shapes.lines:
        offered = ["points", "graph"] if shapes.is_track else ["graph", "points"]
    for kind in offered:
        if kind in want:
            return kind
    remedy = "use --as polygon to join them into a ring" if "polygon" in want else "give that"
    raise InputError(
        f"The input holds {'lines' if shapes.lines else 'points'}, and the operation needs "
        f"{' or '.join(NOUNS[kind] for kind in want)}; {remedy}."
    )


def point_dataset(
    xy: NDArray[np.int64],
    columns: Sequence[Column],
    grid: Grid,
    keep_order: bool,
    rows: NDArray[np.int64] | None = None,
    times: NDArray[np.int64] | None = None,
) -> Dataset:
    """Store points that are given in input order."""
    dataset = Dataset("points", xy, np.zeros(len(xy), np.bool_), rows, tuple(columns), grid)
    if times is not None:
        fine = bool((times[times != NO_TIME] % SECOND).any())
        dataset = replace(dataset, times=times, has_milliseconds=fine)
    return dataset if keep_order else dataset.take(spatial_order(xy))


def _times(shapes: Shapes, notes: list[str]) -> NDArray[np.int64] | None:
    """The time of each position, if any has one."""
    options = shapes.options
    if options.time == "":
        return None
    found = shapes.times or read_times(shapes.timestamps, options, notes)
    if found is None:
        if options.time is not None and not shapes.timestamps:
            raise InputError(
                f"The input has no times named {quoted(options.time)}; correct --time, or leave "
                "it out."
            )
        return None
    times = np.full(len(shapes.xs), NO_TIME, np.int64)
    times[: len(found)] = found
    return times


def _unstored_note(times: NDArray[np.int64]) -> list[str]:
    count = int(((times != NO_TIME) & ((times < STORED.start) | (times >= STORED.stop))).sum())
    subject = counted(count, "time lies", "times lie")
    return [f"{subject} outside 1970 to 2106; a dataset stores such as unknown."] if count else []


def _repeats(xy: NDArray[np.int64]) -> NDArray[np.int64]:
    """The indices of all points that share their position with another."""
    _, inverse, counts = np.unique(
        xy[:, 0] << 30 | xy[:, 1], return_inverse=True, return_counts=True
    )
    return np.flatnonzero(counts[inverse] > 1)


def count_distinct(xy: NDArray[np.int64]) -> int:
    """The number of different grid points, or of different fixes."""
    return len(np.unique((xy[:, 0] << 32) + xy[:, 1]))


def duplicates_note(xy: NDArray[np.int64]) -> list[str]:
    """The note on points that repeat an earlier one, if there are any."""
    count = len(xy) - count_distinct(xy)
    subject = counted(count, "duplicate point repeats", "duplicate points repeat")
    return [f"{subject} an earlier position; results use each position once."] if count else []


def merged_note(count: int) -> list[str]:
    """The note on points that rounding put on others, if there are any."""
    return [f"Rounding merged {counted(count, 'point')} into others."] if count else []


class _Builder:
    def __init__(self, shapes: Shapes, queries: Sequence[Query], notes: list[str]) -> None:
        self.shapes, self.options, self.queries, self.notes = shapes, shapes.options, queries, notes
        self.geographic = self._is_geographic()
        notes += shapes.all_notes()

    def _is_geographic(self) -> bool:
        shapes, chosen = self.shapes, self.options.geographic
        width, height = (
            max(min(axis, default=Decimal(0)).copy_abs(), max(axis, default=Decimal(0)))
            for axis in (shapes.xs, shapes.ys)
        )
        geographic, reason = shapes.geographic, shapes.reason
        if chosen is not None:
            geographic, reason = chosen, "as asked"
        elif geographic is None:
            geographic = width <= 180 and height <= 90
            reason = f"GeoJSON {'within' if geographic else 'beyond'} the range of degrees"
        reason = "; ".join(filter(None, [reason, shapes.axes]))
        if geographic and (width > 360 or height > 90):
            what = f"A latitude of {height}" if height > 90 else f"A longitude of {width}"
            raise InputError(
                f"{what} degrees is not on Earth ({reason}); check that x is the longitude, or "
                "use --planar."
            )
        if geographic:
            note = f"Coordinates are geographic ({reason}), and distances are in metres"
        else:
            note = f"Coordinates are planar ({reason})"
        if chosen is None and geographic:
            note += "; --planar takes them as they are"
        elif chosen is None and width <= 180 and height <= 90:
            note += "; --geographic takes them as longitude and latitude"
        self.notes.append(note + ".")
        return geographic

    def _fit(
        self, edges: Sequence[tuple[int, int]] | None, rows: NDArray[np.int64] | None = None
    ) -> Fit:
        xs, ys, decimals = self.shapes.xs, self.shapes.ys, self.options.decimals
        if rows is not None and len(rows) < len(xs):
            xs, ys = ([axis[row] for row in rows.tolist()] for axis in (xs, ys))
        if self.geographic:
            pairs = None if edges is None else np.array(edges, np.int64).reshape(-1, 2)
            fit = fit_geographic(xs, ys, pairs, decimals, self.queries)
        else:
            fit = fit_planar(xs, ys, decimals, self.queries)
        self.notes += fit.notes
        if fit.rounded:
            shared = _repeats(fit.xy).tolist()
            before = len({(xs[i], ys[i]) for i in shared})
            self.notes += merged_note(before - count_distinct(fit.xy[shared]))
        return fit

    def _unrounded(self, fit: Fit) -> tuple[list[Point], Grid]:
        """The input's own positions as integers, however many bits that takes."""
        if not fit.rounded and not self.geographic:
            return _points(fit), fit.grid
        xs, ys = self.shapes.xs, self.shapes.ys
        decimals = max(decimals_of(xs, ys), FIX_DECIMALS)
        east = list(scaled(xs, decimals))
        if projection := fit.grid.projection:
            turn = 360 * 10**decimals
            west = projection.lon0 * 10 ** (decimals - FIX_DECIMALS) - turn // 2
            east = [west + (lon - west) % turn for lon in east]
        return list(zip(east, scaled(ys, decimals), strict=True)), Grid((0, 0), decimals)

    def _rings(self) -> list[range]:
        return [ring for polygon in self.shapes.polygons for ring in polygon]

    def points(self) -> Dataset:
        shapes = self.shapes
        if shapes.polygons or (shapes.lines and not shapes.is_track):
            whole = "polygon" if shapes.polygons else "lines"
            self.notes.append(f"The vertices of the {whole} are used as points.")
        rows, times = np.arange(len(shapes.xs), dtype=np.int64), _times(shapes, self.notes)
        if not len(rows):
            self.notes.append("The input holds no points.")
        elif self.options.has_span:
            rows = within_span(times, self.options, self.notes)
        fit = self._fit(None, rows)
        xy, columns = fit.xy, pack_columns(shapes.values, rows, self.options.values, self.notes)
        if closing := self._closing(xy, rows):
            kept = np.isin(rows, closing, invert=True)
            xy, rows = xy[kept], rows[kept]
            columns = [replace(column, readings=column.readings[kept]) for column in columns]
        self.notes += duplicates_note(xy)
        if times is not None:
            times = times[rows]
            self.notes += _unstored_note(times)
        numbers = rows if len(rows) < len(shapes.xs) else None
        return point_dataset(xy, columns, fit.grid, self.options.keep_order, numbers, times)

    def _closing(self, xy: NDArray[np.int64], rows: NDArray[np.int64]) -> list[int]:
        """The last vertex of each ring that only repeats its first. `xy` are those of `rows`."""
        places = np.full((len(self.shapes.xs), 2), -1, np.int64)
        places[rows] = xy
        return [
            r[-1] for r in self._rings() if len(r) > 1 and (places[r[0]] == places[r[-1]]).all()
        ]

    def polygon(self) -> Dataset:
        shapes = self.shapes
        if not shapes.xs:
            raise InputError("The input holds no positions; give one that holds a polygon.")
        if not shapes.polygons:
            self._join_into_rings()
        self._drop_all_but_polygons()
        fit = self._fit([edge for ring in self._rings() for edge in pairwise([*ring, ring[0]])])
        exact, exact_grid = self._unrounded(fit)
        polygons = [[[(exact[i], i) for i in ring] for ring in rings] for rings in shapes.polygons]
        try:
            polygons = self._valid(polygons)
        except ShapeError as error:
            select = ", or choose one feature with --select" if len(set(shapes.owners)) > 1 else ""
            raise InputError(
                f"The polygon is not valid: {error.text(exact_grid)}; correct it{select}."
            ) from None
        if exact_grid is not fit.grid:
            try:
                polygons = normalise(moved(polygons, _points(fit).__getitem__))
            except ShapeError as error:
                raise self._spoilt("polygon", error, fit) from None
        ends = [(ring[i - 1], ring[i]) for ring in self._rings() for i in range(1, len(ring))]
        if repeated := sum(exact[a] == exact[b] for a, b in ends):
            self.notes.append(
                f"Left out {counted(repeated, 'repeated vertex', 'repeated vertices')}."
            )
        return polygon_dataset(polygons, fit.grid)

    def _join_into_rings(self) -> None:
        shapes = self.shapes
        rings = [line for line in shapes.lines if isinstance(line, range) and line]
        if shapes.lines and not rings:
            raise InputError("A list of edges cannot be read as a polygon; give GeoJSON or WKT.")
        shapes.polygons = [[ring] for ring in rings or [range(len(shapes.xs))]]
        shapes.owners = list(range(len(shapes.polygons)))

    def _drop_all_but_polygons(self) -> None:
        """Keep other features from shaping the grid, while every vertex keeps its number."""
        shapes = self.shapes
        first = self._rings()[0][0]
        others = set(range(len(shapes.xs))).difference(*self._rings())
        for index in others:
            shapes.xs[index], shapes.ys[index] = shapes.xs[first], shapes.ys[first]
        if others:
            self.notes.append(f"Left out {counted(len(others), 'position')} of points and lines.")

    def _valid(self, polygons: list[Polygon]) -> list[Polygon]:
        """Normalise the polygons, joining separate features, and the halves of a cut, that abut."""
        try:
            return normalise(polygons)
        except ShapeError:
            is_cut = self.geographic and {-180, 180} <= set(self.shapes.xs)
            if len(set(self.shapes.owners)) == 1 and not is_cut:
                raise
        union = dissolve([normalise([polygon])[0] for polygon in polygons])
        self.notes.append(
            f"Joined {len(polygons):,} polygons along their shared sides into {len(union):,}."
        )
        return normalise(union)

    def graph(self) -> Dataset:
        shapes = self.shapes
        paths = [*shapes.lines, *([*ring, ring[0]] for ring in self._rings())]
        edges = [edge for path in paths for edge in pairwise(path)]
        fit = self._fit(edges if edges else None)
        exact, exact_grid = self._unrounded(fit)
        try:
            graph = normalise_graph(exact, edges)
        except ShapeError as error:
            raise InputError(
                f"The graph is not plane: {error.text(exact_grid)}; add a vertex there, or use "
                "only the vertices with --as points."
            ) from None
        if graph.splits:
            self.notes.append(
                f"Split edges at {counted(graph.splits, 'vertex', 'vertices')} inside them."
            )
        if graph.dropped:
            self.notes.append(
                f"Merged {counted(graph.dropped, 'edge')} of no length or along another."
            )
        points = _points(fit)
        if exact_grid is not fit.grid:
            try:
                graph = normalise_graph(points, graph.edges)
            except ShapeError as error:
                raise self._spoilt("graph", error, fit) from None
        return graph_dataset(points, graph, fit.grid)

    def _spoilt(self, noun: str, error: ShapeError, fit: Fit) -> InputError:
        step = f"{float(fit.grid.step):g}{' m' if self.geographic else ''}"
        return InputError(
            f"The {noun} is valid as given, but after rounding to a grid of {step}, "
            f"{error.text(fit.grid)}; simplify it there."
        )


def _points(fit: Fit) -> list[Point]:
    return [(x, y) for x, y in fit.xy.tolist()]
