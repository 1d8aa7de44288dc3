"""Keep a log whole through resumed runs, a full filesystem and power cuts."""

import os
from binascii import crc32

from .._runtime.commits import Commits
from .._runtime.compiler import TYPE_CHECKING, const
from .._store.format import (
    CHECK_BYTES,
    COLUMNS_AT,
    CRC_RESIDUE,
    FLAGS_AT,
    HAS_ROWS,
    HEAD_BYTES,
    IS_FOLDER,
    IS_LOG,
    MAX_RECORDS,
    bytes_before,
    node_bytes,
    record_bytes,
    records_within,
)
from .encoder import Encoder
from .rotation import DRAFT, Parts, make_folder, share_out

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

_ENOENT = const(2)
_ENOSPC = const(28)
_STRETCH = const(4096)  # free space is checked once for so many bytes
_RESERVE = const(3 * 4096)  # those, a copy of the last block, and the nodes that may follow


class LogFullError(OSError):
    """There is no room for another point. All that was synced is still in the log."""


class Writer:
    """Appends records to the log at `path`, which has one of the `heads` but for its projection.

    A new log gets the first of them. `head` is the one that it has, or None until there is a file.
    """

    def __init__(
        self, path: str, heads: "list[bytes]", columns: int, limit: "int | None", sync_bytes: int
    ) -> None:
        self.path = path
        self.head: bytes | None = None
        self.last = b""  # the record that the log ended in when it was resumed
        self.synced = self.count = self.dropped = 0
        self._heads = heads
        self._columns = columns
        self._sync_bytes = sync_bytes
        self._part_records = self._kept = 0
        if limit is not None:
            flags = heads[0][FLAGS_AT]
            record = record_bytes(flags, columns)
            node = node_bytes(flags)
            self._part_records, self._kept = share_out(limit, len(heads[0]), record, node)
        self._parts: Parts | None = None
        self._encoder: Any = None  # None if the log must be read to know where it ends
        # Open only from a point to the next sync. littlefs counts such a file's blocks twice, and
        # a handle opened while its directory's block is full costs an extra erase at every flush.
        self._file: Any = None
        self._unsynced_bytes = self._room = 0
        self.resume()
        # Counting the free blocks takes 15 ms or more. One point that needs no new block is spared.
        encoder = self._encoder
        self._is_trusting = bool(
            encoder
            and 0 < encoder.count < (self._part_records or MAX_RECORDS)
            and _offset(encoder, encoder.count + 1) ^ _offset(encoder, encoder.count) < _STRETCH
        )

    def resume(self) -> None:
        """Read the header and the last record, and no more. This writes nothing to a plain log."""
        path, self._encoder = self.path, None
        mode = _mode(path)
        if not mode and (self._part_records or _mode(path + DRAFT)):
            make_folder(path, False)
            mode = IS_FOLDER
        parts = self._parts = Parts(path) if mode & IS_FOLDER else None
        self.dropped = self.count = 0
        if parts:
            while not self._read_end(parts.newest()) and len(parts.firsts) > 1:
                parts.discard_newest()  # its header was never stored
            self.dropped, self.count = parts.firsts[0], parts.firsts[-1]
        elif mode:
            self._read_end(path)
        self.synced = self.count = self.count + (self._encoder.count if self._encoder else 0)

    def _read_end(self, name: str) -> bool:
        """Take over a file. False if there is none, or it is empty."""
        try:
            file = open(name, "rb")
        except OSError as error:
            if error.errno != _ENOENT:
                raise
            return False
        with file:
            head = file.read(len(self._heads[0]))
            if not head:
                return False
            if crc32(head) != CRC_RESIDUE or _terms(head) not in map(_terms, self._heads):
                raise _refusal(file)
            encoder = Encoder(name, len(head), head[FLAGS_AT], self._columns)
            size = file.seek(0, 2) - len(head)
            count = records_within(size, encoder.record, encoder.node)
            if count:
                start = file.seek(_offset(encoder, count - 1))
                last = file.read(_offset(encoder, count) - start)
                if crc32(last, CRC_RESIDUE) == CRC_RESIDUE:
                    self.last = last[: encoder.record - CHECK_BYTES]
                else:  # torn
                    count -= 1
        encoder.count = encoder.inherited = count
        self.head, self._encoder = head, encoder
        return True

    def append(self, fields: "Sequence[int] | None") -> None:
        """Store a record. With None, only make sure of the file. `head` must be set."""
        is_trusting, self._is_trusting = self._is_trusting, False
        try:
            if not self._encoder:
                self.resume()
            if fields and self._room <= 0 and not is_trusting:
                self._check_room()
            if not self._encoder:
                self._begin(self._parts.newest() if self._parts else self.path)
            if self._part_records and not self._file:
                self._keep_to_limit()
            if not fields:
                return
            encoder = self._encoder
            if not self._file:
                if encoder.count == MAX_RECORDS:
                    raise LogFullError("the log has all the %d points that it can" % MAX_RECORDS)
                self._file = open(encoder.name, "r+b")
                self._file.seek(_offset(encoder, encoder.count))  # over a torn tail, if any
            size = encoder.write(self._file, fields)
        except OSError as error:
            failure = self._failure(error)
            if is_trusting and isinstance(failure, LogFullError):
                return self.append(fields)
            raise failure
        self.count += 1
        self._room -= size
        self._unsynced_bytes += size
        is_full = encoder.count == (self._part_records or MAX_RECORDS)
        if is_full or self._unsynced_bytes >= self._sync_bytes:
            self.sync()

    def _begin(self, name: str) -> None:
        head: Any = self.head
        with open(name, "wb") as file:
            file.write(head)
        self._encoder = Encoder(name, len(head), head[FLAGS_AT], self._columns)

    def _keep_to_limit(self) -> None:
        if not self._parts:
            Commits.count += 1
            make_folder(self.path, True)
            self.resume()
        parts: Any = self._parts
        if self._encoder.count >= self._part_records:
            parts.firsts.append(self.count)
            self._begin(parts.newest())
        parts.trim(self._kept)
        self.dropped = parts.firsts[0]

    def _check_room(self) -> None:
        """Stop while a sync can still succeed: a failed write takes the unsynced points along."""
        parts = self._parts
        while free_bytes(self.path) < _RESERVE:
            if self._file:
                self.sync()  # the count is true only with the file closed
            elif parts and parts.make_room(self._part_records):
                self.dropped = parts.firsts[0]
            else:
                stored = self.count - self.dropped
                raise LogFullError("the filesystem is full; all %d points are stored" % stored)
        self._room = _STRETCH

    def _failure(self, error: OSError) -> OSError:
        """Let go of the file. The next point opens it again, and goes on from what it holds."""
        if isinstance(error, LogFullError):
            return error
        file, self._file, self._encoder = self._file, None, None
        self.count = self.synced
        self._unsynced_bytes = self._room = 0
        Commits.count += 1
        try:
            if file:
                file.close()
        except OSError:
            pass
        if error.errno != _ENOSPC:
            return error
        stored = self.count - self.dropped
        return LogFullError("the filesystem is full; the %d synced points are stored" % stored)

    def sync(self) -> None:
        if self._file:
            Commits.count += 1
            try:
                self._file.close()
            except OSError as error:
                raise self._failure(error)
            self._file = None
            self.synced, self._unsynced_bytes = self.count, 0

    def close(self) -> None:
        self.sync()
        self._encoder = None


