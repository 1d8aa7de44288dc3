"""The logger, as users hold it: it checks what it is given, and makes records of that."""

import struct

from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.word import MAX_INT
from .._store.format import (
    FLAGS_AT,
    HAS_MILLISECONDS,
    HAS_TIMES,
    HEAD_BYTES,
    HOLDS_FIXES,
    IS_LOG,
    MAX_COLUMNS,
    NO_READING,
    PROJECTION,
)
from .clock import checked_time, unix_time
from .encoder import log_header
from .fixes import MIDDLE, check_fix, project
from .upgrade import upgrade
from .writer import Writer

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from .receiver import Fix

    _Readings = Sequence[int | None]

_NOW = const(-1 - MAX_INT)  # in the place of a time


class Logger:
    """Opens the log at `path` for appending, and makes it if there is none.

    `columns` are the readings that go with each point, as pairs of a name and decimals: with
    ("temperature", 1), a reading of 215 is 21.5. A coordinate counts steps of `10**-decimals`, from
    `origin` to 2^30 - 1 beyond; "centred" reaches 2^29 either way from 0. A `geographic` log takes
    GPS fixes instead, from anywhere, and is computed on in steps of `10**-decimals` metres.

    With `time=True` each record has Unix time in seconds, and with "ms" milliseconds too. A `limit`
    in bytes makes the log a folder, which drops its oldest records. `checksum` is for NMEA.

    The file is synced whenever `sync_bytes` have been appended. Each sync costs a block erase.
    """

    def __init__(
        self,
        path: str,
        columns: "Sequence[tuple[str, int]]" = (),
        decimals: "int | None" = None,
        origin: "tuple[int, int] | str" = (0, 0),
        geographic: bool = False,
        sync_bytes: int = 4096,
        *,
        time: "bool | str" = False,
        limit: "int | None" = None,
        checksum: bool = True,
    ) -> None:
        self._columns = _checked_columns(columns)
        self._decimals = (3 if geographic else 0) if decimals is None else decimals
        if not (-1 <= self._decimals <= 6 if geographic else abs(self._decimals) <= 100):
            raise ValueError("decimals must be -1 to 6 for fixes, and otherwise -100 to 100")
        self._origin = _checked_origin("centred" if geographic else origin)
        if time not in (False, True, "ms"):
            raise ValueError("time must be True for seconds, or 'ms'; give each time to `append`")
        self._time_words = 2 if time == "ms" else int(time)
        self._flags = IS_LOG | (0, HAS_TIMES, HAS_TIMES | HAS_MILLISECONDS)[self._time_words]
        self._geographic = geographic
        self._has_limit = limit is not None
        self._checksum = checksum
        self._receiver: Any = None
        self._held: tuple[Fix, _Readings] | None = None
        self.fix: Fix | None = None

        any_projection = (1,) * 7 if geographic else None
        heads = [self._header(self._flags | HOLDS_FIXES * bool(geographic), any_projection)]
        if geographic and not time:  # as format 1 has it
            heads.append(self._header(self._flags, any_projection))
        self._writer = writer = Writer(path, heads, len(columns), limit, sync_bytes)
        if not (writer.head or geographic):  # a geographic log waits for its first fix
            writer.head = heads[0]
            writer.append(None)

    def _header(self, flags: int, projection: "tuple[int, ...] | None") -> bytes:
        return log_header(flags, self._columns, self._decimals, self._origin, projection)

    def __len__(self) -> int:
        return self._writer.count - self._writer.dropped

    @property
    def synced(self) -> int:
        """How many points would survive a power cut now."""
        return self._writer.synced - self._writer.dropped

    @property
    def dropped(self) -> int:
        """How many points the limit has cost, since the log was made."""
        return self._writer.dropped

    def append(
        self,
        x: int,
        y: int,
        readings: "_Readings" = (),
        *,
        time: "int | None" = _NOW,
        millisecond: int = 0,
    ) -> None:
        """Log a point of a planar log, with an int or None for each column.

        `time` is Unix time, or None if that is unknown. Without it, the board's clock is read.
        """
        if self._geographic:
            raise ValueError("this log takes fixes; use append_fix or append_nmea")
        if not (isinstance(x, int) and isinstance(y, int)):
            raise TypeError("coordinates must be ints; scale them, and give the log decimals")
        rest = self._stored_readings(readings) + self._stored_time(time, millisecond)
        x, y = x - self._origin[0], y - self._origin[1]
        if not (0 <= x <= MAX_INT and 0 <= y <= MAX_INT):
            raise ValueError(
                "the point is off the log's grid; use origin='centred' or fewer decimals"
            )
        self._writer.append([x, y] + rest)

    def append_fix(
        self,
        lon: int,
        lat: int,
        readings: "_Readings" = (),
        *,
        time: "int | None" = _NOW,
        millisecond: int = 0,
    ) -> bool:
        """Log a fix, in units of 10^-7 degrees, and say whether it was one: 0, 0 is not."""
        self._check_geographic()
        check_fix(lon, lat)
        rest = self._stored_readings(readings) + self._stored_time(time, millisecond)
        if not (lon or lat):
            return False
        writer = self._writer
        if not writer.head:
            from .earth import projection_at

            numbers = projection_at(lon, lat, self._decimals)
            writer.head = self._header(self._flags | HOLDS_FIXES, numbers)
        elif not writer.head[FLAGS_AT] & HOLDS_FIXES:
            lon, lat = self._for_format_1(writer.head, lon, lat)
        writer.append([lon, lat] + rest)
        return True

    def _for_format_1(self, head: bytes, lon: int, lat: int) -> "tuple[int, int]":
        """The fix's grid point, if it has one. Otherwise the log is upgraded to take the fix."""
        numbers = struct.unpack_from(PROJECTION, head, HEAD_BYTES)
        x, y = project(numbers, lon, lat)
        if -MIDDLE <= x < MIDDLE and -MIDDLE <= y < MIDDLE and not self._has_limit:
            return x + MIDDLE, y + MIDDLE
        writer = self._writer
        writer.close()
        head = self._header(self._flags | HOLDS_FIXES, numbers)
        upgrade(writer.path, writer.count, len(self._columns), head, numbers)
        writer.resume()
        return lon, lat

    def append_nmea(self, line: "bytes | str | None", readings: "_Readings" = ()) -> bool:
        """Log each new fix in what a UART gave, and say whether there was any. `fix` is the last.

        That may be None, part of a line, or several lines. In a log with times, a fix whose date
        is not yet known is logged once that comes, or the next fix does, or the log is closed.
        """
        if not self._receiver:
            self._check_geographic()
            from .receiver import Receiver

            self._receiver = Receiver(self._checksum)
        logged = False
        for fix in self._receiver.feed(line):
            self._stored_readings(readings)
            logged |= self._log_held()
            self._held = fix, tuple(readings)
        if self._held and (self._held[0]._is_dated or not self._time_words):
            logged |= self._log_held()
        return logged

    def _log_held(self) -> bool:
        if not self._held:
            return False
        (fix, readings), self._held = self._held, None
        time = fix.time if self._time_words else _NOW
        if self._time_words and time is not None and not self.fix:
            # After a short sleep, the rest of the epoch that was logged last may still come.
            stored = struct.pack("<II", time, fix.millisecond)[: 4 * self._time_words]
            if self._writer.last.endswith(stored):
                self.fix = fix
                return False
        self.append_fix(fix.lon, fix.lat, readings, time=time, millisecond=fix.millisecond)
        self.fix = fix
        return True

    def _check_geographic(self) -> None:
        if not self._geographic:
            raise ValueError("this log is planar; open it with geographic=True for fixes")

    def _stored_readings(self, readings: "_Readings") -> "list[int]":
        if len(readings) != len(self._columns):
            raise ValueError("give one reading, or None, for each of the log's columns")
        stored = []
        for reading in readings:
            if reading is not None and not isinstance(reading, int):
                raise TypeError("a reading must be an int; scale it by the column's decimals")
            if abs(reading or 0) > MAX_INT:
                raise ValueError("a reading must be below 2^30; give its column fewer decimals")
            stored.append(NO_READING if reading is None else reading)
        return stored

    def _stored_time(self, time: "int | None", millisecond: int) -> "list[int]":
        if self._time_words:
            stored = checked_time(unix_time() if time == _NOW else time, millisecond)
            return list(stored[: self._time_words])
        if time != _NOW and time is not None:
            raise ValueError("this log has no times; make one with time=True")
        return []

    def sync(self) -> None:
        """Make every point so far survive a power cut, and visible to `load` and `refresh`."""
        self._writer.sync()

    def close(self) -> None:
        """Sync, and close the file. Another point opens it again."""
        self._log_held()
        self._writer.close()

    def __enter__(self) -> "Logger":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _checked_origin(origin: "tuple[int, int] | str") -> "tuple[int, int]":
    if not isinstance(origin, str):
        return origin[0], origin[1]
    if origin not in ("centred", "centered"):
        raise ValueError("the origin must be the least x and y, or 'centred'")
    return -MIDDLE, -MIDDLE


def _checked_columns(columns: "Sequence[tuple[str, int]]") -> "list[tuple[str, int]]":
    if len(columns) > MAX_COLUMNS:
        raise ValueError("a log holds at most 32 columns")
    for column in columns:
        if not (
            len(column) == 2
            and isinstance(column[0], str)
            and len(column[0].encode()) < 256
            and isinstance(column[1], int)
            and abs(column[1]) <= 100
        ):
            raise ValueError("each column must be a name and its decimals, as in [('temp', 1)]")
    return [(name, decimals) for name, decimals in columns]
