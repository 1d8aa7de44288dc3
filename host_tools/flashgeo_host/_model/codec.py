"""Datasets to bytes and back, as docs/dataset-format.md lays them out."""

from __future__ import annotations

import zlib
from dataclasses import replace

import numpy as np

from flashgeo._store import format as fmt

from .dataset import Dataset
from .header import (
    Damage,
    Header,
    decode_header,
    encode_header,
    flags_of,
    is_sealed,
    require,
    sealed,
)
from .layout import WORD, Layout
from .records import bounds, faults, from_table, to_table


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
    header = decode_header(data)
    try:
        return _decode_body(data, header)
    except Damage as damage:
        raise Damage(damage.fault, header.is_log) from None


def _decode_body(data: bytes, header: Header) -> Dataset:
    count = _logged_records(data, header) if header.is_log else _packed_records(data, header)
    require(count <= fmt.MAX_RECORDS, "too many records")
    layout = header.layout
    words = np.frombuffer(data, WORD, layout.size(count), header.size)
    records = layout.starts(np.arange(count, dtype=np.int64))
    table = np.column_stack([words[records + offset] for offset in range(layout.record)])
    for fault, wrong in faults(header, table):
        require(not wrong.any(), fault)
    dataset = from_table(header, table)
    _check_chains(dataset, header.chains)
    for starts, nodes in layout.nodes(*bounds(dataset)):
        same = words[starts[:, None] + np.arange(nodes.shape[1])] == nodes
        require(same[:, : fmt.NODE_BYTES // 4].all(), "a box does not match its records")
        require(same.all(), "a span of time does not match its records")
    torn = len(data) - header.end_of(count) if header.is_log else 0
    return replace(dataset, torn_bytes=torn)


def _packed_records(data: bytes, header: Header) -> int:
    size = header.end_of(header.count) + fmt.CHECK_BYTES
    require(len(data) >= size, f"it is truncated to {len(data):,} of {size:,} bytes")
    require(len(data) == size, f"it has {len(data) - size:,} bytes too many")
    require(is_sealed(data, size), "its checksum is wrong")
    return header.count


def _logged_records(data: bytes, header: Header) -> int:
    """The number of records in a log, leaving out a torn tail."""
    count = header.count_in(len(data))
    if not is_sealed(data, header.end_of(count)):
        count -= 1
        require(is_sealed(data, header.end_of(count)), "a checksum is wrong")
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
