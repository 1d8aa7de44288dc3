"""Put a log of fixes on a grid, just as a board does when it opens one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import astuple, replace

import numpy as np
from numpy.typing import NDArray

from flashgeo._log.earth import better_centre, projection_at, samples
from flashgeo._log.fixes import MIDDLE
from flashgeo._store.format import MAX_COORDINATE

from .._model.dataset import Dataset
from .._model.grid import exact
from .._model.projection import FIX_DECIMALS, TOLERATED_DISTORTION, Projection
from .._model.records import project
from ..errors import InputError
from .fit import Query
from .wording import counted

Fix = tuple[int, int]

_DECIMALS = range(-1, 7)
_WORLD_DECIMALS = 1


def placed(
    log: Dataset, decimals: int | None, queries: Sequence[Query], notes: list[str]
) -> tuple[Dataset, Fix | None]:
    """The fixes that the grid holds, and its centre if a board must be told that.

    Where not all fit, a single query chooses the region.
    """
    assert log.fixes is not None and log.grid.projection
    header, around = log.grid.projection, None
    if decimals not in (None, *_DECIMALS):
        raise InputError("A geographic log needs --decimals from -1 to 6; give one of those.")
    moved = log
    if decimals is not None and decimals != log.grid.decimals:
        moved = _centred(log, (header.lon0, header.lat0), decimals)
    if len(_on_grid(moved)) < len(log):
        assert moved.grid.projection
        fixes = [(lon, lat) for lon, lat in log.fixes[samples(len(log))].tolist()]
        if centre := better_centre(astuple(moved.grid.projection), fixes, fixes):
            moved = _centred(log, centre, moved.grid.decimals)
    if len(_on_grid(moved)) < len(log) and len(queries) == 1:
        moved.grid.to_grid(*queries[0])  # which refuses what is no place on Earth
        lon, lat = (round(exact(angle) * 10**FIX_DECIMALS) for angle in queries[0])
        half_turn = 180 * 10**FIX_DECIMALS
        around = (lon + half_turn) % (2 * half_turn) - half_turn, lat
        moved = _centred(log, around, moved.grid.decimals)
    kept = _on_grid(moved)
    region = moved.take(kept) if len(kept) < len(log) else moved
    notes += _region_notes(region, len(log) - len(region))
    return region, around


def _centred(log: Dataset, centre: Fix, decimals: int) -> Dataset:
    assert log.fixes is not None
    lon, lat, scale_x, scale_y, shift, _, digits = projection_at(*centre, decimals)
    projection = Projection(lon, lat, scale_x, scale_y, shift, digits)
    grid = replace(log.grid, decimals=decimals, projection=projection)
    return replace(log, grid=grid, xy=project(log.fixes, grid))


def _on_grid(log: Dataset) -> NDArray[np.int64]:
    return np.flatnonzero(((log.xy > 0) & (log.xy < MAX_COORDINATE)).all(axis=1))


def _region_notes(region: Dataset, left_out: int) -> list[str]:
    grid, notes = region.grid, []
    assert grid.projection and region.fixes is not None
    if left_out:
        notes.append(
            f"Left out {counted(left_out, 'fix', 'fixes')} beyond the grid, which reaches "
            f"{float(MIDDLE * grid.step) / 1000:,.4g} km each way from "
            f"{grid.describe(MIDDLE, MIDDLE)}; --decimals {_WORLD_DECIMALS} holds the whole Earth."
        )
    if len(region):
        corners = region.xy.min(axis=0).tolist(), region.xy.max(axis=0).tolist()
        (west, south), (east, north) = (map(float, grid.to_input(*c, wrap=False)) for c in corners)
        error = grid.projection.distortion(south, north, east - west)
        if error > TOLERATED_DISTORTION:
            notes.append(f"So far from the grid's centre, distances may be off by {error:.1%}.")
    return notes
