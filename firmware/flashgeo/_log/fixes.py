"""Fixes, in units of 10^-7 degrees, and their way onto a dataset's grid."""

from .._runtime.compiler import const

DEGREE = const(10_000_000)


def check_fix(lon: int, lat: int) -> None:
    if not (isinstance(lon, int) and isinstance(lat, int)):
        raise TypeError("a fix must be two ints, in units of 10^-7 degrees")
    if abs(lon) > 180 * DEGREE or abs(lat) > 90 * DEGREE:
        raise ValueError("the fix is no place on Earth; give the longitude first")


def project(numbers: "tuple[int, ...]", lon: int, lat: int) -> "tuple[int, int]":
    """Grid steps from the centre, by the header's projection."""
    lon0, lat0, scale_x, scale_y, shift = numbers[:5]
    east = (lon - lon0 + 180 * DEGREE) % (360 * DEGREE) - 180 * DEGREE
    half = 1 << shift - 1
    return east * scale_x + half >> shift, (lat - lat0) * scale_y + half >> shift
