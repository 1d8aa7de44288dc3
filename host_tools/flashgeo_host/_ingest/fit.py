"""Choose the grid for planar input, and put exact decimals on it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from flashgeo._store.format import MAX_COORDINATE

from .._geometry.sweep import Point
from .._model.grid import MAX_EXPONENT, Grid, Number, exact, scaled_decimal
from ..errors import InputError

Axis = Sequence[Decimal]
Query = tuple[Number, Number]

EXACT = Context(MAX_PREC, Emin=MIN_EMIN, Emax=MAX_EMAX)
"""Arithmetic that never rounds, whatever the caller's decimal context."""

_MAX_ORIGIN = 1 << 62
_KEPT_DIGITS = 6  # of the data's width or height, however far a query lies


@dataclass(frozen=True)
class Fit:
    """Positions on a grid, and what the user should know of how they got there."""

    grid: Grid
    xy: NDArray[np.int64]
    rounded: bool
    notes: list[str]


def scaled(values: Axis, decimals: int) -> Iterator[int]:
    """Each value times `10**decimals`, rounded half to even."""
    return (round(value.scaleb(decimals, EXACT)) for value in values)


def decimals_of(*axes: Axis) -> int:
    """The fewest decimals, 0 or more, that write every value exactly."""
    decimals, unit = 0, 1
    for axis in axes:
        for value in axis:
            denominator = value.as_integer_ratio()[1]
            while unit % denominator:
                decimals, unit = decimals + 1, unit * 10
    return decimals


def finest_decimals(ranges: Sequence[Axis], wanted: int) -> int:
    """The most decimals, up to `wanted`, at which each range (low, high) fits in 30 bits."""
    decimals = min(wanted, MAX_EXPONENT)
    while True:
        bounds = [tuple(scaled(bound, decimals)) for bound in ranges]
        if all(b - a <= MAX_COORDINATE and max(-a, b) < _MAX_ORIGIN for a, b in bounds):
            return decimals
        decimals -= 1


def reaches(point: Point, low: Sequence[int], high: Sequence[int]) -> bool:
    """Whether a board can compute with a query point beside data between two corners."""
    return all(
        max(abs(value), abs(value - a), abs(value - b)) <= MAX_COORDINATE
        for value, a, b in zip(point, low, high, strict=True)
    )


def fit_planar(xs: Axis, ys: Axis, decimals: int | None, queries: Sequence[Query]) -> Fit:
    """Keep the input's decimals if they fit, and else as many as do."""
    ranges = [(min(axis), max(axis)) if axis else (Decimal(0), Decimal(0)) for axis in (xs, ys)]
    needed = decimals_of(xs, ys)
    if decimals is None:
        own = finest_decimals(ranges, needed)
        finest = finest_decimals(ranges, max([own, *map(_query_decimals, queries)]))
        choices = range(finest, _coarsest(ranges, own) - 1, -1)
    else:
        if (finest := finest_decimals(ranges, decimals)) < decimals:
            raise too_fine(decimals, finest)
        own, choices = decimals, range(decimals, decimals + 1)
    grid = _serving(ranges, choices, queries) or next(_grids(ranges, own))
    xy = np.empty((len(xs), 2), np.int64)
    for axis, values in enumerate((xs, ys)):
        xy[:, axis] = np.fromiter(scaled(values, grid.decimals), np.int64) - grid.origin[axis]
    if grid.decimals >= needed:
        return Fit(grid, xy, False, [])
    errors = (_errors(values, grid.decimals) for values in (xs, ys))
    error = max(map(math.hypot, *errors))
    why = "to fit 30 bits" if decimals is None else "as --decimals asks"
    why += " together with the query" if grid.decimals < own else ""
    step = step_text(grid.decimals)
    note = f"Coordinates are rounded to {step} {why}; the largest error is {error:.3g}."
    return Fit(grid, xy, error > 0, [note] if error else [])


def _coarsest(ranges: Sequence[Axis], decimals: int) -> int:
    """The fewest decimals to which a far query may round the data."""
    span = max(high - low for low, high in (scaled(bounds, decimals) for bounds in ranges))
    return decimals - max(0, len(str(span)) - _KEPT_DIGITS)


def too_fine(decimals: int, finest: int) -> InputError:
    """The refusal of a --decimals at which the data does not fit."""
    return InputError(
        f"The data does not fit 30 bits with --decimals {decimals}; give {finest} or fewer."
    )


def step_text(decimals: int) -> str:
    """A precision as messages name it."""
    if decimals > 0:
        return f"{decimals} decimal{'s' * (decimals > 1)}"
    return f"multiples of {scaled_decimal(1, decimals)}" if decimals else "whole numbers"


def _errors(values: Axis, decimals: int) -> Iterator[float]:
    for value, steps in zip(values, scaled(values, decimals), strict=True):
        yield float(EXACT.subtract(value, Decimal(steps).scaleb(-decimals, EXACT)))


def _query_decimals(query: Query) -> int:
    denominator = math.lcm(*(exact(value).denominator for value in query))
    return next((d for d in range(MAX_EXPONENT) if 10**d % denominator == 0), MAX_EXPONENT)


def _grids(ranges: Sequence[Axis], decimals: int) -> Iterator[Grid]:
    """The usual grid, which leaves small positive coordinates as they are, then a shifted one."""
    bounds = [tuple(scaled(bound, decimals)) for bound in ranges]
    x, y = (0 if low >= 0 and high <= MAX_COORDINATE else low for low, high in bounds)
    yield Grid((x, y), decimals)
    yield Grid((bounds[0][0], bounds[1][0]), decimals)


def _serving(ranges: Sequence[Axis], choices: range, queries: Sequence[Query]) -> Grid | None:
    """The finest grid that has every query point in range."""
    corners = [(Fraction(x), Fraction(y)) for x, y in zip(*ranges, strict=True)]
    for decimals in choices:
        for grid in _grids(ranges, decimals):
            low, high = (grid.to_grid(*corner)[0] for corner in corners)
            if all(reaches(grid.to_grid(*query)[0], low, high) for query in queries):
                return grid
    return None
