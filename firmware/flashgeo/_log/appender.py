"""Keep a log whole through resumed runs, a full filesystem and power cuts."""

import os

from .._runtime.compiler import TYPE_CHECKING, const
from .._runtime.errors import DatasetError
from .._runtime.word import MAX_INT
from .._store.columns import stored_columns
from .._store.format import HEAD_BYTES, MAX_COLUMNS, MAX_RECORDS, NODE_BYTES, PROJECTION
from .._store.header import unpack
from .._store.stored import open_stored
from .encoder import Encoder, log_header

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

_ENOENT = const(2)
_ENOSPC = const(28)
_STRETCH = const(4096)  # free space is checked once for so many bytes
_RESERVE = const(3 * 4096)  # those, a copy of the last block, and the nodes that may follow
_MIDDLE = -(1 << 29), -(1 << 29)


class LogFullError(OSError):
    """There is no room for another point. All that was synced is still in the log."""


class Logger:
    """Opens the log at `path` for appending, and makes it if there is none.

    `columns` are the readings that go with each point, as pairs of a name and decimals: with
    ("temperature", 1), a reading of 215 is 21.5. A coordinate counts steps of `10**-decimals`, from
    `origin` to 2^30 - 1 beyond. A `geographic` log takes GPS fixes instead, and stores steps of
    `10**-decimals` metres, by default millimetres, which reach 536 km from its first fix.

    The file is synced whenever `sync_bytes` have been appended. Each sync costs a block erase.
    """

    def __init__(
        self,
        path: str,
        columns: "Sequence[tuple[str, int]]" = (),
        decimals: "int | None" = None,
        origin: "tuple[int, int]" = (0, 0),
        geographic: bool = False,
        sync_bytes: int = 4096,
    ) -> None:
        self._path = path
        self._columns = _checked(columns)
        self._decimals = (3 if geographic else 0) if decimals is None else decimals
        if not (-1 <= self._decimals <= 6 if geographic else abs(self._decimals) <= 100):
            raise ValueError("decimals must be -1 to 6 for fixes, and otherwise -100 to 100")
        self._origin = _MIDDLE if geographic else (origin[0], origin[1])
        self._geographic = geographic
        self._sync_bytes = sync_bytes
        self._encoder = Encoder(len(self._columns))
        # Open only from a point to the next sync. littlefs counts such a file's blocks twice, and
        # a handle opened while its directory's block is full costs an extra erase at every flush.
        self._file: Any = None
        self._end = 0  # where the synced points end, or 0 if the log must be read to know
        self._projection: Any = None
        self._last_fix: Any = None
        self._synced = self._unsynced_bytes = self._room = 0
        self._open()

    def _open(self) -> None:
        """Resume the log. A new geographic one waits for its first fix."""
        try:
            size = os.stat(self._path)[6]
        except OSError as error:
            if error.errno != _ENOENT:
                raise
            size = 0
        if not size:
            self._encoder.count = self._synced = 0
            if self._projection or not self._geographic:
                self._create()
            return
        with open_stored(self._path, True, 0) as data:
            pages = data._pages
            numbers = unpack(pages.source, PROJECTION, HEAD_BYTES)
            if pages.node == NODE_BYTES or data._rows:
                raise DatasetError("the file is a packed dataset and no log; choose another name")
            if (
                stored_columns(data) != [column + (0,) for column in self._columns]
                or (data.decimals, data.origin) != (self._decimals, self._origin)
                or bool(numbers[5]) != self._geographic
            ):
                raise ValueError("the log has other columns or units; give those, or a new name")
            self._projection = numbers if self._geographic else None
            self._encoder.resume(data)
            self._end = pages.offset(len(data))
        self._synced = len(self)

    def _create(self) -> None:
        self._check_room()
        head = log_header(self._columns, self._decimals, self._origin, self._projection)
        with open(self._path, "wb") as file:
            file.write(head)
        self._end = len(head)

    def __len__(self) -> int:
        return self._encoder.count

    @property
    def synced(self) -> int:
        """How many points would survive a power cut now."""
        return self._synced

    def append(self, x: int, y: int, readings: "Sequence[int | None]" = ()) -> None:
        """Log a point of a planar log, with an int or None for each column."""
        if self._geographic:
            raise ValueError("this log takes fixes; use append_fix or append_nmea")
        if not (isinstance(x, int) and isinstance(y, int)):
            raise TypeError("coordinates must be ints; scale them, and give the log decimals")
        self._check_readings(readings)
        self._store(x, y, readings)

    def append_fix(self, lon: int, lat: int, readings: "Sequence[int | None]" = ()) -> None:
        """Log a fix, in units of 10^-7 degrees."""
        from .fixes import check_fix, project

        if not self._geographic:
            raise ValueError("this log is planar; open it with geographic=True for fixes")
        check_fix(lon, lat)
        self._check_readings(readings)
        if not self._projection:
            from .earth import projection_at

            self._projection = projection_at(lon, lat, self._decimals)
        x, y = project(self._projection, lon, lat)
        self._store(x, y, readings)

    def append_nmea(self, line: "bytes | str", readings: "Sequence[int | None]" = ()) -> bool:
        """Log the fix in a sentence, and say whether there was a new one.

        A receiver repeats each fix in several sentences, and only the first counts.
        """
        from .fixes import timed_fix

        fix = timed_fix(line)
        if fix is None or fix == self._last_fix:
            return False
        self.append_fix(fix[0], fix[1], readings)
        self._last_fix = fix
        return True

    def _check_readings(self, readings: "Sequence[int | None]") -> None:
        if len(readings) != len(self._columns):
            raise ValueError("give one reading, or None, for each of the log's columns")
        for reading in readings:
            if reading is not None and not isinstance(reading, int):
                raise TypeError("a reading must be an int; scale it by the column's decimals")
            if abs(reading or 0) > MAX_INT:
                raise ValueError("a reading must be below 2^30; give its column fewer decimals")

    def _store(self, x: int, y: int, readings: "Sequence[int | None]") -> None:
        x, y = x - self._origin[0], y - self._origin[1]
        if not (0 <= x <= MAX_INT and 0 <= y <= MAX_INT):
            raise ValueError(
                "the point is off the log's grid; use another origin or fewer decimals"
            )
        try:
            if not self._end:
                self._open()
            if self._room <= 0 or len(self) == MAX_RECORDS:
                self._check_room()
            if not self._file:
                self._file = open(self._path, "r+b")
                self._file.seek(self._end)  # over a torn tail, if there is one
            size = self._encoder.write(self._file, x, y, readings)
        except OSError as error:
            raise self._failure(error)
        self._room -= size
        self._unsynced_bytes += size
        if self._unsynced_bytes >= self._sync_bytes:
            self.sync()

    def _check_room(self) -> None:
        """Stop while a sync can still succeed: a failed write takes the unsynced points along."""
        free = _RESERVE
        if hasattr(os, "statvfs"):
            found = os.statvfs(self._path[: self._path.rfind("/") + 1] or ".")
            free = found[1] * found[4]
        if free < _RESERVE or len(self) == MAX_RECORDS:
            if not self._file:
                raise LogFullError("the filesystem is full; all %d points are stored" % len(self))
            self.sync()
            self._check_room()  # the count is true only with the file closed
        self._room = _STRETCH

    def _failure(self, error: OSError) -> OSError:
        """Let go of the file. The next point opens it again, and goes on from what it holds."""
        if isinstance(error, LogFullError):
            return error
        file, self._file = self._file, None
        self._encoder.count = self._synced
        self._unsynced_bytes = self._room = self._end = 0
        try:
            if file:
                file.close()
        except OSError:
            pass
        if error.errno != _ENOSPC:
            return error
        return LogFullError("the filesystem is full; the %d synced points are stored" % len(self))

    def sync(self) -> None:
        """Make every point so far survive a power cut, and visible to `load`."""
        if self._file:
            try:
                self._end = self._file.tell()
                self._file.close()
            except OSError as error:
                raise self._failure(error)
            self._file = None
            self._synced, self._unsynced_bytes = len(self), 0

    def close(self) -> None:
        """Sync, and close the file. Another point opens it again."""
        self.sync()
        self._end = 0

    def __enter__(self) -> "Logger":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _checked(columns: "Sequence[tuple[str, int]]") -> "list[tuple[str, int]]":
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
