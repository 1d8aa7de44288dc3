"""The map between the input's coordinates and the integers that a board works in."""

from __future__ import annotations

import math
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from fractions import Fraction

from ..errors import InputError
from .projection import Projection, metres_per_degree

Number = str | int | float | Decimal | Fraction

MAX_EXPONENT = 100
"""Numbers stay below 10^100, and a grid step stays between 10^-100 and 10^100."""

_SMALLEST_EXPONENT = -400  # below every float
_MAX_CHARACTERS = 400
# Decimals beyond the grid's own with which a place between grid points is printed.
_EXTRA_PLANAR, _EXTRA_DEGREES = 9, 4


def to_decimal(number: str | int | float | Decimal) -> Decimal:
    """Read a finite number. A float stands for its shortest decimal form."""
    text = str(number).strip().replace("\N{MINUS SIGN}", "-")
    shown = repr(text if len(text) <= 40 else text[:37] + "...")
    try:
        value = Decimal(text)
    except InvalidOperation:
        value = Decimal("NaN")
    if not value.is_finite() or "_" in text:
        raise InputError(f"{shown} is not a number; write one such as -12.5.")
    if len(text) > _MAX_CHARACTERS or not _SMALLEST_EXPONENT <= value.adjusted() < MAX_EXPONENT:
        raise InputError(
            f"{shown} is too large, too small or too long; keep numbers below 1e{MAX_EXPONENT} "
            f"and within {_MAX_CHARACTERS} digits."
        )
    return value


def exact(number: Number) -> Fraction:
    """Read a finite number as a fraction."""
    return number if isinstance(number, Fraction) else Fraction(to_decimal(number))


def scaled_decimal(integer: int, decimals: int) -> Decimal:
    """`integer * 10**-decimals`, exactly and with no trailing zeros after the point."""
    if decimals <= 0 or not integer:
        return Decimal(integer * 10 ** max(0, -decimals))
    digits = str(integer)
    zeros = min(decimals, len(digits) - len(digits.rstrip("0")))
    return Decimal(f"{digits[: len(digits) - zeros]}E{zeros - decimals}")


@dataclass(frozen=True)
class Grid:
    """A stored x stands for `(origin[0] + x) * 10**-decimals`: metres, if there is a projection."""

    origin: tuple[int, int] = (0, 0)
    decimals: int = 0
    projection: Projection | None = None

    @property
    def geographic(self) -> bool:
        """Whether the input's coordinates are longitude and latitude."""
        return self.projection is not None

    @property
    def step(self) -> Fraction:
        """The length of one grid step, in the input's units or in metres."""
        return Fraction(10) ** -self.decimals

    def to_grid(self, x: Number, y: Number) -> tuple[tuple[int, int], float]:
        """The nearest grid point, and how far that is from the place given (0.0 if it is on it).

        The point may lie outside the range of stored coordinates.
        """
        u, v = exact(x), exact(y)
        if self.projection is None:
            gx, gy = round(u / self.step), round(v / self.step)
            moved = math.hypot(gx * self.step - u, gy * self.step - v)
            return (gx - self.origin[0], gy - self.origin[1]), moved
        if abs(u) > 360 or abs(v) > 90:
            raise InputError(
                f"({x}, {y}) is not a place on Earth; give the longitude first, then the latitude."
            )
        unit = 10**self.projection.fix_decimals
        gx, gy = self.projection.forward(round(u * unit), round(v * unit))
        point = gx - self.origin[0], gy - self.origin[1]
        lon, lat = map(Fraction, self.to_input(*point))
        east, north = metres_per_degree(float(v))
        return point, math.hypot(((lon - u + 180) % 360 - 180) * east, (lat - v) * north)

    def to_input(
        self, gx: int | Fraction, gy: int | Fraction, *, wrap: bool = True
    ) -> tuple[Decimal, Decimal]:
        """The input's coordinates of a place on the grid.

        A grid point gives back the input's digits, and a place between grid points gets further
        decimals. Without `wrap`, longitudes run on past 180 degrees instead of jumping.
        """
        x, y = gx + self.origin[0], gy + self.origin[1]
        if self.projection is None:
            return self._planar(x), self._planar(y)
        lon, lat = self.projection.inverse(x, y)
        x_decimals, y_decimals = (
            self.projection.degree_decimals + (0 if value.denominator == 1 else _EXTRA_DEGREES)
            for value in (x, y)
        )
        east, half_turn = round(lon * 10**x_decimals), 180 * 10**x_decimals
        if wrap and abs(east) > half_turn:
            east = (east + half_turn) % (2 * half_turn) - half_turn
        north = round(lat * 10**y_decimals)
        return scaled_decimal(east, x_decimals), scaled_decimal(north, y_decimals)

    def _planar(self, steps: int | Fraction) -> Decimal:
        if steps.denominator == 1:
            return scaled_decimal(int(steps), self.decimals)
        extra = _EXTRA_PLANAR + max(0, 8 - len(str(abs(int(steps)))))
        return scaled_decimal(round(steps * 10**extra), self.decimals + extra)

    def length(self, squared: int | Fraction) -> float:
        """A distance in the input's units or in metres, from its square in grid steps."""
        return math.sqrt(squared * self.step**2)

    def describe(self, gx: int | Fraction, gy: int | Fraction) -> str:
        """A place on the grid as a message names it."""
        x, y = self.to_input(gx, gy)
        return f"({x:f}, {y:f})"
