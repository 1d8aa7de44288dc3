"""Take a packed dataset or a log as input."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from .._geometry.graph import normalise_graph
from .._geometry.polygon import Polygon, ShapeError, normalise, twice_area
from .._model.dataset import Dataset, Kind
from .._model.grid import scaled_decimal
from .._model.projection import FIX_DECIMALS
from ..errors import InputError
from .assemble import NOUNS, count_distinct, duplicates_note, merged_note, point_dataset
from .columns import find_column
from .fit import Query
from .fit_geographic import fit_geographic
from .options import ReadOptions
from .span import check_kind, narrowed
from .wording import counted


def adopt(
    dataset: Dataset,
    options: ReadOptions,
    want: Sequence[Kind],
    queries: Sequence[Query],
    notes: list[str],
) -> Dataset:
    """The dataset as it stands, unless it must be narrowed, or packed anew as points."""
    _check_grid(dataset, options, notes)
    if dataset.torn_bytes:
        size = counted(dataset.torn_bytes, "byte")
        notes.append(f"Left out a torn tail of {size}, from a write that was cut short.")
    packs_anew = dataset.is_log and options.kind == "points"
    dataset = _as_kind(dataset, [options.kind] if options.kind else want, options, notes)
    check_kind(dataset.kind, options)
    if options.has_span:
        dataset = narrowed(dataset, options, notes)
    if options.time == "":
        dataset = replace(dataset, times=None, has_milliseconds=False)
    if packs_anew:
        dataset = _packed_anew(dataset, options, queries, notes)
    if dataset.kind == "points":
        notes += duplicates_note(dataset.xy if dataset.fixes is None else dataset.fixes)
    if options.values is None:
        return dataset
    by_name = {column.name: column for column in dataset.columns}
    names = dict.fromkeys(find_column(by_name, name) for name in options.values)
    return replace(dataset, columns=tuple(by_name[name] for name in names))


def _check_grid(dataset: Dataset, options: ReadOptions, notes: list[str]) -> None:
    """Refuse options that ask for another grid. A log of fixes can be put on any."""
    grid = dataset.grid
    system = "geographic" if grid.geographic else "planar"
    is_other_step = dataset.fixes is None and options.decimals not in (None, grid.decimals)
    if is_other_step or options.geographic not in (None, grid.geographic):
        raise InputError(
            f"The dataset is already packed as {system} with --decimals {grid.decimals}; pack its "
            "source again to change that."
        )
    notes.append(f"Coordinates are {system} (as the dataset was written).")


def _as_kind(
    dataset: Dataset, want: Sequence[Kind], options: ReadOptions, notes: list[str]
) -> Dataset:
    if dataset.kind in want:
        _check_geometry(dataset)
        return dataset
    if "points" not in want:
        raise InputError(
            f"The dataset holds {NOUNS[dataset.kind]}, and the operation needs "
            f"{' or '.join(NOUNS[kind] for kind in want)}; give that."
        )
    notes.append(f"The vertices of the {dataset.kind} are used as points.")
    first = np.sort(np.unique(dataset.xy, axis=0, return_index=True)[1])
    rows = first if dataset.rows is None else dataset.rows[first]
    columns = [replace(column, readings=column.readings[first]) for column in dataset.columns]
    return point_dataset(dataset.xy[first], columns, dataset.grid, options.keep_order, rows)


def _packed_anew(
    log: Dataset, options: ReadOptions, queries: Sequence[Query], notes: list[str]
) -> Dataset:
    """A log as a packed dataset. Fixes get a grid that holds them all."""
    xy, grid = log.xy, log.grid
    if log.fixes is not None:
        lons, lats = (
            [scaled_decimal(angle, FIX_DECIMALS) for angle in axis] for axis in log.fixes.T.tolist()
        )
        fit = fit_geographic(lons, lats, None, options.decimals, queries)
        xy, grid = fit.xy, fit.grid
        notes += fit.notes + merged_note(count_distinct(log.fixes) - count_distinct(xy))
    return point_dataset(xy, log.columns, grid, options.keep_order, log.rows, log.times)


def _check_geometry(dataset: Dataset) -> None:
    """Refuse chains that break the format's rules, as another program's file might."""
    points, chains = dataset.points if dataset.chains else [], dataset.chains
    try:
        if dataset.kind == "polygon":
            polygons: list[Polygon] = []
            for chain in chains:
                ring = [(points[index], dataset.row(index)) for index in chain[:-1]]
                if not polygons or twice_area(ring) > 0:
                    polygons.append([])
                polygons[-1].append(ring)
            sound = normalise(polygons) == polygons
        else:
            graph = normalise_graph(points, [edge for chain in chains for edge in pairwise(chain)])
            sound = not graph.splits and not graph.dropped
        fault = "" if sound else "its edges are not in the stored form"
    except ShapeError as error:
        fault = error.text(dataset.grid)
    if fault:
        raise InputError(f"The dataset is not valid: {fault}; pack its source again.")
