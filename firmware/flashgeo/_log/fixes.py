"""A fix's way from an NMEA 0183 sentence to a dataset's grid, with no float between.

A fix is in units of 10^-7 degrees.
"""

from .._runtime.compiler import const

DEGREE = const(10_000_000)

# For each sentence: the field of its latitude, of its time and of its status, and the bad statuses.
_SENTENCES = {
    b"GGA": (2, 1, 6, b"0"),
    b"GNS": (2, 1, 6, b"N"),
    b"RMC": (3, 1, 2, b"V"),
    b"GLL": (1, 5, 6, b"V"),
}


def timed_fix(line: "bytes | str") -> "tuple[int, int, bytes] | None":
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
    angle = degrees * DEGREE + (minutes * DEGREE + 30 * unit) // (60 * unit)
    if minutes >= 60 * unit or angle > most * DEGREE:
        return None
    return angle if side == plus else -angle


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
