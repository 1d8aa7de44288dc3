"""Times as people, loggers and spreadsheets write them. What could mean two things is not read."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from .._model.dataset import NO_TIME
from .._model.times import SECOND, read_moment
from ..errors import InputError
from . import numerals
from .options import ReadOptions
from .wording import counted, quoted

TIME_OF_DAY = re.compile(r"\d\d?:\d\d")

_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4})(?!\d)(.*)", re.ASCII)
_UNITS = {
    "seconds": (1, {"s", "sec", "secs"}),
    "milliseconds": (10**3, {"ms", "msec", "millis"}),
    "microseconds": (10**6, {"us", "usec", "micros", "\u03bcs"}),
    "nanoseconds": (10**9, {"ns", "nsec", "nanos"}),
}
# A smaller number of seconds may count from a board's start, or from its epoch of 2000.
_LEAST_SECONDS = 10**9
_LEAST_IF_NAMED_UNIX = 10**8
_MOST_SECONDS = 1 << 32


def is_blank(cell: str) -> bool:
    """Whether a cell says that there is no time."""
    return numerals.is_missing(cell) or cell == "NaT"


@dataclass
class Timestamps:
    """Text that may be the positions' times. There may be fewer cells than positions."""

    title: str
    where: Callable[[int], str]
    """A position as messages name it."""
    cells: list[str] = field(default_factory=list)
    is_expected: bool = True
    """Whether the user should hear of it if the text is not times."""


def read_times(
    choices: Sequence[Timestamps], options: ReadOptions, notes: list[str]
) -> NDArray[np.int64] | None:
    """The first choice that is clearly times. Faults are refused if the options ask for times."""
    faults = []
    for choice in choices:
        reader = _Reader(choice)
        try:
            times = reader.read(options.skip_invalid)
        except InputError as fault:
            faults += [fault] * choice.is_expected
            continue
        if (times != NO_TIME).any():
            notes += reader.notes()
            return times
    if faults and (options.time or options.has_span):
        raise faults[0]
    notes += [f"No times are read. {fault}" for fault in faults[:1]]
    return None


class _Reader:
    """Reads one choice, and remembers what it had to assume."""

    def __init__(self, source: Timestamps) -> None:
        self.source = source
        words = set(
            re.findall(r"[^\W\d_]+", re.sub("(?=[A-Z][a-z])", " ", source.title).casefold())
        )
        named = [unit for unit, (_, short) in _UNITS.items() if words & {unit, *short}]
        least = _LEAST_IF_NAMED_UNIX if words & {"unix", "unixtime"} else _LEAST_SECONDS
        self.sizes = [
            (unit, scale, least * scale, _MOST_SECONDS * scale)
            for unit, (scale, _) in _UNITS.items()
            if unit in named or not named
        ]
        self.names_utc = bool(words & {"utc", "gmt"})
        self.forms: dict[str, None] = {}
        self.lacks_zone = False
        self.unread: list[int] = []
        self._orders: set[str] | None = None

    def read(self, skip_invalid: bool) -> NDArray[np.int64]:
        times = []
        for row, cell in enumerate(self.source.cells):
            time = self._time(cell)
            if time is None and not is_blank(cell):
                time = self._untidy_time(numerals.tidy(cell))
                if time is None:
                    if not skip_invalid:
                        raise self._fault(row)
                    self.unread.append(row)
            times.append(NO_TIME if time is None else time)
        if len(self.unread) > len(times) - times.count(NO_TIME):
            raise self._fault(self.unread[0])
        return np.array(times, np.int64)

    def notes(self) -> list[str]:
        note = f"Times are read from {self.source.title}"
        if self.forms:
            note += f", as {' and '.join(self.forms)}"
        if self.lacks_zone and not self.names_utc:
            note += "; with no zone they are taken as UTC"
        if not self.unread:
            return [note + "."]
        return [
            note + ".",
            f"{counted(len(self.unread), 'position has', 'positions have')} an unreadable time, "
            f"and so none; the first is {self.source.where(self.unread[0])}.",
        ]

    def _time(self, text: str) -> int | None:
        """Unix time, or a time that begins with its year."""
        if ":" not in text and (count := numerals.number(text)) is not None:
            numerator, denominator = count.as_integer_ratio()
            for unit, scale, least, most in self.sizes:
                if least * denominator <= numerator < most * denominator:
                    self.forms[f"Unix time in {unit}"] = None
                    return numerator * SECOND // (denominator * scale)
            text = f"{count:f}"
            if not text.startswith(("19", "20")):  # as 20240517093000 does
                return None
        moment = read_moment(text)
        if moment is None:
            return None
        self.lacks_zone |= not moment.has_zone
        return moment.milliseconds

    def _untidy_time(self, text: str) -> int | None:
        match = _YEAR_LAST.fullmatch(text)
        if not match:
            return self._time(text.replace(",", ".") if text[-1:].isdigit() else text)
        if len(self.orders) != 1:
            return None
        first, _, second, year, clock = match.groups()
        day, month = (first, second) if "day" in self.orders else (second, first)
        self.forms[f"dates with the {min(self.orders)} first"] = None
        return self._time(f"{year}-{month}-{day}{clock}")

    @property
    def orders(self) -> set[str]:
        """What can come first in all the dates that end in their year: "day", "month" or both."""
        if self._orders is None:
            dates = [_YEAR_LAST.fullmatch(numerals.tidy(cell)) for cell in self.source.cells]
            self._orders = {
                order
                for order, month in (("day", 3), ("month", 1))
                if all(int(date[month]) <= 12 for date in dates if date)
            }
        return self._orders

    def _fault(self, row: int) -> InputError:
        text = numerals.tidy(self.source.cells[row])
        if _YEAR_LAST.fullmatch(text) and len(self.orders) != 1:
            why = "could have the day or the month first; write the year first, as in 2024-05-17"
        elif TIME_OF_DAY.match(text):
            why = "has no date; add one, or name two columns with --time DATE,TIME"
        elif numerals.readings(text):
            why = (
                "is not clearly a Unix time; write times such as 2024-05-17T09:30:00Z, or name "
                "another column with --time"
            )
        else:
            why = (
                "is not a time such as 2024-05-17T09:30:00Z; correct it, or leave all such times "
                "unknown with --skip-invalid"
            )
        return InputError(
            f"{quoted(text)} in {self.source.where(row)}, {self.source.title}, {why}."
        )
