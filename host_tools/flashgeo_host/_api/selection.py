"""The records of an input that the reading options choose, with every digit that it has."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from .._ingest import readers
from .._ingest.fit import decimals_of, scaled
from .._ingest.options import ReadOptions
from .._ingest.pack import load
from .._ingest.readers.shapes import Shapes
from .._model.dataset import Dataset
from .._model.projection import FIX_DECIMALS

# Notes on what an operation would make of the records, and on a grid that they do not pass through.
_OF_RESULTS = re.compile("duplicate point|projection distorts|in one piece|grid reaches only")
_OF_THE_GRID = re.compile("Degrees are rounded|Rounding merged")


def select(source: object, reading: ReadOptions, notes: list[str]) -> Dataset:
    """Read a source of the host as an operation would, but keep fixes off the grid."""
    found = readers.read(source, reading)
    if isinstance(found, Dataset) and found.is_log and reading.kind == "points":
        reading = replace(reading, kind=None)  # which would put the fixes on a grid
    loaded = load(found, reading)
    dataset, told = loaded.dataset, [it for it in loaded.notes if not _OF_RESULTS.search(it)]
    if isinstance(found, Shapes) and reading.decimals is None and _are_fixes(found, dataset):
        dataset = replace(dataset, fixes=_fixes(found, dataset))
        told = [note for note in told if not _OF_THE_GRID.match(note)]
    notes += told
    return dataset


def _are_fixes(shapes: Shapes, dataset: Dataset) -> bool:
    is_on_earth = dataset.kind == "points" and dataset.grid.geographic
    return is_on_earth and decimals_of(shapes.xs, shapes.ys) <= FIX_DECIMALS


def _fixes(shapes: Shapes, dataset: Dataset) -> NDArray[np.int64]:
    """The records' degrees as they were read, which no grid keeps across a continent."""
    axes = [[*scaled(axis, FIX_DECIMALS)] for axis in (shapes.xs, shapes.ys)]
    fixes: NDArray[np.int64] = np.array(axes, np.int64).T
    half_turn = 180 * 10**FIX_DECIMALS
    fixes[:, 0] -= 2 * half_turn * np.sign(fixes[:, 0]) * (abs(fixes[:, 0]) > half_turn)
    if dataset.rows is not None:
        skipped_rows = np.arange(len(shapes.skipped)) + shapes.skipped
        fixes = fixes[dataset.rows - np.searchsorted(skipped_rows, dataset.rows)]
    return fixes
