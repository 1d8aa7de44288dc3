"""Fit shapes onto the map of RFC 7946: cut them at the antimeridian, and end them at the poles.

Longitudes come in unwrapped, running on past 180 degrees, so that each shape is in one piece.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

import shapely

from .places import Digits

_CUT_DECIMALS = 11


def on_map(digits: Digits) -> bool:
    return abs(float(digits[0])) <= 180 and abs(float(digits[1])) <= 90


def cut_line(line: Sequence[Digits]) -> list[list[Digits]]:
    """The parts of a line on either side of the antimeridian."""
    parts: list[list[Digits]] = []
    last_turn = None
    for start, end in pairwise(_with_crossings(line)):
        turn = _turn((Decimal(start[0]) + Decimal(end[0])) / 2)
        if turn != last_turn:
            parts.append([_shifted(start, turn)])
        parts[-1].append(_shifted(end, turn))
        last_turn = turn
    return parts


def cut_ring(ring: Sequence[Digits], centre: float) -> list[list[Digits]]:
    """The counter-clockwise parts of a ring within half a turn of the longitude `centre`."""
    known = {(float(x), float(y)): (x, y) for x, y in ring}
    corners = [(float(x), float(y)) for x, y in ring]
    whole = shapely.make_valid(shapely.Polygon(corners))
    parts = []
    for turn in (-1, 0, 1):
        west, east = max(360 * turn, centre) - 180, min(360 * turn, centre) + 180
        if west >= east:
            continue
        clipped = whole.intersection(shapely.box(west, -90, east, 90))
        for part in shapely.get_parts(clipped):
            if isinstance(part, shapely.Polygon) and not part.is_empty:
                outline = part.exterior if part.exterior.is_ccw else part.exterior.reverse()
                places = [known.get((x, y)) or (_text(x), _text(y)) for x, y in outline.coords]
                parts.append([_shifted(place, turn) for place in places[:-1]])
    return parts


def _with_crossings(line: Sequence[Digits]) -> Iterator[Digits]:
    yield line[0]
    for start, end in pairwise(line):
        (x0, y0), (x1, y1) = map(float, start), map(float, end)
        for meridian in sorted((-180, 180), reverse=x1 < x0):
            if min(x0, x1) < meridian < max(x0, x1):
                yield str(meridian), _text(y0 + (y1 - y0) * (meridian - x0) / (x1 - x0))
        yield end


def _turn(longitude: Decimal) -> int:
    return (longitude > 180) - (longitude < -180)


def _shifted(place: Digits, turn: int) -> Digits:
    return (f"{Decimal(place[0]) - 360 * turn:f}", place[1]) if turn else place


def _text(degrees: float) -> str:
    return f"{degrees:.{_CUT_DECIMALS}f}".rstrip("0").rstrip(".")
