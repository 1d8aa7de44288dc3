"""Times as text, and as Unix time in milliseconds."""

from __future__ import annotations

import re
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from ..errors import InputError

SECOND = 1000
MINUTE = 60 * SECOND
DAY = 24 * 60 * MINUTE

STORED = range(((1 << 32) - 1) * SECOND)
"""The times that a file can hold: 1970 to 2106."""

_EPOCH = datetime(1970, 1, 1)
_UTC_EPOCH = _EPOCH.replace(tzinfo=UTC)
_MILLISECOND = timedelta(milliseconds=1)
_CALENDAR = range(
    (datetime.min - _EPOCH) // _MILLISECOND, (datetime.max - _EPOCH) // _MILLISECOND + 1
)
_USUAL = re.compile(
    r"[12]\d{3}-\d\d-\d\d[T ](?!24)\d\d:\d\d:[0-5]\d(?:\.\d+)?(?:Z|[+-]\d\d:[0-5]\d)?", re.ASCII
)
_ISO = re.compile(
    r"""
    (?P<year>\d{4})
    (?: (?P<dash>[-/.]) (?P<month>\d\d?) (?P=dash) (?P<day>\d\d?) | (?P<mmdd>\d{4}) )
    (?: (?(dash) (?:[T_]|,?\ +) | [T_\ ]? )
        (?P<hour>\d\d|\d(?=:)) (?P<colon>:?) (?P<minute>[0-5]\d)
        (?: (?P=colon) (?P<second>[0-5]\d|60) (?:[.,](?P<fraction>\d+))? )?
        (?: \ ? (?P<half>[AP]M) )?
        \ ? (?P<utc>Z|UTC|GMT)?
        (?: (?P<sign>[+-]) (?P<hours>[01]\d|2[0-3]) (?::?(?P<minutes>[0-5]\d))? )?
    )?
    """,
    re.ASCII | re.IGNORECASE | re.VERBOSE,
)


class Moment(NamedTuple):
    """A time, and how much of it was spelled out."""

    milliseconds: int
    has_clock: bool
    has_zone: bool


def read_moment(text: str) -> Moment | None:
    """Read ISO 8601 and its near relations, which all begin with the year.

    No zone means UTC. Digits beyond the millisecond are dropped. A leap second is the first of the
    next minute, as in Unix time.
    """
    if _USUAL.fullmatch(usual := text.replace("/", "-", 2)):  # several times as fast
        try:
            time = datetime.fromisoformat(usual)
        except ValueError:
            return None
        return Moment(parse_time(time), True, time.tzinfo is not None)
    return _read_any(text)


def _read_any(text: str) -> Moment | None:
    match = _ISO.fullmatch(text.strip())
    if not match:
        return None
    part = match.groupdict("")
    month, day = part["month"] or part["mmdd"][:2], part["day"] or part["mmdd"][2:]
    try:
        midnight = parse_time(datetime(int(part["year"]), int(month), int(day)))
    except ValueError:
        return None
    clock = _minutes(part["hour"], part["minute"]) + int(part["second"] or 0) * SECOND
    clock += int(part["fraction"][:3].ljust(3, "0"))
    hour, half = int(part["hour"] or 0), part["half"].upper()
    if hour > (12 if half else 23) and (half or clock != DAY):
        return None
    if half:
        clock += ((half == "PM") - (hour == 12)) * DAY // 2
    offset = _minutes(part["hours"], part["minutes"]) * (-1 if part["sign"] == "-" else 1)
    time = midnight + clock - offset
    has_zone = bool(part["utc"] or part["sign"])
    return Moment(time, bool(part["hour"]), has_zone) if time in _CALENDAR else None


def _minutes(hours: str, minutes: str) -> int:
    return (60 * int(hours or 0) + int(minutes or 0)) * MINUTE


def parse_time(time: str | datetime) -> int:
    """Unix time in milliseconds. A time with no zone is UTC."""
    if isinstance(time, datetime):
        return (time - (_UTC_EPOCH if time.tzinfo else _EPOCH)) // _MILLISECOND
    if moment := read_moment(time):
        return moment.milliseconds
    cause = "is not in the calendar" if _ISO.fullmatch(time.strip()) else "is not an ISO 8601 time"
    raise InputError(f"{time[:40]!r} {cause}; write one such as 2024-05-17T09:30:00Z.")


def format_time(milliseconds: int, fine: bool) -> str:
    """ISO 8601 in UTC, with three decimals if `fine`."""
    time = _EPOCH + int(milliseconds) * _MILLISECOND
    return time.isoformat(timespec="milliseconds" if fine else "seconds") + "Z"
