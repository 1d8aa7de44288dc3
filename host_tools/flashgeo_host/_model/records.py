"""A dataset's records as a table of words, a row for each, and back."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flashgeo._store import format as fmt

from .dataset import MISSING, NO_TIME, Column, Dataset
from .grid import Grid
from .header import Header, flags_of
from .layout import WORD, Ints
from .projection import FIX_DECIMALS

Table = NDArray[np.uint32]

_UNKNOWN_SECONDS = (1 << 32) - 1
_MAX_FIX = np.array([180, 90]) * 10**FIX_DECIMALS


def to_table(dataset: Dataset) -> Table:
    """The words of each record, without a checksum."""
    x, y = _stored_places(dataset).T
    fields = [x | dataset.ends.astype(np.int64) << fmt.CHAIN_END_BIT, y]
    if dataset.rows is not None:
        fields.append(dataset.rows)
    fields += [column.readings for column in dataset.columns]
    if dataset.times is not None:
        fields += _stored_times(dataset.times)[: 1 + dataset.has_milliseconds]
    return np.column_stack(fields).astype(WORD, order="C")


def bounds(dataset: Dataset) -> tuple[Ints, Ints]:
    """The least and the greatest x, y and seconds that a node must cover for each record."""
    near = far = _stored_places(dataset)
    if dataset.kind != "points":
        far = np.where(dataset.ends[:, None], near, np.roll(near, -1, axis=0))
    seconds = () if dataset.times is None else _stored_times(dataset.times)[:1]
    low, high = np.minimum(near, far), np.maximum(near, far)
    return np.column_stack([low, *seconds]), np.column_stack([high, *seconds])


def _stored_places(dataset: Dataset) -> Ints:
    if dataset.fixes is not None and flags_of(dataset) & fmt.HOLDS_FIXES:
        return dataset.fixes
    return dataset.xy


def _stored_times(times: Ints) -> tuple[Ints, Ints]:
    seconds, milliseconds = np.divmod(times, 1000)
    known = (seconds >= 0) & (seconds < _UNKNOWN_SECONDS)
    return np.where(known, seconds, _UNKNOWN_SECONDS), np.where(known, milliseconds, 0)


def faults(header: Header, table: Table) -> Iterator[tuple[str, Any]]:
    """Each way in which a record can be out of range, and a mask of the records that are."""
    places, rows, readings, times = _fields(header, table)
    if header.flags & fmt.HOLDS_FIXES:
        yield "a fix is out of range", (abs(_signed(places)) > _MAX_FIX).any(axis=1)
    else:
        limits = [fmt.MAX_COORDINATE | 1 << fmt.CHAIN_END_BIT, fmt.MAX_COORDINATE]
        yield "a coordinate is out of range", (places > limits).any(axis=1)
        if header.kind == "points":
            yield "points form a chain", places[:, 0] > fmt.MAX_COORDINATE
    yield "a row number is out of range", (rows > fmt.MAX_COORDINATE).any(axis=1)
    values = _signed(readings)
    wild = (abs(values) > fmt.MAX_COORDINATE) & (values != MISSING)
    yield "a reading is out of range", wild.any(axis=1)
    if header.flags & fmt.HAS_MILLISECONDS:
        most = np.where(times[:, 0] == _UNKNOWN_SECONDS, 0, 999)
        yield "a time is out of range", times[:, 1] > most


def from_table(header: Header, table: Table) -> Dataset:
    """The dataset of records that have no `faults`."""
    places, rows, readings, times = _fields(header, table)
    if header.flags & fmt.HOLDS_FIXES:
        fixes = _signed(places)
        xy, ends = project(fixes, header.grid), np.zeros(len(table), np.bool_)
    else:
        fixes = None
        xy, ends = places.astype(np.int64) & fmt.MAX_COORDINATE, places[:, 0] > fmt.MAX_COORDINATE
    columns = zip(header.columns, readings.T, strict=True)
    return Dataset(
        header.kind,
        xy,
        ends,
        rows[:, 0].astype(np.int64) if header.flags & fmt.HAS_ROWS else None,
        tuple(Column(*head, _signed(words)) for head, words in columns),
        header.grid,
        header.is_log,
        times=_milliseconds(times) if header.flags & fmt.HAS_TIMES else None,
        has_milliseconds=bool(header.flags & fmt.HAS_MILLISECONDS),
        fixes=fixes,
    )


def project(fixes: Ints, grid: Grid) -> Ints:
    """The grid points of fixes, cut off at the grid's sides."""
    assert grid.projection is not None
    steps = replace(grid.projection, degree_decimals=FIX_DECIMALS).forward(fixes[:, 0], fixes[:, 1])
    xy: Ints = np.column_stack(steps) - grid.origin
    return xy.clip(0, fmt.MAX_COORDINATE)


def _fields(header: Header, table: Table) -> list[Table]:
    """The table's columns of positions, rows, readings and times. Some may have no width."""
    time = fmt.time_word(header.flags, len(header.columns))
    stops = [fmt.POINT_BYTES // 4, time - len(header.columns), time]
    return np.hsplit(table[:, : header.layout.record - header.is_log], stops)


def _signed(words: Table) -> Ints:
    return words.astype(np.int32).astype(np.int64)


def _milliseconds(times: Table) -> Ints:
    seconds = times[:, 0].astype(np.int64)
    whole = 1000 * seconds + times[:, 1:].sum(axis=1, dtype=np.int64)
    return np.where(seconds == _UNKNOWN_SECONDS, NO_TIME, whole)
