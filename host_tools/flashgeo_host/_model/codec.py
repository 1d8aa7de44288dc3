"""Datasets to bytes and back, as docs/dataset-format.md lays them out."""

from __future__ import annotations

import struct
import zlib
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from flashgeo._store import format as fmt

from ..errors import InputError
from .dataset import KINDS, MISSING, Column, Dataset
from .grid import MAX_EXPONENT, Grid
from .projection import FIX_DECIMALS, Projection

_LEAF, _FAN = 1 << fmt.LEAF_BITS, 1 << fmt.FAN_BITS
_WORD = np.dtype("<u4")
_MAX_DEGREE_DECIMALS = 15


@dataclass(frozen=True)
class _Layout:
    """Where records and nodes lie after the header, in words."""

    flags: int
    columns: int

    @property
    def record(self) -> int:
        return fmt.record_bytes(self.flags, self.columns) // 4

    @property
    def node(self) -> int:
        return fmt.node_bytes(self.flags) // 4

    def size(self, count: int) -> int:
        return fmt.body_bytes(count, self.record, self.node)

    def starts(self, indices: NDArray[np.int64]) -> NDArray[np.int64]:
        starts = indices * self.record
        nodes = indices // (_LEAF * _FAN)
        while nodes.any():
            starts += nodes * self.node
            nodes //= _FAN
        return starts

    def nodes(self, dataset: Dataset) -> Iterator[tuple[NDArray[np.int64], NDArray[np.int64]]]:
        """For each level of the tree, where its full nodes start and the words that they hold."""
        low = high = far = dataset.xy
        if dataset.kind != "points":
            far = np.where(dataset.ends[:, None], far, np.roll(far, -1, axis=0))
            low, high = np.minimum(low, far), np.maximum(high, far)
        group, covered, level = _LEAF, _LEAF * _FAN, 0
        while count := len(dataset) // covered:
            low = low[: count * _FAN * group].reshape(-1, group, 2).min(axis=1)
            high = high[: count * _FAN * group].reshape(-1, group, 2).max(axis=1)
            last = np.arange(1, count + 1, dtype=np.int64) * covered - 1
            starts = self.starts(last) + self.record + level * self.node
            yield starts, np.hstack([low, high]).reshape(count, -1)
            group, covered, level = _FAN, covered * _FAN, level + 1


def encode(dataset: Dataset) -> bytes:
    """The bytes of a packed dataset, or of a log if `dataset.is_log`."""
    flags = fmt.HAS_ROWS * (dataset.rows is not None) | fmt.IS_LOG * dataset.is_log
    layout = _Layout(flags, len(dataset.columns))
    fields = [
        dataset.xy[:, 0] | dataset.ends.astype(np.int64) << fmt.CHAIN_END_BIT,
        dataset.xy[:, 1],
        *([] if dataset.rows is None else [dataset.rows]),
        *(column.readings for column in dataset.columns),
    ]
    words = np.zeros(layout.size(len(dataset)), _WORD)
    records = layout.starts(np.arange(len(dataset), dtype=np.int64))
    for offset, values in enumerate(fields):
        words[records + offset] = values.astype(_WORD)
    parts = [(records, len(fields))]
    for starts, boxes in layout.nodes(dataset):
        words[starts[:, None] + np.arange(boxes.shape[1])] = boxes
        parts.append((starts, boxes.shape[1]))
    header = _encode_header(dataset, flags)
    if not dataset.is_log:
        return _sealed(header + words.tobytes())
    # Each part of a log follows a checksum, so the running CRC starts from the residue.
    for starts, size in parts:
        for start in starts.tolist():
            words[start + size] = zlib.crc32(words[start : start + size].data, fmt.CRC_RESIDUE)
    return header + words.tobytes()


def _sealed(data: bytes) -> bytes:
    return data + struct.pack("<I", zlib.crc32(data))


