"""A dataset's header, to bytes and back."""

from __future__ import annotations

import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from flashgeo._store import format as fmt

from ..errors import InputError
from .dataset import KINDS, Dataset, Kind
from .grid import MAX_EXPONENT, Grid
from .layout import Layout
from .projection import FIX_DECIMALS, Projection

_RESCUE = "save what is sound in it with `flashgeo export --rescue`"
_FLAGS_AT, _SIZE_AT = 7, 8
_MAX_DEGREE_DECIMALS = 15


class Damage(InputError):
    """Bytes that break the format's rules."""

    def __init__(self, fault: str, is_log: bool = False) -> None:
        what, remedy = ("log", _RESCUE) if is_log else ("dataset", "pack or copy it again")
        super().__init__(f"The {what} is damaged ({fault}); {remedy}.")
        self.fault = fault


def require(sound: object, fault: str) -> None:
    if not sound:
        raise Damage(fault)


def sealed(data: bytes) -> bytes:
    return data + struct.pack("<I", zlib.crc32(data))


def is_sealed(data: bytes, size: int) -> bool:
    """Whether the first `size` bytes end in their own checksum."""
    return zlib.crc32(memoryview(data)[:size]) == fmt.CRC_RESIDUE


class ColumnHead(NamedTuple):
    name: str
    decimals: int
    offset: int


@dataclass(frozen=True)
class Header:
    """`size` is in bytes, and `count` is 0 in a log."""

    kind: Kind
    flags: int
    size: int
    count: int
    chains: int
    grid: Grid
    columns: tuple[ColumnHead, ...]

    @property
    def is_log(self) -> bool:
        return bool(self.flags & fmt.IS_LOG)

    @property
    def layout(self) -> Layout:
        return Layout(self.flags, len(self.columns))

    def end_of(self, count: int) -> int:
        """The offset in bytes after so many records, and the nodes that they complete."""
        return self.size + 4 * self.layout.size(count)

    def count_in(self, size: int) -> int:
        """How many records a log of so many bytes has room for."""
        return self.layout.count(max(0, size - self.size) // 4)


def claimed_flags(data: bytes) -> int:
    """The flags in a header's first bytes, unchecked."""
    return sum(data[_FLAGS_AT : _FLAGS_AT + 1])


def claimed_size(data: bytes) -> int:
    """The size that a header's first bytes give it, unchecked."""
    return int.from_bytes(data[_SIZE_AT : _SIZE_AT + 4], "little")


def flags_of(dataset: Dataset) -> int:
    timed = dataset.times is not None
    return (
        fmt.HAS_ROWS * (dataset.rows is not None)
        | fmt.IS_LOG * dataset.is_log
        | fmt.HAS_TIMES * timed
        | fmt.HAS_MILLISECONDS * (timed and dataset.has_milliseconds)
        | fmt.HOLDS_FIXES * (dataset.is_log and dataset.fixes is not None)
    )


def encode_header(dataset: Dataset) -> bytes:
    grid, flags, rest = dataset.grid, flags_of(dataset), bytes(fmt.COLUMNS_AT - fmt.HEAD_BYTES)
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
    return sealed(head + rest)


def decode_header(data: bytes) -> Header:
    """Read the header that `data` starts with, checking its checksum and its fields."""
    if not data:
        raise InputError("The dataset is empty; make one with `flashgeo pack`.")
    if data[:4] != fmt.MAGIC[: len(data)]:
        raise InputError("This is not a flashgeo dataset; make one with `flashgeo pack`.")
    require(len(data) >= fmt.HEAD_BYTES, "it is truncated inside its header")
    _, version, kind, flags, size, count, columns, decimals, chains, *origin = struct.unpack_from(
        fmt.HEAD, data
    )
    if version > fmt.VERSION:
        raise InputError(
            f"The dataset has the newer format version {version}, and this release reads up to "
            f"{fmt.VERSION}; upgrade flashgeo."
        )
    require(size >= fmt.COLUMNS_AT + fmt.CHECK_BYTES and size % 4 == 0, "bad header size")
    require(size <= len(data), "it is truncated inside its header")
    require(is_sealed(data, size), "the header's checksum is wrong")
    if kind >= len(KINDS) or not fmt.version_of(flags):
        raise InputError("The dataset uses a feature of a newer release; upgrade flashgeo.")
    require(fmt.version_of(flags) <= version, f"its flags are not of version {version}")
    require(columns <= fmt.MAX_COLUMNS, "too many columns")
    require(abs(decimals) <= MAX_EXPONENT, "its scale is out of range")
    grid = Grid((origin[0], origin[1]), decimals, _decode_projection(data))
    require(grid.geographic or not flags & fmt.HOLDS_FIXES, "its fixes have no projection")
    if flags & fmt.IS_LOG:
        require(kind == fmt.POINTS and not count, "a log holds points and no count")
    heads = tuple(_decode_columns(data[: size - fmt.CHECK_BYTES], columns))
    return Header(KINDS[kind], flags, size, count, chains, grid, heads)


def _decode_projection(data: bytes) -> Projection | None:
    numbers = struct.unpack_from(fmt.PROJECTION, data, fmt.HEAD_BYTES)
    lon0, lat0, scale_x, scale_y, shift, method, degree_decimals = numbers
    if method > fmt.EQUIRECTANGULAR:
        raise InputError("The dataset uses a projection of a newer release; upgrade flashgeo.")
    if method == fmt.PLANAR:
        require(not any(numbers), "planar data has a projection")
        return None
    degree = 10**FIX_DECIMALS
    require(
        abs(lon0) <= 180 * degree
        and abs(lat0) <= 90 * degree
        and all(0 < scale <= fmt.MAX_COORDINATE for scale in (scale_x, scale_y))
        and 1 <= shift <= 62
        and degree_decimals <= _MAX_DEGREE_DECIMALS,
        "its projection is out of range",
    )
    return Projection(lon0, lat0, scale_x, scale_y, shift, degree_decimals)


def _decode_columns(header: bytes, count: int) -> Iterator[ColumnHead]:
    at = fmt.COLUMNS_AT
    for _ in range(count):
        require(at + fmt.COLUMN_BYTES <= len(header), "a column lies outside the header")
        offset, decimals, size = struct.unpack_from(fmt.COLUMN, header, at)
        at += fmt.COLUMN_BYTES
        require(at + size <= len(header), "a column lies outside the header")
        require(abs(decimals) <= MAX_EXPONENT, "a column's scale is out of range")
        name = header[at : at + size].decode(errors="replace")
        require(name.encode() == header[at : at + size], "a column's name is not UTF-8")
        at += size + -size % 4
        yield ColumnHead(name, decimals, offset)
