"""Narrow an input to the span of time that --since and --until give."""

from __future__ import annotations

from datetime import datetime

from .._model.times import DAY, parse_time, read_moment
from ..errors import InputError
from .options import ReadOptions


def span_of(options: ReadOptions) -> tuple[int | None, int | None]:
    """The first and the last millisecond that are wanted. None leaves an end open."""
    since, until = _end(options.since, "--since", 0), _end(options.until, "--until", DAY - 1)
    if since is not None and until is not None and since > until:
        raise InputError("--since is later than --until; swap them.")
    return since, until


def _end(time: str | datetime | None, flag: str, into_day: int) -> int | None:
    """One end of the span. A bare date stands for the time `into_day` after its midnight."""
    if time is None:
        return None
    text = str(time)
    if moment := read_moment(text):
        return moment.milliseconds + (0 if moment.has_clock else into_day)
    try:
        return parse_time(text)
    except InputError as error:
        raise InputError(f"{flag} {error}") from None