def _encode_header(dataset: Dataset, flags: int) -> bytes:
    grid, rest = dataset.grid, bytes(fmt.COLUMNS_AT - fmt.HEAD_BYTES)
    if p := grid.projection:
        numbers = p.lon0, p.lat0, p.scale_x, p.scale_y, p.shift
        rest = struct.pack(fmt.PROJECTION, *numbers, fmt.EQUIRECTANGULAR, p.degree_decimals)
    for column in dataset.columns:
        name = column.name.encode()
        rest += struct.pack(fmt.COLUMN, column.offset, column.decimals, len(name))
        rest += name + bytes(-len(name) % 4)
    head = struct.pack(
        fmt.HEAD,
        fmt.MAGIC,
        fmt.version_of(flags),
        KINDS.index(dataset.kind),
        flags,
        fmt.HEAD_BYTES + len(rest) + fmt.CHECK_BYTES,
        0 if dataset.is_log else len(dataset),
        len(dataset.columns),
        grid.decimals,
        int(dataset.ends.sum()),
        *grid.origin,
    )
    return _sealed(head + rest)


def _require(sound: object, fault: str) -> None:
    if not sound:
        raise InputError(f"The dataset is damaged ({fault}); pack or copy it again.")


def _is_sealed(data: bytes, size: int) -> bool:
    return zlib.crc32(memoryview(data)[:size]) == fmt.CRC_RESIDUE


def decode(data: bytes) -> Dataset:
    """Read a packed dataset or a log, checking its checksums, fields, chains and boxes."""
    if not data:
        raise InputError("The dataset is empty; make one with `flashgeo pack`.")
    if data[:4] != fmt.MAGIC[: len(data)]:
        raise InputError("This is not a flashgeo dataset; make one with `flashgeo pack`.")
    _require(len(data) >= fmt.HEAD_BYTES, "it is truncated inside its header")
    _, version, kind, flags, start, count, columns, decimals, chains, *origin = struct.unpack_from(
        fmt.HEAD, data
    )
    if version > fmt.VERSION:
        raise InputError(
            f"The dataset has the newer format version {version}, and this release reads up to "
            f"{fmt.VERSION}; upgrade flashgeo."
        )
    _require(start >= fmt.COLUMNS_AT + fmt.CHECK_BYTES and start % 4 == 0, "bad header size")
    _require(start <= len(data), "it is truncated inside its header")
    _require(_is_sealed(data, start), "the header's checksum is wrong")
    if kind >= len(KINDS) or flags & ~(fmt.HAS_ROWS | fmt.IS_LOG):
        raise InputError("The dataset uses a feature of a newer release; upgrade flashgeo.")
    _require(version, "its version is 0")
    _require(columns <= fmt.MAX_COLUMNS, "too many columns")
    _require(abs(decimals) <= MAX_EXPONENT, "its scale is out of range")
    grid = Grid((origin[0], origin[1]), decimals, _decode_projection(data))

    layout, is_log, torn = _Layout(flags, columns), bool(flags & fmt.IS_LOG), 0
    if is_log:
        _require(kind == fmt.POINTS and not count, "a log holds points and no count")
        count = _sound_records(data, start, layout)
        torn = len(data) - start - 4 * layout.size(count)
    else:
        size = start + 4 * layout.size(count) + fmt.CHECK_BYTES
        _require(len(data) >= size, f"it is truncated to {len(data):,} of {size:,} bytes")
        _require(len(data) == size, f"it has {len(data) - size:,} bytes too many")
        _require(_is_sealed(data, size), "its checksum is wrong")
    _require(count <= fmt.MAX_RECORDS, "too many records")

    words = np.frombuffer(data, _WORD, layout.size(count), start)
    records = layout.starts(np.arange(count, dtype=np.int64))
    fields = (words[records + offset].astype(np.int64) for offset in range(layout.record))
    x, y = next(fields), next(fields)
    ends = (x >> fmt.CHAIN_END_BIT & 1).astype(np.bool_)
    xy = np.column_stack([x & ~(1 << fmt.CHAIN_END_BIT), y])
    rows = next(fields) if flags & fmt.HAS_ROWS else None
    _require((xy <= fmt.MAX_COORDINATE).all(), "a coordinate is out of range")
    _require(rows is None or (rows <= fmt.MAX_COORDINATE).all(), "a row number is out of range")
    values = tuple(_decode_columns(data[: start - fmt.CHECK_BYTES], columns, fields))
    dataset = Dataset(KINDS[kind], xy, ends, rows, values, grid, is_log, torn)
    _check_chains(dataset, chains)
    for starts, boxes in layout.nodes(dataset):
        stored = words[starts[:, None] + np.arange(boxes.shape[1])]
        _require((stored == boxes).all(), "a box does not match its records")
    return dataset


