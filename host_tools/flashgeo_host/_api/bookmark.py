"""Read only what a log has gained since a bookmark, and know whether it is still the same log."""

from __future__ import annotations

import hashlib
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from flashgeo._store.format import HAS_ROWS, HAS_TIMES, HOLDS_FIXES, IS_LOG, MAGIC

from .._ingest.wording import counted
from .._model.codec import decode_tail
from .._model.dataset import NO_TIME, Dataset
from .._model.header import Header, claimed_flags, decode_header, encode_header, flags_of
from .._model.parts import join
from ..errors import InputError
from .stored import WHOLE, Stored

_RECENT = 8
_NO_LOG = "The input is not a log, so it has no new records; leave out --new."


class OtherLog(Exception):
    """The log does not go on from the bookmark."""


@dataclass(frozen=True)
class Bookmark:
    """A place in a log. It stays good if the logger rewrites the log with other `flags`."""

    next_row: int
    flags: int
    units: str
    """A digest of the grid and the columns."""
    recent: dict[str, int]
    """A checksum for each of the last few rows, of what it means rather than of its bytes."""
    part: int
    size: int
    digest: str
    """Of the first `size` bytes of the part that starts at the row `part`."""

    @classmethod
    def read(cls, fields: Mapping[str, Any]) -> Bookmark:
        """From what `asdict` gave. Raises TypeError, ValueError or KeyError if it is not that."""
        recent = {str(int(row)): int(crc) for row, crc in dict(fields["recent"]).items()}
        numbers = {name: int(fields[name]) for name in ("next_row", "flags", "part", "size")}
        return cls(
            units=str(fields["units"]), digest=str(fields["digest"]), recent=recent, **numbers
        )

    @property
    def has_times(self) -> bool:
        return bool(self.flags & HAS_TIMES)


def read_on(
    stored: Stored, mark: Bookmark | None, rescue: bool, notes: list[str]
) -> tuple[Dataset, Bookmark]:
    """The records beyond a bookmark, and the bookmark after them."""
    if mark is None or rescue:
        log = _whole(stored, rescue, notes)
    else:
        log = _tail(stored, min(map(int, mark.recent), default=mark.next_row))
    assert log.rows is not None
    first = min(stored.first_rows.values())
    end = int(log.rows[-1]) + 1 if len(log) else first
    if mark is None:
        return log, _bookmark(stored, log, end, rescue)
    if end < mark.next_row or not _has_the_records(log, mark):
        raise OtherLog
    if not rescue and not _has_the_bytes(stored, log, mark):
        stored.decode()  # which names the fault, if it is damage
        raise OtherLog
    if first > mark.next_row:
        dropped = counted(first - mark.next_row, "record")
        notes.append(f"The log dropped {dropped} that no export had seen; export more often.")
    return log.take(np.flatnonzero(log.rows >= mark.next_row)), _bookmark(stored, log, end, rescue)


def _whole(stored: Stored, rescue: bool, notes: list[str]) -> Dataset:
    if rescue:
        log = stored.rescue(notes)
    elif WHOLE in stored.sizes and not _is_growing(stored.read(WHOLE)):
        raise InputError(_NO_LOG)
    else:
        log = stored.decode()
    if not log.is_log:
        raise InputError(_NO_LOG)
    return log.take(np.arange(len(log), dtype=np.int64))


def _is_growing(data: bytes) -> bool:
    """No logger adds to a log with row numbers, which is what is left of a narrowed one."""
    return data.startswith(MAGIC) and claimed_flags(data) & (IS_LOG | HAS_ROWS) == IS_LOG


def _tail(stored: Stored, row: int) -> Dataset:
    """The records from a row on. Those before it are neither transferred nor checked."""
    firsts = stored.first_rows
    begin = max((first for first in firsts.values() if first <= row), default=0)
    parts = {}
    for part, first in firsts.items():
        if first >= begin:
            header = _header(stored, part)
            start = min(max(0, row - first), header.count_in(stored.sizes[part]))
            log = decode_tail(header, start, stored.read(part, header.end_of(start)))
            parts[part] = replace(log, rows=first + start + np.arange(len(log), dtype=np.int64))
    return join(parts)


def _header(stored: Stored, part: str) -> Header:
    head = stored.head(part)
    if part == WHOLE and not _is_growing(head):
        raise InputError(_NO_LOG)
    try:
        return decode_header(head)
    except InputError:
        stored.decode()  # which names the part, and the remedy for a log
        raise


def _has_the_records(log: Dataset, mark: Bookmark) -> bool:
    """Whether the recent records are as they were, as far as the log still has them."""
    if _units(log) != mark.units or mark.flags & ~flags_of(log):
        return False
    assert log.rows is not None
    recent = log.take(np.flatnonzero(np.isin(log.rows, [*map(int, mark.recent)])))
    return _checksums(recent, mark.flags).items() <= mark.recent.items()


def _has_the_bytes(stored: Stored, log: Dataset, mark: Bookmark) -> bool:
    """Whether the board's own digest agrees, as far as one can be compared."""
    part = next((part for part, first in stored.first_rows.items() if first == mark.part), None)
    if part is None or not mark.digest or flags_of(log) != mark.flags:
        return True
    return stored.digest(part, mark.size) == mark.digest


def _bookmark(stored: Stored, log: Dataset, end: int, is_rescued: bool) -> Bookmark:
    assert log.rows is not None
    unbroken = np.flatnonzero(log.rows == np.arange(end - len(log), end))
    recent = _checksums(log.take(unbroken[-_RECENT:]), flags_of(log))
    part, first = [*stored.first_rows.items()][-1]
    size = stored.sizes[part] - log.torn_bytes
    digest = "" if is_rescued else stored.digest(part, size)
    return Bookmark(end, flags_of(log), _units(log), recent, first, size, digest)


def _units(log: Dataset) -> str:
    oldest_format = replace(log, rows=None, times=None, fixes=None)
    return hashlib.sha256(encode_header(oldest_format)).hexdigest()[:16]


def _checksums(log: Dataset, flags: int) -> dict[str, int]:
    assert log.rows is not None
    places = log.fixes if flags & HOLDS_FIXES and log.fixes is not None else log.xy
    times = np.full(len(log), NO_TIME) if log.times is None else log.times
    table = np.column_stack([places, times, *(column.readings for column in log.columns)])
    return {
        str(row): zlib.crc32(repr(record).encode())
        for row, record in zip(log.rows.tolist(), table.tolist(), strict=True)
    }