def free_bytes(path: str) -> int:
    if not hasattr(os, "statvfs"):
        return 1 << 29
    found = os.statvfs(path[: path.rfind("/") + 1] or ".")
    # littlefs may count more blocks in use than there are, which a 64-bit port reports as 2^32 - 1.
    return found[1] * found[4] if found[4] <= found[2] else 0


def _refusal(file: "Any") -> ValueError:
    """Why a file cannot be resumed. Waking does not pay for these imports."""
    from .._runtime.errors import DatasetError
    from .._store.header import read_head
    from .._store.source import Source

    if read_head(Source(file))[1] & (IS_LOG | HAS_ROWS) != IS_LOG:
        return DatasetError("the file is a packed dataset and no log; choose another name")
    return ValueError("the log has other columns, units or times; give those, or a new name")


def _mode(name: str) -> int:
    """0 if there is no such file."""
    try:
        return os.stat(name)[0]
    except OSError as error:
        if error.errno != _ENOENT:
            raise
        return 0


def _offset(encoder: Encoder, index: int) -> int:
    offset = bytes_before(index, encoder.record, encoder.node)
    return encoder.start + offset


def _terms(head: bytes) -> "tuple[object, ...]":
    """A header, with only whether it has a projection in the place of that."""
    return head[:HEAD_BYTES], any(head[HEAD_BYTES:COLUMNS_AT]), head[COLUMNS_AT:-CHECK_BYTES]
