"""Choose the projection for longitudes and latitudes, and put them on its grid."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._model.grid import Grid
from .._model.projection import FIX_DECIMALS, TOLERATED_DISTORTION, Projection, metres_per_degree
from ..errors import InputError
from .fit import Axis, Fit, Query, decimals_of, reaches, scaled, step_text, too_fine

_MIDDLE = 1 << 29
_USUAL_DECIMALS = 3  # millimetres: every fix stays distinct, and the grid is 1,073 km across
_WORLD_DECIMALS = 1
_COARSEST, _FINEST = -2, 9
_SURVEY_DECIMALS = 9
_WIDE_GAP = 60  # degrees; data with no wider gap goes round the world, and is cut as maps are


@dataclass(frozen=True)
class _Area:
    """The data's bounds in degrees. `east` is beyond 180 if they cross the antimeridian."""

    west: float
    east: float
    south: float
    north: float

    @property
    def centre(self) -> tuple[int, int]:
        lon = ((self.west + self.east) / 2 + 180) % 360 - 180
        return round(lon * 10**FIX_DECIMALS), round(
            (self.south + self.north) / 2 * 10**FIX_DECIMALS
        )

    @property
    def metres(self) -> tuple[float, float]:
        return metres_per_degree((self.south + self.north) / 2)

    def half_size(self, decimals: int) -> tuple[int, int]:
        """Grid steps from the centre to the sides, with room for the rounding of degrees."""
        spans = self.east - self.west, self.north - self.south
        x, y = (
            math.ceil((span / 2 + 2 * 10.0**-FIX_DECIMALS) * metres * 10.0**decimals) + 2
            for span, metres in zip(spans, self.metres, strict=True)
        )
        return x, y

    def fits(self, decimals: int) -> bool:
        return max(self.half_size(decimals)) < _MIDDLE

    def distinct_decimals(self, decimals: int) -> int:
        """The most decimals of a degree that a grid always gives back."""
        return math.floor(math.log10(min(self.metres) * 0.999) + decimals)

    def grid(self, decimals: int, digits: int) -> Grid:
        """The grid for degrees that have `digits` decimals."""
        distinct = self.distinct_decimals(decimals)
        printed = distinct if digits <= distinct else distinct + 1
        north = math.ceil(math.log10(self.metres[1]) + decimals)
        if digits > distinct:  # near a pole, the latitude still deserves its digits
            printed = max(printed, min(north, digits))
        printed = max(0, min(printed, max(FIX_DECIMALS, digits)))
        projection = Projection.centred(*self.centre, decimals, printed)
        return Grid((-_MIDDLE, -_MIDDLE), decimals, projection)


def fit_geographic(
    lons: Axis,
    lats: Axis,
    edges: NDArray[np.int64] | None,
    decimals: int | None,
    queries: Sequence[Query],
) -> Fit:
    """Project degrees. `edges` are the pairs of positions that a polygon or a graph joins."""
    degrees = np.array([np.fromiter(map(float, axis), np.float64) for axis in (lons, lats)])
    area = _Area(0, 0, 0, 0)
    if lons:
        area = _Area(*_longitudes(degrees[0], edges), degrees[1].min(), degrees[1].max())
    digits = decimals_of(lons, lats)
    # Fences keep the usual grid: a live fix far outside one must still be in range.
    surveyed = edges is None and FIX_DECIMALS < digits <= _SURVEY_DECIMALS
    choices = _choices(area, digits, surveyed, decimals)
    grid = next((grid for grid in choices if _serves(grid, area, queries)), choices[0])
    projection = grid.projection
    assert projection is not None
    fixes = (np.fromiter(scaled(axis, projection.fix_decimals), np.int64) for axis in (lons, lats))
    steps = np.array(projection.forward(*fixes), np.int64)
    error = _largest_error(projection, steps, degrees)
    rounded = digits > projection.degree_decimals or error > 1e-6
    notes = _area_notes(area, projection)
    if rounded:
        notes.append(
            f"Degrees are rounded to {step_text(projection.degree_decimals)}, on a grid of "
            f"{float(grid.step):g} m; the largest error is {error:.3g} m."
        )
    if decimals is None and grid.decimals > _USUAL_DECIMALS:
        reach = float(_MIDDLE * grid.step) / 1000
        notes.append(
            f"To keep every digit, the grid reaches only {reach:.3g} km "
            f"from its centre; --decimals {_USUAL_DECIMALS} suits queries from farther away."
        )
    return Fit(grid, np.ascontiguousarray(steps.T) + _MIDDLE, rounded, notes)


