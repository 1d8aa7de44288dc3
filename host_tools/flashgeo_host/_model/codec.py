"""Datasets to bytes and back, as docs/dataset-format.md lays them out."""

from __future__ import annotations

import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

import numpy as np

from flashgeo._store import format as fmt

from ..errors import InputError
from .dataset import Dataset
from .header import (
    Damage,
    Header,
    claimed_flags,
    decode_header,
    encode_header,
    flags_of,
    is_sealed,
    require,
    sealed,
)
from .layout import WORD, Layout
from .records import Table, bounds, faults, from_table, to_table


def encode(dataset: Dataset) -> bytes:
    """The bytes of a packed dataset, or of a log if `dataset.is_log`.

    A time that the format cannot hold is written as unknown.
    """
    layout = Layout(flags_of(dataset), len(dataset.columns))
    words = np.zeros(layout.size(len(dataset)), WORD)
    records = layout.starts(np.arange(len(dataset), dtype=np.int64))
    for starts, table in [(records, to_table(dataset)), *layout.nodes(*bounds(dataset))]:
        size = table.shape[1]
        for offset in range(size):
            words[starts + offset] = table[:, offset]
        if dataset.is_log:
            # Each record and node follows a checksum, so the running CRC starts from the residue.
            words[starts + size] = [zlib.crc32(row.data, fmt.CRC_RESIDUE) for row in table]
    data = encode_header(dataset) + words.tobytes()
    return data if dataset.is_log else sealed(data)


def decode(data: bytes) -> Dataset:
    """Read a packed dataset or a log, checking its checksums, fields, chains and boxes."""
    with _naming_the_remedy(bool(claimed_flags(data) & fmt.IS_LOG)):
        header = decode_header(data)
        body = data[header.size :]
        count = _logged_records(header, body) if header.is_log else _packed_records(header, data)
        require(count <= fmt.MAX_RECORDS, "too many records")
        dataset = _checked(header, _table(header, body, range(count)))
        _check_chains(dataset, header.chains)
        words = np.frombuffer(body, WORD, header.layout.size(count))
        for starts, nodes in header.layout.nodes(*bounds(dataset)):
            same = words[starts[:, None] + np.arange(nodes.shape[1])] == nodes
            require(same[:, : fmt.NODE_BYTES // 4].all(), "a box does not match its records")
            require(same.all(), "a span of time does not match its records")
    return replace(dataset, torn_bytes=len(data) - header.end_of(count) if header.is_log else 0)


def decode_tail(header: Header, start: int, tail: bytes) -> Dataset:
    """A log's records from the index `start` on, out of its bytes from there on."""
    with _naming_the_remedy(True):
        count = _logged_records(header, tail, start)
        table = _table(header, tail, range(start, count))
        # With no boxes to compare, only this shows that the records lie where they should.
        sums = [zlib.crc32(row.data, fmt.CRC_RESIDUE) for row in table]
        require(set(sums) <= {fmt.CRC_RESIDUE}, "a checksum is wrong")
        torn = header.end_of(start) + len(tail) - header.end_of(count)
        return replace(_checked(header, table), torn_bytes=torn)


def lasting_size(data: bytes) -> int:
    """How many of a file's bytes a logger will leave as they are: all but a torn tail."""
    with suppress(InputError):
        if (header := decode_header(data)).is_log:
            return header.end_of(_logged_records(header, data[header.size :]))
    return len(data)


@contextmanager
def _naming_the_remedy(is_log: bool) -> Iterator[None]:
    try:
        yield
    except Damage as damage:
        raise Damage(damage.fault, is_log) from None


def _table(header: Header, body: bytes, indices: range) -> Table:
    """The words of some records. `body` starts with the first of them."""
    layout, words = header.layout, np.frombuffer(body, WORD, len(body) // 4)
    starts = layout.starts(np.arange(indices.start, indices.stop, dtype=np.int64))
    starts -= layout.size(indices.start)
    table = np.column_stack([words[starts + offset] for offset in range(layout.record)])
    return np.ascontiguousarray(table)


def _checked(header: Header, table: Table) -> Dataset:
    for fault, wrong in faults(header, table):
        require(not wrong.any(), fault)
    return from_table(header, table)


def _packed_records(header: Header, data: bytes) -> int:
    size = header.end_of(header.count) + fmt.CHECK_BYTES
    require(len(data) >= size, f"it is truncated to {len(data):,} of {size:,} bytes")
    require(len(data) == size, f"it has {len(data) - size:,} bytes too many")
    require(is_sealed(data, size), "its checksum is wrong")
    return header.count


def _logged_records(header: Header, body: bytes, start: int = 0) -> int:
    """The number of records in a log, without a torn tail. `body` begins at the record `start`."""

    def is_sound(count: int) -> bool:
        whole = memoryview(body)[: header.end_of(count) - header.end_of(start)]
        return zlib.crc32(whole, fmt.CRC_RESIDUE) == fmt.CRC_RESIDUE

    count = header.count_in(header.end_of(start) + len(body))
    if not is_sound(count):
        count -= 1
        require(is_sound(count), "a checksum is wrong")
    return count


def _check_chains(dataset: Dataset, chains: int) -> None:
    xy, ends = dataset.xy, dataset.ends
    last = np.flatnonzero(ends)
    require(len(last) == chains, "the number of chains is wrong")
    if dataset.kind == "points":
        return
    require(ends[-1:].all(), "the last chain has no end")
    require(((xy[1:] != xy[:-1]).any(axis=1) | ends[:-1]).all(), "an edge has no length")
    if dataset.kind == "polygon":
        require(chains, "the polygon has no ring")
        first = np.concatenate([[0], last[:-1] + 1])
        require((last - first >= 3).all(), "a ring has fewer than 3 vertices")
        require((xy[first] == xy[last]).all(), "a ring is not closed")
