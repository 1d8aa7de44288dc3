"""Open and check the files of a dataset: one, or the parts of a log with a limit."""

import os

from .._runtime.compiler import TYPE_CHECKING
from .._runtime.errors import DatasetError
from .._store.format import (
    CRC_RESIDUE,
    IS_LOG,
    LEAF_BITS,
    LEAF_RECORDS,
    PART_DIGITS,
    body_bytes,
    is_part,
    node_bytes,
    part_name,
    record_bytes,
    records_within,
)
from .._store.header import check_packed, checksum, read_head
from .._store.source import Source
from .live import LiveFile

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_DAMAGED = "the log is damaged (%s); `flashgeo export --rescue` gets what is sound"


class Part:
    """A file, whose first record is the log's record `first`. `head` is what `read_head` gives."""

    def __init__(self, given: "Any", first: int) -> None:
        self.first = first
        self.live = given if isinstance(given, LiveFile) else None
        self.source = Source(given)
        self.head: Any = None
        self.count = self.leaf = 0  # among the leaves of all parts, its first

    def measure(
        self, check: bool, known: "Part | None", on_work: "Callable[[], Any] | None"
    ) -> None:
        """Count the records before a torn tail. What a `known` part held is not checked again."""
        source, live = self.source, self.live
        self.head = read_head(source)
        flags, start, count, columns = self.head[1:5]
        record = record_bytes(flags, columns)
        node = node_bytes(flags)
        if not flags & IS_LOG:
            check_packed(source, start + body_bytes(count, record, node), check, on_work)
        else:
            count = records_within(source.size - start, record, node)
            last = start + body_bytes(max(0, count - 1), record, node)
            if checksum(source, last, start + body_bytes(count, record, node)) != CRC_RESIDUE:
                count -= 1
            sound = start
            if live and known and known.live and live.mark_at(known.live.end) == known.live.mark:
                sound = known.live.end
            if check and checksum(source, sound, last, on_work) != CRC_RESIDUE:
                raise DatasetError(_DAMAGED % "a checksum is wrong")
        self.count = count
        if live:
            live.remember(start + body_bytes(count, record, node))

    def is_like(self, other: "Part") -> bool:
        marks = [part.live and part.live.mark for part in (self, other)]
        return (self.first, self.count, marks[0]) == (other.first, other.count, marks[1])

    def close(self) -> None:
        if self.live:
            self.live.close()


def open_parts(
    given: "Any",
    is_folder: bool,
    check: bool,
    known: "list[Part]",
    on_work: "Callable[[], Any] | None",
) -> "list[Part]":
    """The parts, from the oldest on. `known` are those that were open before."""
    parts: list[Part] = []
    try:
        if not isinstance(given, str):
            parts.append(Part(given, 0))
        elif is_folder:
            _open_folder(given, parts, on_work)
        else:  # a limit would make it the first part of a folder
            parts.append(Part(LiveFile((given,) + _names(given, 0)), 0))
        before = {part.first: part for part in known}
        for number, part in enumerate(parts):
            part.measure(check, before.get(part.first), on_work)
            if number:
                _join(parts[number - 1], part)
            if on_work:
                on_work()
        return parts
    except BaseException:
        for part in parts:
            part.close()
        raise


def _open_folder(folder: str, parts: "list[Part]", on_work: "Callable[[], Any] | None") -> None:
    firsts = [int(name[:PART_DIGITS]) for name in os.listdir(folder) if is_part(name, "fgeo")]
    for first in sorted(firsts):
        if on_work:
            on_work()
        parts.append(Part(LiveFile(_names(folder, first)), first))
    if parts and not parts[-1].source.size:  # its header was never stored
        parts.pop().close()
    if not parts:
        raise OSError(2)  # as for a plain log that waits for its first fix


def _names(folder: str, first: int) -> "tuple[str, ...]":
    return part_name(folder, first, "fgeo"), part_name(folder, first, "old")


def _join(before: Part, part: Part) -> None:
    if before.first + before.count != part.first or before.head != part.head:
        raise DatasetError(_DAMAGED % "its parts do not fit together")
    part.head, part.source.buffer = before.head, before.source.buffer  # to spare the RAM
    part.leaf = before.leaf + (before.count + LEAF_RECORDS - 1 >> LEAF_BITS)