def _choices(area: _Area, digits: int, surveyed: bool, decimals: int | None) -> list[Grid]:
    """The grids to try, best first. The later ones reach farther, and the last everywhere."""
    fitting = [d for d in range(_FINEST, _COARSEST - 1, -1) if area.fits(d)]
    if decimals is not None:
        if decimals > fitting[0]:
            raise too_fine(decimals, fitting[0])
        if decimals < _COARSEST:
            raise InputError(f"Geographic data needs --decimals {_COARSEST} or more; give that.")
        return [area.grid(decimals, min(digits, _SURVEY_DECIMALS))]
    fix = min(digits, FIX_DECIMALS)

    def keeping(wanted: int) -> list[int]:
        return [d for d in fitting if area.distinct_decimals(d) >= wanted]

    usual = min(max([_USUAL_DECIMALS, *keeping(fix)[-1:]]), fitting[0])
    grids = [area.grid(d, digits) for d in keeping(digits)[-1:] if surveyed]
    return grids + [area.grid(d, fix) for d in range(usual, min(usual, _WORLD_DECIMALS) - 1, -1)]


def _serves(grid: Grid, area: _Area, queries: Sequence[Query]) -> bool:
    half = area.half_size(grid.decimals)
    low, high = [_MIDDLE - size for size in half], [_MIDDLE + size for size in half]
    return all(reaches(grid.to_grid(*query)[0], low, high) for query in queries)


def _longitudes(lons: NDArray[np.float64], edges: NDArray[np.int64] | None) -> tuple[float, float]:
    """The west and east ends of the data, taking each edge the short way round."""
    starts = stops = np.where(abs(lons) > 180, (lons + 180) % 360 - 180, lons)
    if edges is not None:
        low, high = starts[edges].min(axis=1), starts[edges].max(axis=1)
        wraps = high - low > 180
        starts = np.concatenate([starts, np.where(wraps, high, low), np.full(wraps.sum(), -180)])
        stops = np.concatenate([stops, np.where(wraps, 180, high), low[wraps]])
    order = np.argsort(starts)
    starts, stops = starts[order], np.maximum.accumulate(stops[order])
    gaps, outer = starts[1:] - stops[:-1], 360 - (stops[-1] - starts[0])
    widest = gaps.max(initial=0)
    if widest > outer and (widest >= _WIDE_GAP or outer < 1e-6):
        after = int(gaps.argmax())
        return float(starts[after + 1]), float(stops[after] + 360)
    if edges is not None and outer < 1e-6:
        raise InputError(
            "The shape goes all the way round the Earth, so no local projection holds it; "
            "project it first, or use --planar."
        )
    return float(starts[0]), float(stops[-1])


def _largest_error(
    projection: Projection, steps: NDArray[np.int64], degrees: NDArray[np.float64]
) -> float:
    """The farthest, in metres, that a position is printed from where the input has it."""
    scale = np.array([[projection.scale_x], [projection.scale_y]]) / 2.0**projection.shift
    printed = (steps / scale + [[projection.lon0], [projection.lat0]]) / 10**FIX_DECIMALS
    east, north = np.round(printed, projection.degree_decimals) - degrees
    east = (east - 360 * np.round(east / 360)) * np.cos(np.radians(degrees[1]))
    return float(np.hypot(east, north).max(initial=0)) * metres_per_degree(0)[0]


def _area_notes(area: _Area, projection: Projection) -> list[str]:
    notes = []
    if area.east > 180 > area.west:
        notes.append("The data crosses the antimeridian, and is projected in one piece.")
    distortion = projection.distortion(area.south, area.north, area.east - area.west)
    if distortion > TOLERATED_DISTORTION:
        figure = f"up to {distortion:.1%}" if distortion < 100 else "more than 10,000%"
        notes.append(
            f"Over so large an area the projection distorts distances by {figure}; for true "
            "distances, split the data or project it first."
        )
    return notes
