"""Find which columns of a table, or which properties of a feature, may hold the times."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from ..._model.times import read_moment
from ..numerals import is_number, tidy
from ..timestamps import TIME_OF_DAY, is_blank
from .header import Row, words

Choice = tuple[int, ...]
"""One column, or a column of dates and a column of times of day."""

_TIMES = frozenset(
    {"time", "timestamp", "datetime", "utc", "epoch", "unix", "unixtime", "ts", "when"}
    | {"zeit", "uhrzeit", "zeitstempel", "tijd", "heure", "hora", "horodatage"}
)
_DATES = frozenset({"date", "datum", "fecha"})
_QUALIFIERS = frozenset(
    {"stamp", "gps", "gmt", "iso", "8601", "posix", "s", "sec", "seconds", "ms", "us", "ns"}
)
_DURATIONS = frozenset({"elapsed", "boot", "up", "run", "duration", "delta", "zone"})
_MIDNIGHT = re.compile(r"[T ]00:00:00(?:\.0+)?$")  # a spreadsheet's date has one


def find_times(names: Row, columns: Sequence[Row]) -> Iterator[tuple[Choice, bool]]:
    """The choices, best first, and whether each is named for the time and nothing else."""
    times, dates = _by_name(tuple(names))
    for index, is_plain in times:
        needs_date = dates and TIME_OF_DAY.match(_first_filled(columns[index]))
        yield ((dates[0][0], index) if needs_date else (index,)), is_plain
    # Dates alone would pass for midnight where a column of times could not be read.
    if not any(is_plain for _, is_plain in times):
        yield from (((index,), is_plain) for index, is_plain in dates)


def find_unnamed_times(columns: Sequence[Row]) -> Iterator[Choice]:
    """The choices in a table with no header: columns that begin with a date and a time of day."""
    firsts = [_first_filled(cells) for cells in columns]
    for index, (cell, following) in enumerate(pairwise([*firsts, ""])):
        if ":" in cell and read_moment(cell):
            yield (index,)
        elif TIME_OF_DAY.match(following) and not is_number(cell) and read_moment(cell):
            yield index, index + 1


@lru_cache(maxsize=64)
def _by_name(names: tuple[str, ...]) -> tuple[list[tuple[int, bool]], list[tuple[int, bool]]]:
    """The columns named like times, and like dates. A whole name beats a word of a longer one."""
    times, dates = [], []
    for index, parts in enumerate(map(words, names)):
        found = index, (_TIMES | _DATES | _QUALIFIERS).issuperset(parts)
        if _DURATIONS.intersection(parts):
            continue
        if _DATES.intersection(parts) and not (_TIMES - {"utc"}).intersection(parts):
            dates.append(found)
        elif _TIMES.intersection(parts) or parts[1:] == ["at"]:
            times.append(found)
    for each in (times, dates):
        each.sort(key=lambda found: not found[1])
    return times, dates


def _first_filled(cells: Row) -> str:
    """The first cell that is not blank, if there is one."""
    return next((tidy(cell) for cell in cells if not is_blank(cell)), "")


def cells_of(choice: Choice, columns: Sequence[Row]) -> list[str]:
    """A choice's text for each row. Half a time is none."""
    if len(choice) == 1:
        return list(columns[choice[0]])
    return [
        "" if is_blank(date) or is_blank(time) else f"{_MIDNIGHT.sub('', tidy(date))} {tidy(time)}"
        for date, time in zip(*(columns[index] for index in choice), strict=True)
    ]
