"""NMEA 0183 logs. Positions go from text to integers, never through a float."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from operator import xor
from typing import NamedTuple

from ...errors import InputError
from ..numerals import nearest_fix
from ..wording import counted
from .shapes import Shapes

START = re.compile(r"\$[A-Z]{5},[^$\n]*\*[0-9A-F]{2}|\$G[A-Z](?:GGA|RMC|GLL|GNS),")
_SENTENCE = re.compile(r"[$!]([A-Z][A-Z0-9]{2,9},[^$!*\n]*)(?:\*([0-9A-Fa-f]{0,2}))?")
_ANGLE = re.compile(r"([0-9]{1,3})([0-5][0-9](?:\.[0-9]{0,20})?)")


class _Fields(NamedTuple):
    """Where a kind of sentence keeps things, counting its name as field 0."""

    time: int
    latitude: int
    status: int
    has_fix: str
    mode: int | None = None
    readings: tuple[tuple[str, int], ...] = ()


_KINDS = {
    "GGA": _Fields(1, 2, 6, "[1-9]", readings=(("altitude", 9),)),
    "GNS": _Fields(1, 2, 6, "N*[A-MO-Z][A-Z]*", readings=(("altitude", 9),)),
    "RMC": _Fields(1, 3, 2, "A", 12, (("speed_knots", 7),)),
    "GLL": _Fields(5, 1, 6, "A?", 7),
}


def read(text: str, shapes: Shapes) -> None:
    """Read one point for each fix, however many sentences report it."""
    shapes.geographic, shapes.reason = True, "the input is NMEA"
    # Where other sentences have a checksum, one that has none was cut short.
    needs_checksum = any(match[2] for match in _SENTENCE.finditer(text))
    shapes.left_out["line", "with no NMEA sentence"] += sum(
        1 for line in text.split("\n") if line.strip() and not _SENTENCE.search(line)
    )
    last, repeats = None, 0
    for match in _SENTENCE.finditer(text):
        body, checksum = match.groups()
        fields = body.rstrip().split(",") + [""] * 12
        kind = None if body.startswith("P") else _KINDS.get(fields[0][2:])
        if needs_checksum and f"{reduce(xor, body.encode()):02X}" != (checksum or "").upper():
            fault = "with a bad or missing checksum"
        elif kind is None:
            fault = "of kinds that carry no position"
        elif not re.fullmatch(kind.has_fix, fields[kind.status]) or (
            kind.mode and fields[kind.mode] == "N"
        ):
            fault = "with no fix"
        elif not (position := _position(fields[kind.latitude : kind.latitude + 4])):
            fault = "with no readable position"
        else:
            time = fields[kind.time]
            fix = position, time.rstrip("0").rstrip(".") if "." in time else time
            if fix == last:
                repeats += 1
            else:
                shapes.add(*position, "a fix")
            last = fix
            shapes.attach({name: fields[at] for name, at in kind.readings if fields[at]})
            continue
        shapes.left_out["sentence", fault] += 1
    if not shapes.xs:
        why = " ".join(shapes.all_notes()).lower().replace(". left out", ",").rstrip(".")
        raise InputError(f"The NMEA log has no fix ({why}); record until the receiver has one.")
    shapes.notes.append(
        f"Read {counted(len(shapes.xs), 'fix', 'fixes')}, to the nearest 0.0000001 degrees, from "
        f"{counted(len(shapes.xs) + repeats, 'sentence')}."
    )
    shapes.lines, shapes.is_track = [range(len(shapes.xs))], True


def _position(fields: list[str]) -> tuple[Decimal, Decimal] | None:
    latitude = _degrees(fields[0], fields[1], ("N", "S"), 90)
    longitude = _degrees(fields[2], fields[3], ("E", "W"), 180)
    return None if latitude is None or longitude is None else (longitude, latitude)


def _degrees(text: str, side: str, sides: tuple[str, str], limit: int) -> Decimal | None:
    match = _ANGLE.fullmatch(text)
    if not match or side not in sides:
        return None
    degrees = nearest_fix(int(match[1]) + Fraction(match[2]) / 60)
    if degrees > limit:
        return None
    return degrees if side == sides[0] else degrees.copy_negate()
