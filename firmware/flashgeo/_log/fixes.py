"""GPS fixes, which are a longitude and a latitude in units of 10^-7 degrees, with no float."""

from .._runtime.compiler import const, inline

DEGREE = const(10_000_000)
HALF_TURN = const(180 * DEGREE)
# The grid point of a projection's centre, on either axis.
MIDDLE = const(1 << 29)


@inline
def check_fix(lon: int, lat: int) -> None:
    if not (isinstance(lon, int) and isinstance(lat, int)):
        raise TypeError("a fix must be two ints, in units of 10^-7 degrees")
    if abs(lon) > HALF_TURN or abs(lat) > HALF_TURN // 2:
        raise ValueError("the fix is no place on Earth; give the longitude first")


@inline
def wrapped(lon: int) -> int:
    """The same meridian, from -180 to below 180 degrees."""
    return (lon + HALF_TURN) % (2 * HALF_TURN) - HALF_TURN


@inline
def project(numbers: "tuple[int, ...]", lon: int, lat: int) -> "tuple[int, int]":
    """Grid steps from the centre, by the fields of `PROJECTION`."""
    lon0, lat0, scale_x, scale_y, shift = numbers[:5]
    half = 1 << shift - 1
    return wrapped(lon - lon0) * scale_x + half >> shift, (lat - lat0) * scale_y + half >> shift


@inline
def unproject(numbers: "tuple[int, ...]", x: int, y: int) -> "tuple[int, int]":
    """The fix that is nearest to a place so many grid steps from the centre."""
    lon0, lat0, scale_x, scale_y, shift = numbers[:5]
    east = ((x << shift) + scale_x // 2) // scale_x
    return wrapped(lon0 + east), lat0 + ((y << shift) + scale_y // 2) // scale_y
