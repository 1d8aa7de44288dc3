"""Rewrite a geographic log of format 1, which stores grid points, so that it can take any fix."""

import os
import struct
from binascii import crc32

from .._runtime.commits import Commits
from .._runtime.compiler import const
from .._store.format import CRC_RESIDUE, IS_LOG, bytes_before, node_bytes, record_bytes
from .fixes import HALF_TURN, MIDDLE, unproject
from .writer import LogFullError, Writer, free_bytes

_COPY_SYNC = const(16384)
_SPARE = const(4 * 4096)


def upgrade(path: str, count: int, columns: int, head: bytes, numbers: "tuple[int, ...]") -> None:
    """Write a copy with the header `head`, which then takes the log's place in one step.

    The copy is a log too. If a watchdog or a power cut stops it, the next call goes on with it.
    """
    draft = path + ".draft"
    copy = Writer(draft, [head], columns, None, _COPY_SYNC)
    record = record_bytes(IS_LOG, columns)
    node = node_bytes(IS_LOG)
    if copy.head and (copy.head != head or copy.count > count):
        os.remove(draft)
        copy.resume()
    needed = bytes_before(count - copy.count, record, node)
    if free_bytes(path) < needed + _SPARE:
        raise LogFullError("this log of format 1 must be copied to go on; make room for that")
    copy.head = head
    copy.append(None)
    with open(path, "rb") as file:
        for index in range(copy.count, count):
            offset = bytes_before(index, record, node)
            file.seek(len(head) + offset)
            stored = file.read(record)
            if crc32(stored, CRC_RESIDUE) != CRC_RESIDUE:
                from .._runtime.errors import DatasetError

                copy.close()
                raise DatasetError("the log is damaged; get its records with `export --rescue`")
            fields = struct.unpack_from("<%di" % (2 + columns), stored)
            lon, lat = unproject(numbers, fields[0] - MIDDLE, fields[1] - MIDDLE)
            copy.append((lon, max(-HALF_TURN // 2, min(lat, HALF_TURN // 2))) + fields[2:])
    copy.close()
    Commits.count += 1
    getattr(os, "replace", os.rename)(draft, path)
