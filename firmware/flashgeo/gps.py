"""GPS fixes, in integers alone: a board's floats would lose metres.

A fix is a longitude and a latitude in units of 10^-7 degrees. Those are not small ints, so these
functions make a little garbage and do not run under `heap_lock()`.
"""

from ._errors import DatasetError
from ._format import EQUIRECTANGULAR, HEAD_BYTES, PROJECTION
from ._header import unpack
from ._port import TYPE_CHECKING

if TYPE_CHECKING:
    from .dataset import Dataset

__all__ = ("Projection", "parse")

_DEGREE = 10_000_000
# For each sentence: the field of its latitude, of its time and of its status, and the bad statuses.
_SENTENCES = {
    b"GGA": (2, 1, 6, b"0"),
    b"GNS": (2, 1, 6, b"N"),
    b"RMC": (3, 1, 2, b"V"),
    b"GLL": (1, 5, 6, b"V"),
}


def parse(line: "bytes | str") -> "tuple[int, int] | None":
    """The fix in a GGA, GNS, RMC or GLL sentence. None for any other line, or a bad checksum."""
    found = _timed_fix(line)
    return (found[0], found[1]) if found else None


def _timed_fix(line: "bytes | str") -> "tuple[int, int, bytes] | None":
    text = line.encode() if isinstance(line, str) else bytes(line)
    parts = text[text.rfind(b"$") + 1 :].strip().split(b"*")
    check = 0
    for byte in parts[0]:
        check ^= byte
    fields = parts[0].split(b",")
    layout = _SENTENCES.get(fields[0][2:])
    if not layout or len(parts) != 2 or parts[1].upper() != ("%02X" % check).encode():
        return None
    at, time, status, bad = layout
    if len(fields) <= max(at + 3, status) or not fields[status].strip(bad):
        return None
    lat = _angle(fields[at], fields[at + 1], b"N", b"S", 90)
    lon = _angle(fields[at + 2], fields[at + 3], b"E", b"W", 180)
    return None if lat is None or lon is None else (lon, lat, fields[time][:6])


def _angle(text: bytes, side: bytes, plus: bytes, minus: bytes, most: int) -> "int | None":
    """Degrees and minutes, such as 15112.3456."""
    parts = text.split(b".")
    digits = b"".join(parts)
    if len(parts) > 2 or not digits.isdigit() or side not in (plus, minus):
        return None
    unit: int = 10 ** (len(digits) - len(parts[0]))
    degrees, minutes = divmod(int(digits.decode(), 10), 100 * unit)
    angle = degrees * _DEGREE + (minutes * _DEGREE + 30 * unit) // (60 * unit)
    if minutes >= 60 * unit or angle > most * _DEGREE:
        return None
    return angle if side == plus else -angle


def _check_fix(lon: int, lat: int) -> None:
    if not (isinstance(lon, int) and isinstance(lat, int)):
        raise TypeError("a fix must be two ints, in units of 10^-7 degrees")
    if abs(lon) > 180 * _DEGREE or abs(lat) > 90 * _DEGREE:
        raise ValueError("the fix is no place on Earth; give the longitude first")


def _project(numbers: "tuple[int, ...]", lon: int, lat: int) -> "tuple[int, int]":
    """Grid steps from the centre, by the header's projection."""
    lon0, lat0, scale_x, scale_y, shift = numbers[:5]
    east = (lon - lon0 + 180 * _DEGREE) % (360 * _DEGREE) - 180 * _DEGREE
    half = 1 << shift - 1
    return east * scale_x + half >> shift, (lat - lat0) * scale_y + half >> shift


class Projection:
    """The map between fixes and the grid of a geographic dataset."""

    def __init__(self, data: "Dataset") -> None:
        pages = data._pages
        numbers = unpack(pages.source, PROJECTION, HEAD_BYTES) if pages.node else (0,) * 7
        if numbers[5] != EQUIRECTANGULAR:
            raise DatasetError("the dataset is not geographic; pack it with --geographic")
        self._numbers: tuple[int, ...] = numbers
        self._origin = data.origin

    def to_grid(self, lon: int, lat: int) -> "tuple[int, int]":
        """The nearest grid point. A grid step is `10**-data.decimals` metres."""
        _check_fix(lon, lat)
        x, y = _project(self._numbers, lon, lat)
        return x - self._origin[0], y - self._origin[1]

    def to_fix(self, x: int, y: int) -> "tuple[int, int]":
        """The nearest fix to a grid point."""
        lon0, lat0, scale_x, scale_y, shift = self._numbers[:5]
        east = ((x + self._origin[0] << shift) + scale_x // 2) // scale_x
        north = ((y + self._origin[1] << shift) + scale_y // 2) // scale_y
        return (lon0 + east + 180 * _DEGREE) % (360 * _DEGREE) - 180 * _DEGREE, lat0 + north
