"""Choose a log's projection: its centre, and its scale, in fixed point on the WGS84 ellipsoid."""

from .._store.format import EQUIRECTANGULAR
from .fixes import MIDDLE, project, wrapped

_BITS = 48
_ONE = 1 << _BITS
_RADIAN = (314159265358979324 << _BITS) // (180 * 10**17)  # of one degree
_ECCENTRICITY_SQUARED = (669437999014 << _BITS) // 10**14
_RADIUS = 6378137
_FIX_DECIMALS = 7


def projection_at(lon: int, lat: int, decimals: int) -> "tuple[int, ...]":
    """The fields of `PROJECTION`, for grid steps of `10**-decimals` metres."""
    square = (lat * _RADIAN // 10**_FIX_DECIMALS) ** 2 >> _BITS
    cosine = term = _ONE
    for power in range(2, 24, 2):
        term = -(term * square >> _BITS) // (power * (power - 1))
        cosine += term
    squash = _ONE - (_ECCENTRICITY_SQUARED * (_ONE - (cosine * cosine >> _BITS)) >> _BITS)
    root = _ONE
    for _ in range(5):
        root = root + (squash << _BITS) // root >> 1
    across: int = (_RADIUS * _RADIAN << _BITS) // root // 10 ** (_FIX_DECIMALS - decimals)
    east = across * cosine >> _BITS
    north = across * (_ONE - _ECCENTRICITY_SQUARED) // squash
    cut = 0
    while max(east, north) >> cut + 29:
        cut += 1
    return lon, lat, max(1, east >> cut), north >> cut, _BITS - cut, EQUIRECTANGULAR, _FIX_DECIMALS


def samples(count: int) -> "list[int]":
    """The indices that stand for a log: its first, its last and five between."""
    return [step * (count - 1) // 6 for step in range(7)]


def better_centre(
    projection: "tuple[int, ...]", fixes: "list[tuple[int, int]]", needed: "list[tuple[int, int]]"
) -> "tuple[int, int] | None":
    """None if the grid holds the `needed` fixes. Otherwise the one of `fixes` nearest to the rest.

    Of equals that is the latest. Wild fixes cannot win unless they are half of all.
    """
    if all(_holds(projection, lon, lat) for lon, lat in needed):
        return None

    def remoteness(fix: "tuple[int, int]") -> int:
        return sum(abs(wrapped(lon - fix[0])) + abs(lat - fix[1]) for lon, lat in fixes)

    return min(reversed(fixes), key=remoteness)


def _holds(projection: "tuple[int, ...]", lon: int, lat: int) -> bool:
    x, y = project(projection, lon, lat)
    return -MIDDLE < x < MIDDLE - 1 and -MIDDLE < y < MIDDLE - 1
