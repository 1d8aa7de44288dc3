"""Find what is sound in a damaged log.

Each record and node follows a checksum, so its own is that of its bytes alone, started from the
residue. The bytes can thus be searched for records with no trust in what lies around them.
"""

from __future__ import annotations

import zlib
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

import numpy as np
from numpy.typing import NDArray

from flashgeo._store import format as fmt

from ..errors import InputError
from .dataset import Dataset
from .header import Header, claimed_size, decode_header, is_sealed
from .layout import NODE_RECORDS, WORD, Ints
from .parts import concatenate
from .records import Table, faults, from_table

_LONGEST_HEADER = fmt.COLUMNS_AT + fmt.MAX_COLUMNS * (fmt.COLUMN_BYTES + 256) + fmt.CHECK_BYTES


@dataclass(frozen=True)
class Rescued:
    """Where bytes were lost or inserted, the rows and the count of the lost are estimates."""

    log: Dataset
    lost: int
    is_exact: bool


@dataclass
class _Run:
    """Sound records with nothing between them."""

    offset: int
    count: int
    follows_node: bool


def rescue(parts: Mapping[int, bytes]) -> Rescued | None:
    """The sound records of parts that are given by their first rows. None if there is no header."""
    own = {first: _log_header(data) for first, data in parts.items()}
    if votes := Counter(filter(None, reversed(own.values()))):
        header: Header | None = votes.most_common(1)[0][0]
    else:
        header = next(filter(None, map(_mended_header, parts.values())), None)
    if header is None:
        return None
    found = []
    for (first, data), following in zip_longest(parts.items(), [*parts][1:]):
        if own[first] not in (None, header):  # it is of another log, so all of it is lost
            data = bytes(len(data))
        found.append(_rescue_part(header, data, first, following))
    log = concatenate([part.log for part in found])
    return Rescued(log, sum(part.lost for part in found), all(part.is_exact for part in found))


def _log_header(data: bytes) -> Header | None:
    with suppress(InputError):
        if (header := decode_header(data)).is_log:
            return header
    return None


def _mended_header(data: bytes) -> Header | None:
    """The header, if just one bit of it is wrong."""
    if sum(a == b for a, b in zip(data, fmt.MAGIC, strict=False)) < len(fmt.MAGIC) - 1:
        return None
    head = bytearray(data[:_LONGEST_HEADER])
    for bit in range(8 * len(head)):
        head[bit >> 3] ^= 1 << bit % 8
        size = claimed_size(mended := bytes(head))
        if bit < 8 * size and is_sealed(mended, size):
            return _log_header(mended)
        head[bit >> 3] ^= 1 << bit % 8
    return None


def _rescue_part(header: Header, data: bytes, first: int, following: int | None) -> Rescued:
    runs = _confirmed(header, list(_runs(header, data)), len(data))
    size = 4 * header.layout.record
    whole = b"".join(data[run.offset : run.offset + run.count * size] for run in runs)
    table = np.frombuffer(whole, WORD).reshape(-1, header.layout.record)
    indices, shifts = _number(header, runs)
    is_exact = not any(shifts)
    count = header.count_in(len(data) - (shifts or [0])[-1])
    wanted = ~np.any([wrong for _, wrong in faults(header, table)], axis=0)
    if following is not None:
        count = following - first
    elif is_exact:
        wanted &= indices < count  # one that lacks its node is a torn tail, to be written over
    if not is_exact and header.flags & fmt.HAS_TIMES:
        wanted &= ~_echoes(table)
    table, indices = table[wanted], indices[wanted]
    count = max(count, len(table))
    log = from_table(header, table)
    rows = first + _increasing(indices, count)
    return Rescued(replace(log, rows=rows), count - len(log), is_exact or following is not None)


def _runs(header: Header, data: bytes) -> Iterator[_Run]:
    """Go from record to record, and byte by byte through all that is neither record nor node."""
    record, node = 4 * header.layout.record, 4 * header.layout.node

    def is_sound(size: int) -> bool:
        piece = data[at : at + size]
        return zlib.crc32(piece, fmt.CRC_RESIDUE) == fmt.CRC_RESIDUE and len(piece) == size

    at, node_end, nodes = 0, None, set[bytes]()
    while at < len(data):
        run = _Run(at, 0, at == node_end)
        while is_sound(record):
            at, run.count = at + record, run.count + 1
        if run.count:
            yield run
        if not is_sound(node):
            at += 1
        elif (content := data[at : at + node]) in nodes:  # it may be a copy, so it marks no place
            at += node
        else:
            nodes.add(content)
            at = node_end = at + node


def _confirmed(header: Header, runs: list[_Run], size: int) -> list[_Run]:
    """Leave out a lone record that is out of step with both sides: it may be sound by chance."""
    record, node = 4 * header.layout.record, 4 * header.layout.node

    def in_step(gap: int) -> bool:
        return any(rest % record == 0 for rest in range(gap, -1, -node)[:3])

    ends = [header.size, *(run.offset + run.count * record for run in runs)]
    starts = [*(run.offset for run in runs), size]
    steps = [in_step(start - end) for end, start in zip(ends, starts, strict=True)]
    return [
        run
        for run, (before, after) in zip(runs, pairwise(steps), strict=True)
        if run.count > 1 or before or after
    ]


def _number(header: Header, runs: list[_Run]) -> tuple[Ints, list[int]]:
    """The index of each record, and how many bytes each run lies beyond the place for that."""
    indices: list[int] = []
    shifts, shift, after_node = [], 0, 0
    for run in runs:
        index = header.count_in(run.offset - shift)
        if run.follows_node:
            nearest = round(index / NODE_RECORDS) * NODE_RECORDS
            index = after_node = max(nearest, after_node + NODE_RECORDS)
        elif header.end_of(index) != run.offset - shift and indices:
            index = max(index, indices[-1] + 2)  # a record was cut in two
        shifts.append(shift := run.offset - header.end_of(index))
        indices += range(index, index + run.count)
    return np.array(indices, np.int64), shifts


def _echoes(table: Table) -> NDArray[np.bool_]:
    """A mask of the records that repeat an earlier one, as in a block that was copied twice.

    Equal records in a row may well have been logged so, within one second.
    """
    _, firsts, kinds = np.unique(table, axis=0, return_index=True, return_inverse=True)
    streaks = np.cumsum(np.diff(kinds, prepend=-1) != 0)
    echoes: NDArray[np.bool_] = streaks != streaks[firsts[kinds]]
    return echoes


def _increasing(indices: Ints, count: int) -> Ints:
    """Lower estimates that are too high, until they rise and stay below `count`."""
    steps = np.arange(len(indices), dtype=np.int64)
    skipped = (indices - steps).clip(0, count - len(indices))
    return np.minimum.accumulate(skipped[::-1])[::-1] + steps