def _sound_records(data: bytes, start: int, layout: _Layout) -> int:
    """The number of records in a log, leaving out a torn tail."""
    words = (len(data) - start) // 4
    count = bisect_right(range(words + 1), words, key=layout.size) - 1
    if not _is_sealed(data, start + 4 * layout.size(count)):
        count -= 1
        _require(_is_sealed(data, start + 4 * layout.size(count)), "a checksum is wrong")
    return count


def _decode_projection(data: bytes) -> Projection | None:
    numbers = struct.unpack_from(fmt.PROJECTION, data, fmt.HEAD_BYTES)
    lon0, lat0, scale_x, scale_y, shift, method, degree_decimals = numbers
    if method > fmt.EQUIRECTANGULAR:
        raise InputError("The dataset uses a projection of a newer release; upgrade flashgeo.")
    if method == fmt.PLANAR:
        _require(not any(numbers), "planar data has a projection")
        return None
    degree = 10**FIX_DECIMALS
    _require(
        abs(lon0) <= 180 * degree
        and abs(lat0) <= 90 * degree
        and all(0 < scale <= fmt.MAX_COORDINATE for scale in (scale_x, scale_y))
        and 1 <= shift <= 62
        and degree_decimals <= _MAX_DEGREE_DECIMALS,
        "its projection is out of range",
    )
    return Projection(lon0, lat0, scale_x, scale_y, shift, degree_decimals)


def _decode_columns(
    header: bytes, count: int, fields: Iterator[NDArray[np.int64]]
) -> Iterator[Column]:
    at = fmt.COLUMNS_AT
    for _ in range(count):
        _require(at + fmt.COLUMN_BYTES <= len(header), "a column lies outside the header")
        offset, decimals, size = struct.unpack_from(fmt.COLUMN, header, at)
        at += fmt.COLUMN_BYTES
        _require(at + size <= len(header), "a column lies outside the header")
        _require(abs(decimals) <= MAX_EXPONENT, "a column's scale is out of range")
        name = header[at : at + size].decode(errors="replace")
        _require(name.encode() == header[at : at + size], "a column's name is not UTF-8")
        at += size + -size % 4
        readings = next(fields).astype(np.int32).astype(np.int64)
        sound = (abs(readings) <= fmt.MAX_COORDINATE) | (readings == MISSING)
        _require(sound.all(), "a reading is out of range")
        yield Column(name, decimals, offset, readings)


def _check_chains(dataset: Dataset, chains: int) -> None:
    xy, ends = dataset.xy, dataset.ends
    last = np.flatnonzero(ends)
    _require(len(last) == chains, "the number of chains is wrong")
    if dataset.kind == "points":
        _require(not chains, "points form a chain")
        return
    _require(ends[-1:].all(), "the last chain has no end")
    _require(((xy[1:] != xy[:-1]).any(axis=1) | ends[:-1]).all(), "an edge has no length")
    if dataset.kind == "polygon":
        _require(chains, "the polygon has no ring")
        first = np.concatenate([[0], last[:-1] + 1])
        _require((last - first >= 3).all(), "a ring has fewer than 3 vertices")
        _require((xy[first] == xy[last]).all(), "a ring is not closed")
