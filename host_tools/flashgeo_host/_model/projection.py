"""The equirectangular projection of docs/dataset-format.md, which a board applies in integers."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

FIX_DECIMALS = 7
"""A fix is a longitude and a latitude in units of 10^-7 degrees."""

TOLERATED_DISTORTION = 0.01
"""A larger relative error of distances is reported."""

_WGS84_RADIUS = 6378137.0
_WGS84_FLATTENING = 1 / 298.257223563
_ECCENTRICITY_SQUARED = _WGS84_FLATTENING * (2 - _WGS84_FLATTENING)

Ints = TypeVar("Ints", int, NDArray[np.int64])


def metres_per_degree(latitude: float) -> tuple[float, float]:
    """The length of a degree of longitude and of latitude on the WGS84 ellipsoid."""
    angle = math.radians(latitude)
    squash = 1 - _ECCENTRICITY_SQUARED * math.sin(angle) ** 2
    across = math.radians(_WGS84_RADIUS / math.sqrt(squash))
    return across * math.cos(angle), across * (1 - _ECCENTRICITY_SQUARED) / squash


@dataclass(frozen=True)
class Projection:
    """Grid steps east and north of a centre, as `scale / 2**shift` steps for each unit of a fix."""

    lon0: int
    lat0: int
    scale_x: int
    scale_y: int
    shift: int
    degree_decimals: int

    @classmethod
    def centred(cls, lon0: int, lat0: int, decimals: int, degree_decimals: int) -> Projection:
        """The projection onto steps of `10**-decimals` metres that is true at the centre."""
        steps = 10.0 ** (decimals - FIX_DECIMALS)
        x, y = (metres * steps for metres in metres_per_degree(lat0 / 10**FIX_DECIMALS))
        shift = 29 - math.frexp(max(x, y))[1]
        scale_x, scale_y = (max(1, round(math.ldexp(scale, shift))) for scale in (x, y))
        return cls(lon0, lat0, scale_x, scale_y, shift, degree_decimals)

    @property
    def fix_decimals(self) -> int:
        """The decimals of the degrees that `forward` takes."""
        return max(FIX_DECIMALS, self.degree_decimals)

    def forward(self, lon: Ints, lat: Ints) -> tuple[Ints, Ints]:
        """Project degrees, given in units of `10**-fix_decimals`, to the nearest grid step."""
        finer: int = 10 ** (self.fix_decimals - FIX_DECIMALS)
        half_turn: int = 180 * 10**self.fix_decimals
        east = (lon - self.lon0 * finer + half_turn) % (2 * half_turn) - half_turn
        north = lat - self.lat0 * finer
        unit = finer << self.shift
        return (east * self.scale_x + unit // 2) // unit, (north * self.scale_y + unit // 2) // unit

    def inverse(self, x: int | Fraction, y: int | Fraction) -> tuple[Fraction, Fraction]:
        """The exact degrees of a projected place. The longitude may lie beyond 180."""
        unit, degree = 1 << self.shift, 10**FIX_DECIMALS
        return (
            Fraction(x * unit + self.lon0 * self.scale_x, self.scale_x * degree),
            Fraction(y * unit + self.lat0 * self.scale_y, self.scale_y * degree),
        )

    def distortion(self, south: float, north: float, width: float) -> float:
        """The largest relative error of a distance in an area `width` degrees wide.

        Short distances err most on the parallels nearest to a pole and to the equator. A long one
        also misses the short cut that a great circle takes from one end of a parallel to the other.
        """
        east_used, north_used = metres_per_degree(self.lat0 / 10**FIX_DECIMALS)
        half, ratios = math.radians(width) / 2, []
        for latitude in (south, north, min(max(0.0, south), north)):
            east_true, north_true = metres_per_degree(latitude)
            ratios += [east_used / east_true, north_used / north_true]
            if half:
                radius = math.cos(math.radians(latitude))
                short_cut = math.asin(radius * math.sin(half)) / (radius * half)
                ratios.append(east_used / east_true / max(short_cut, 1e-9))
        return max(abs(ratio - 1) for ratio in ratios)
