"""The projection that is true at a first fix, worked out in fixed point on the WGS84 ellipsoid."""

from .._store.format import EQUIRECTANGULAR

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
