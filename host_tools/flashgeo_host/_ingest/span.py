"""Narrow an input to the span of time that --since and --until give."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from .._model.dataset import NO_TIME, Dataset, Kind
from .._model.times import DAY, format_time, parse_time, read_moment
from ..errors import InputError
from .options import ReadOptions
from .wording import counted


def span_of(options: ReadOptions) -> tuple[int | None, int | None]:
    """The first and the last millisecond that are wanted. None leaves an end open."""
    since, until = _end(options.since, "--since", 0), _end(options.until, "--until", DAY - 1)
    if since is not None and until is not None and since > until:
        raise InputError("--since is later than --until; swap them.")
    if options.has_span and options.time == "":
        raise InputError("--since and --until need times, and --time '' reads none; leave it out.")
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


def check_kind(kind: Kind, options: ReadOptions) -> None:
    """Refuse a span for what cannot lose some of its vertices."""
    if options.has_span and kind != "points":
        raise InputError(
            f"--since and --until narrow points, and the input is read as a {kind}; leave them "
            "out, or use --as points."
        )


def within_span(
    times: NDArray[np.int64] | None, options: ReadOptions, notes: list[str]
) -> NDArray[np.int64]:
    """The indices of the times, which are in the input's order, that lie in the span."""
    if times is None:
        raise InputError(
            "The input has no times for --since and --until to go by; leave them out, or name a "
            "table's column of times with --time."
        )
    since, until = span_of(options)
    wanted = times != NO_TIME
    unknown = len(times) - int(wanted.sum())
    if since is not None:
        wanted &= times >= since
    if until is not None:
        wanted &= times <= until
    kept, whole = np.flatnonzero(wanted), counted(len(times), "record")
    if len(kept):
        notes.append(f"The span of time holds {len(kept):,} of {whole}.")
    else:
        notes.append(f"The span of time holds none of {whole}{_extent(times)}.")
    if unknown:
        notes.append(f"Left out {counted(unknown, 'record')} with no time.")
    if steps := steps_back(times):
        notes.append(
            f"The times step back in {counted(steps, 'place')}; each record is judged by its own."
        )
    return kept


def _extent(times: NDArray[np.int64]) -> str:
    known = times[times != NO_TIME]
    if not len(known):
        return ""
    return (
        f", which run from {format_time(known.min(), False)} to {format_time(known.max(), False)}"
    )


def narrowed(dataset: Dataset, options: ReadOptions, notes: list[str]) -> Dataset:
    """The records in the span, in their stored order. Part of a log is a log only if of fixes."""
    order = input_order(dataset)
    times = None if dataset.times is None else dataset.times[order]
    part = dataset.take(np.sort(order[within_span(times, options, notes)]))
    return part if part.fixes is not None else replace(part, is_log=False, torn_bytes=0)


def input_order(dataset: Dataset) -> NDArray[np.int64]:
    """The records' indices, by their number in the input."""
    return np.arange(len(dataset)) if dataset.rows is None else np.argsort(dataset.rows)


def steps_back(times: NDArray[np.int64]) -> int:
    """How many times are earlier than the known one before them."""
    return int((np.diff(times[times != NO_TIME]) < 0).sum())
