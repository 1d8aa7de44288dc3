"""NMEA sentences for tests, and a plain reading of them that shares nothing with the firmware."""

from datetime import UTC, datetime, timedelta
from fractions import Fraction
from functools import reduce


def sentence(body):
    return f"${body}*{reduce(int.__xor__, body.encode()):02X}\r\n".encode()


def _angle(fix, digits, sides):
    minutes = abs(fix) % 10**7 * 60
    return (
        f"{abs(fix) // 10**7:0{digits}}{minutes // 10**7:02}.{minutes % 10**7:07},{sides[fix < 0]}"
    )


def epoch(kinds, when, lon=85_400_000, lat=473_700_000, quality=1, status="A", mode="A"):
    """The sentences in which a receiver reports one fix. `when` is Unix time in milliseconds."""
    moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(milliseconds=when)
    clock, place = f"{moment:%H%M%S.%f}"[:-3], f"{_angle(lat, 2, 'NS')},{_angle(lon, 3, 'EW')}"
    bodies = {
        "GGA": f"GPGGA,{clock},{place},{quality},08,0.95,-12.3,M,47.0,M,,",
        "GNS": f"GNGNS,{clock},{place},{mode},14,1.2,410,47.0,,",
        "RMC": f"GNRMC,{clock},{status},{place},5.6,230.5,{moment:%d%m%y},,,{mode}",
        "GLL": f"GPGLL,{place},{clock},{status},{mode}",
        "ZDA": f"GPZDA,{clock},{moment:%d,%m,%Y},00,00",
        "GSV": "GPGSV,3,1,12,07,10,333,39,08,12,279,35,10,16,158,33,16,74,249,37",
    }
    return b"".join(sentence(bodies[kind]) for kind in kinds.split())


def pieces(data, rng, longest=120):
    """As a UART gives them."""
    at = 0
    while at < len(data):
        size = rng.randint(1, longest)
        yield data[at : at + size]
        yield from [None] * rng.randrange(3)
        at += size


def plain_fixes(data):
    """Seconds, longitude and latitude at each time's first sentence, in one day's sound file."""
    fixes, date = {}, None
    for line in data.decode().replace("$", " ").split():
        fields = line.split(",")
        if where := {"GGA": (1, 2), "RMC": (1, 3), "GLL": (5, 1)}.get(fields[0][2:]):
            lat, north, lon, east = fields[where[1] : where[1] + 4]
            fixes.setdefault(fields[where[0]], (_fix(lon, east == "E"), _fix(lat, north == "N")))
            date = fields[9] if "RMC" in fields[0] else date
    return [
        (int(datetime.strptime(f"{date}{clock}Z", "%d%m%y%H%M%S%z").timestamp()), *fix)
        for clock, fix in fixes.items()
    ]


def _fix(text, is_positive):
    degrees, minutes = divmod(Fraction(text), 100)
    return int((degrees + minutes / 60) * 10**7 + Fraction(1, 2)) * (1 if is_positive else -1)
