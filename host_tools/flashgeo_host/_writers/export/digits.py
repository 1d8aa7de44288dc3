"""All of a dataset's positions, times and readings as text, a column at a time."""

from __future__ import annotations

from collections.abc import Iterable

from ..._model.dataset import MISSING, NO_TIME, Column, Dataset
from ..._model.projection import FIX_DECIMALS, Projection
from ..._model.times import format_time


def positions(dataset: Dataset) -> tuple[list[str], list[str]]:
    """The input's x and y, as `Grid.to_input` gives them. Fixes do not pass through the grid."""
    grid = dataset.grid
    if dataset.fixes is not None:
        (xs, ys), decimals = dataset.fixes.T.tolist(), FIX_DECIMALS
    else:
        xs, ys = (
            [origin + step for step in axis]
            for origin, axis in zip(grid.origin, dataset.xy.T.tolist(), strict=True)
        )
        decimals = grid.decimals
        if grid.projection:
            (xs, ys), decimals = _degrees(grid.projection, xs, ys), grid.projection.degree_decimals
    return [_text(x, decimals) for x in xs], [_text(y, decimals) for y in ys]


def readings(column: Column) -> list[str]:
    """A missing reading is empty."""
    return [
        "" if reading == MISSING else _text(column.offset + reading, column.decimals)
        for reading in column.readings.tolist()
    ]


def times(dataset: Dataset) -> list[str]:
    """An unknown time is empty."""
    if dataset.times is None:
        return [""] * len(dataset)
    fine = dataset.has_milliseconds
    return ["" if time == NO_TIME else format_time(time, fine) for time in dataset.times.tolist()]


def _degrees(projection: Projection, xs: list[int], ys: list[int]) -> tuple[list[int], list[int]]:
    """Longitudes and latitudes, in units of their last printed decimal."""
    unit = 10**projection.degree_decimals
    half_turn, pole = 180 * unit, 90 * unit

    def inverse(steps: list[int], centre: int, scale: int) -> Iterable[int]:
        below = scale * 10**FIX_DECIMALS
        return (_rounded(((n << projection.shift) + centre * scale) * unit, below) for n in steps)

    lons = inverse(xs, projection.lon0, projection.scale_x)
    lats = inverse(ys, projection.lat0, projection.scale_y)
    return (
        [x if abs(x) <= half_turn else (x + half_turn) % (2 * half_turn) - half_turn for x in lons],
        [max(-pole, min(y, pole)) for y in lats],
    )


def _rounded(above: int, below: int) -> int:
    """The nearest integer to a fraction, and the even one of two."""
    whole, rest = divmod(above, below)
    return whole + (2 * rest + whole % 2 > below)


def _text(integer: int, decimals: int) -> str:
    """`integer * 10**-decimals`, with no trailing zeros after the point."""
    if decimals <= 0:
        return str(integer * 10**-decimals)
    digits = str(abs(integer)).zfill(decimals + 1)
    text = f"{digits[:-decimals]}.{digits[-decimals:]}".rstrip("0").rstrip(".")
    return f"-{text}" if integer < 0 else text
