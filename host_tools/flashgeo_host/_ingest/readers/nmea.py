"""NMEA 0183 logs. What is a fix, and when it was, is left to the board's own receiver."""

from __future__ import annotations

import re
from functools import reduce
from operator import xor

from flashgeo._log import receiver as rule

from ..._model.grid import scaled_decimal
from ..._model.projection import FIX_DECIMALS
from ...errors import InputError
from ..wording import counted
from .shapes import Shapes

START = re.compile(r"\$[A-Z]{5},[^$\n]*\*[0-9A-F]{2}|\$G[A-Z](?:GGA|RMC|GLL|GNS),")
_SENTENCE = re.compile(r"[$!]([A-Z][A-Z0-9]{2,9},[^$!*\n]*)(?:\*([0-9A-Fa-f]{0,2}))?")
# For each kind that the receiver reads: a reading, and its field. The name is field 0.
_KINDS = {
    "GGA": {"altitude": 9},
    "GNS": {"altitude": 9},
    "RMC": {"speed_knots": 7},
    "GLL": {},
    "ZDA": {},
}
_NO_POSITION = "of kinds that carry no position"
_UNREADABLE = "with no readable position"
_FAULTS = {rule.VOID: "with no fix", rule.DATE: _NO_POSITION}


def read(text: str, shapes: Shapes) -> None:
    """Read one point for each epoch, however many sentences report it."""
    shapes.geographic, shapes.reason = True, "the input is NMEA"
    # Where other sentences have a checksum, one that has none was cut short.
    needs_checksum = any(match[2] for match in _SENTENCE.finditer(text))
    shapes.left_out["line", "with no NMEA sentence"] += sum(
        1 for line in text.split("\n") if line.strip() and not _SENTENCE.search(line)
    )
    receiver, last, sentences = rule.Receiver(checksum=False), None, 0
    for match in _SENTENCE.finditer(text):
        body, checksum = match.groups()
        readings = None if body.startswith("P") else _KINDS.get(body.partition(",")[0][2:])
        if needs_checksum and f"{reduce(xor, body.encode()):02X}" != (checksum or "").upper():
            shapes.left_out["sentence", "with a bad or missing checksum"] += 1
            continue
        if readings is None:
            shapes.left_out["sentence", _NO_POSITION] += 1
            continue
        receiver._verdict = rule.UNREADABLE  # unless it takes the sentence at all
        for fix in receiver.feed(f"${body.rstrip()}\n"):
            _stamp(shapes, last)  # only now, as a later sentence may have given its date
            lon, lat = (scaled_decimal(angle, FIX_DECIMALS) for angle in (fix.lon, fix.lat))
            shapes.add(lon, lat, "a fix")
            last = fix
        if receiver._verdict not in (rule.NEW, rule.AGAIN, rule.LATE):
            shapes.left_out["sentence", _FAULTS.get(receiver._verdict, _UNREADABLE)] += 1
            continue
        sentences += 1
        if receiver._verdict != rule.LATE:
            fields = body.rstrip().split(",") + [""] * 12
            shapes.attach({name: fields[at] for name, at in readings.items() if fields[at]})
    _stamp(shapes, last)
    if not shapes.xs:
        why = " ".join(shapes.all_notes()).lower().replace(". left out", ",").rstrip(".")
        raise InputError(f"The NMEA log has no fix ({why}); record until the receiver has one.")
    shapes.notes.append(
        f"Read {counted(len(shapes.xs), 'fix', 'fixes')}, to the nearest 0.0000001 degrees, from "
        f"{counted(sentences, 'sentence')}."
    )
    shapes.lines, shapes.is_track = [range(len(shapes.xs))], True


def _stamp(shapes: Shapes, fix: rule.Fix | None) -> None:
    if fix and fix.time is not None:
        shapes.stamp(1000 * fix.time + fix.millisecond)
